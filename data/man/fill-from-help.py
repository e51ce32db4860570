#!/usr/bin/env python3
"""Usage: fill-from-help.py TEMPLATE PROGRAM

Prints a manual page whose commands and options are those of the program's own --help, so that the
two cannot disagree.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

Rows = list[tuple[str, str]]


def run(program: str, *arguments: str) -> str:
    environment = {**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": ""}
    return subprocess.check_output([program, *arguments], env=environment, encoding="utf-8")


def escape(text: str) -> str:
    text = text.replace("\\", r"\e").replace("'", r"\(aq")
    text = re.sub(r"(?<![\w.])-[-\w]*", lambda option: option[0].replace("-", r"\-"), text)
    text = re.sub(r"[^\x00-\x7f]", lambda letter: rf"\[u{ord(letter[0]):04X}]", text)
    return re.sub(r"(?m)^\.", r"\\&.", text)


def read_rows(help_text: str, heading: str) -> Rows:
    """The two columns of the table under a heading."""
    section = help_text.partition(f"\n{heading}\n")[2].partition("\n\n")[0]
    return re.findall(r"(?m)^  (\S.*?)  +(\S.*)$", section)


def format_term(term: str) -> str:
    """Bold, but for the placeholders, which are in capitals."""
    return r"\fB" + re.sub(r"\b[A-Z]+\b", r"\\fI\g<0>\\fB", escape(term)) + r"\fR"


def format_options(rows: Rows) -> str:
    return "".join(f".TP\n{format_term(term)}\n{escape(text)}.\n" for term, text in rows)


def format_command(program: str, usage: str, shared_options: Rows) -> str:
    help_text = run(program, usage.split()[0], "--help")
    details = help_text.split("\n\n")[1]
    own_options = [row for row in read_rows(help_text, "Options:") if row not in shared_options]
    entry = f".TP\n{format_term(usage)}\n{escape(details)}\n"
    return f"{entry}.RS\n{format_options(own_options)}.RE\n" if own_options else entry


def main() -> None:
    template, program = sys.argv[1], os.path.abspath(sys.argv[2])
    help_text = run(program, "--help")
    options = read_rows(help_text, "Options:")
    commands = read_rows(help_text, "Commands:")
    parts = {
        "VERSION": run(program, "--version").split()[-1],
        "COMMANDS": "".join(format_command(program, usage, options) for usage, _ in commands),
        "OPTIONS": format_options(options),
        "READING_OPTIONS": format_options(read_rows(help_text, "Reading the dump:")),
    }
    page = Path(template).read_text(encoding="utf-8")
    sys.stdout.write(re.sub(r"@(\w+)@", lambda name: parts[name[1]].rstrip("\n"), page))


if __name__ == "__main__":
    main()
