#!/usr/bin/env python3
"""Usage: test-pinned.py HEAPSIZER_CLI WRITE_PINNED_DUMP

Compares every command's JSON and CSV, on a dump of each runtime, with what it was. This guards
against accidents. It does not say that a figure is right; the other tests do that.

pinned/RUNTIME.txt has, for each command, a digest of both outputs and the start of the CSV.

    HEAPSIZER_REPIN=1 meson test -C _build pinned      accepts a change that is meant
    HEAPSIZER_KEEP=FOLDER meson test -C _build pinned  keeps all outputs, to diff two builds
"""

import difflib
import hashlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent

# For each runtime, a class with instances, and a collection and an array if it has them.
CLASSES = {
    "hotspot": ("com.example.shop.Order", "java.util.HashMap", "java.lang.Object[]"),
    "android": ("app.Link", "java.util.ArrayList", "java.lang.Object[]"),
    "clr": ("Node", "System.Collections.Generic.List<System.String>", "Pair[]"),
    "gcdump": ("Shop.Order", None, None),
}

COMMANDS = """
summary FILE
suspects FILE
waste FILE
waste FILE --kind padding --limit 3
diff FILE OTHER
diff OTHER FILE --group package --sort count --reverse
histogram FILE
histogram FILE --group package --limit 7
histogram FILE --space SPACE --sort name
classes FILE
classes FILE --group inheritance
classes FILE --group loader --filter i
instances FILE CLASS
instances FILE CLASS --sort name --reverse --limit 2
search FILE o
search FILE OBJECT
dominators FILE
dominators FILE --group class
dominators FILE unreachable --sort shallow
dominators FILE OBJECT
referrers FILE OBJECT
referrers FILE OBJECT --group class
object FILE OBJECT
object FILE ARRAY --skip 1 --limit 3
statics FILE CLASS
entries FILE COLLECTION
entries FILE COLLECTION --skip 1 --limit 2
path FILE OBJECT
path FILE OBJECT --fold
path FILE OBJECT --all
merged-paths FILE CLASS
merged-paths FILE CLASS --limit 2
freed FILE CLASS
layout FILE CLASS
layout FILE OBJECT
layout FILE ARRAY
layout FILE --all
breakdown FILE
breakdown FILE --by strength
breakdown FILE --by space
what-if FILE
what-if FILE CLASS
what-if FILE --setting compact-headers
what-if FILE CLASS --setting alignment-16
threads FILE
threads FILE --limit 1
""".strip().splitlines()


def run(program, words, form):
    return subprocess.run([program, *words, "--format", form, "--no-cache"], capture_output=True,
                          check=False)


def first(program, words, key):
    result = run(program, [*words, "--limit", "1"], "json")
    return json.loads(result.stdout)[0][key] if result.returncode == 0 else None


def find_operands(program, dump, other, classes):
    addresses = [name and first(program, ["instances", dump, name], "address") for name in classes]
    return {"FILE": dump, "OTHER": other, "CLASS": classes[0],
            "SPACE": first(program, ["breakdown", dump, "--by", "space"], "part"),
            **dict(zip(("OBJECT", "COLLECTION", "ARRAY"), addresses))}


def pin(program, runtime, operands):
    """Yields the lines of the pinned file."""
    for command in COMMANDS:
        words = [operands.get(word, word) for word in command.split()]
        if None in words:
            continue
        results = {form: run(program, words, form) for form in ("json", "csv")}
        digests = [f"{form} {hashlib.sha256(result.stdout).hexdigest()[:12]}"
                   if result.returncode == 0 else f"{form} exits with {result.returncode}"
                   for form, result in results.items()]
        yield f"$ {command}: {', '.join(digests)}\n"
        yield from (f"{line[:99]}\n" for line in results["csv"].stdout.decode().splitlines()[:2])
        for form, result in results.items() if "HEAPSIZER_KEEP" in os.environ else ():
            folder = Path(os.environ["HEAPSIZER_KEEP"], runtime)
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"{command.replace(' ', '_')}.{form}").write_bytes(result.stdout)


def main():
    program, writer = (str(Path(name).resolve()) for name in sys.argv[1:])
    differences = []
    with tempfile.TemporaryDirectory() as folder:
        dumps = {runtime: f"{folder}/{runtime}" for runtime in ("android", "clr", "gcdump")}
        for runtime, path in dumps.items():
            subprocess.run([writer, runtime, path], check=True)
        dumps["hotspot"] = str(HERE.parent.parent / "data" / "sample.hprof")
        others = {"hotspot": "android", "android": "hotspot", "clr": "gcdump", "gcdump": "clr"}

        for runtime, classes in CLASSES.items():
            operands = find_operands(program, dumps[runtime], dumps[others[runtime]], classes)
            assert operands["OBJECT"], f"{runtime} has no {classes[0]}"
            lines = list(pin(program, runtime, operands))
            path = HERE / "pinned" / f"{runtime}.txt"
            if "HEAPSIZER_REPIN" in os.environ:
                path.write_text("".join(lines), "utf-8")
            differences += difflib.unified_diff(path.read_text("utf-8").splitlines(True), lines,
                                                str(path), "now", n=1)
    sys.stdout.writelines(differences)
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
