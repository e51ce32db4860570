"""Runs a command and measures its time and memory."""

import hashlib
import os
import resource
import statistics
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]

REPEATS = 5
POLL_SECONDS = 0.002


def seconds_once(command: Command, timeout: float | None = None) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, timeout=timeout,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def seconds(command: Command, repeats: int = REPEATS) -> float:
    """The median wall time, after one run that warms the page cache."""
    seconds_once(command)
    return statistics.median(seconds_once(command) for _ in range(repeats))


def anonymous_bytes(pid: int) -> int:
    for line in Path(f"/proc/{pid}/status").read_text().splitlines():
        if line.startswith("RssAnon:"):
            return int(line.split()[1]) * 1024
    return 0


def run_watched(command: Command, output: Path, data_limit: int | None = None) -> int:
    """Returns the peak of anonymous memory. The kernel keeps no such peak, so this polls."""
    def apply_limit() -> None:
        if data_limit is not None:
            resource.setrlimit(resource.RLIMIT_DATA, (data_limit, data_limit))

    peak = 0
    with output.open("wb") as out:
        process = subprocess.Popen(command, stdout=out, preexec_fn=apply_limit)
    while process.poll() is None:
        peak = max(peak, anonymous_bytes(process.pid))
        time.sleep(POLL_SECONDS)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    return peak


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    model = next((line.split(":")[1].strip() for line in lines if "model name" in line), "unknown")
    return f"{model}, {len(os.sched_getaffinity(0))} cores"
