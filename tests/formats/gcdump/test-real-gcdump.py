#!/usr/bin/env python3
"""Usage: test-real-gcdump.py HEAPSIZER_CLI TOOL_FOLDER

Takes a dump of a running program with dotnet-gcdump, and holds it against the program's source and
the tool's own report. The tool is installed into TOOL_FOLDER, once.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

TOOL_VERSION = "10.0.750501"
SKIPPED = 77


def run(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], encoding="utf-8", timeout=250)


class RealDump(unittest.TestCase):
    dump: Path
    report: str

    @classmethod
    def setUpClass(cls) -> None:
        work = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        tool = Path(sys.argv[2], "dotnet-gcdump")
        if not tool.exists():
            where = ("--tool-path", tool.parent)
            run("dotnet", "tool", "install", tool.name, "--version", TOOL_VERSION, *where)
        source = shutil.copytree(Path(__file__).parent / "depot", work / "depot")
        run("dotnet", "build", source, "--output", work / "out", "--disable-build-servers")

        cls.dump = work / "depot.gcdump"
        with subprocess.Popen(
            ["dotnet", work / "out" / "Depot.dll"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as program:
            assert program.stdout is not None and program.stdout.readline() == b"ready\n"
            run(tool, "collect", "--process-id", program.pid, "--output", cls.dump)
        cls.report = run(tool, "report", cls.dump)

    def ask(self, command: str, *arguments: str) -> Any:
        return json.loads(run(sys.argv[1], command, self.dump, *arguments, "--format", "json"))

    def test_total_is_the_tools_own(self) -> None:
        stated = int(re.findall(r"([\d,]+) +GC Heap bytes", self.report)[0].replace(",", ""))
        summary = self.ask("summary")
        self.assertEqual((summary["runtime"], summary["complete"]), ("clr", True))
        self.assertTrue(summary["version"].startswith("10."))
        self.assertIn(f'"stated_bytes": "{stated}"', json.dumps(summary))
        self.assertIn(summary["bytes"] - stated, range(37 * 7, 7 * summary["objects"]))

    def test_classes(self) -> None:
        rows = {row["class"]: row for row in self.ask("classes")}
        crates = rows["Depot.Crate"]
        self.assertEqual((crates["count"], crates["shallow"]), (37, 37 * 24))
        self.assertEqual(crates["retained"], 37 * (24 + 20032))
        self.assertEqual(rows["Depot.Key[,]"]["shallow"], 24 + 16 + 6 * 8)
        self.assertFalse([name for name in rows if name.startswith("[") or " (" in name])

    def test_path_leads_from_the_static_field(self) -> None:
        path = self.ask("path", self.ask("instances", "Depot.Crate")[0]["address"])
        self.assertEqual(path[0]["via"], "static Crates")
        self.assertEqual(
            [step["class"] for step in path],
            ["System.Collections.Generic.List<Depot.Crate>", "Depot.Crate[]", "Depot.Crate"],
        )

    def test_dependent_handle(self) -> None:
        path = self.ask("path", self.ask("instances", "Depot.Note")[0]["address"])
        self.assertIn("dependent handle", path[0]["via"])


if __name__ == "__main__":
    if shutil.which("dotnet") is None and os.environ.get("CI") != "true":
        print("the .NET SDK is missing")
        sys.exit(SKIPPED)
    os.environ.update(DOTNET_CLI_TELEMETRY_OPTOUT="1", DOTNET_NOLOGO="1")
    unittest.main(argv=sys.argv[:1])
