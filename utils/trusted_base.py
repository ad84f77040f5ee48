#!/usr/bin/env python3
"""Counts the lines that a TRUE rests on, for the table in docs/design.md.

A file of these layers counts unless it is listed here, so a new one is trusted
until someone shows that it need not be.
"""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# By layer, the stems of the files in which a bug cannot give a wrong TRUE.
UNTRUSTED = {
    "Support": "Budget CommandLine Process Remark Sites SourceLoc Statistics Text",
    "Smt": "SmtLib SolverPool TermParser Watchdog Z3Import",
    "Program": "Liveness Print",
    "Source": "AssertionWrappers CheckIds",
    "Desugar": "",
    "IR": "Opcodes Printer Verifier",
    "Import": "LoopSources Watches",
    "Libc": "Replaying Replays Streams SystemLibrary Unknown",
    "Transforms": "Patterns Signs",
    "Memory": "Elements Printer",
    "Encode": "ScopeBinder SourceChecks",
    "Frontend": "",
    "Check": "Counterexample Matcher ProofText Replay SystemLibrary",
}

# A definition that only replay or a harness uses, beside a model in Libc.
NOT_A_MODEL = re.compile(r"\b(Operation|Machine) &|\bStub \w+ ?[={]")


def count(path: Path) -> tuple[int, int]:
    """All lines, and those that are neither blank nor a comment."""
    definitions = re.split(r"(?<=\n\n)(?=\S)", path.read_text())
    if path.parent.name == "Functions":
        definitions = [text for text in definitions if not NOT_A_MODEL.search(text)]
    lines = [line.strip() for line in "".join(definitions).splitlines()]
    return len(lines), sum(bool(line) and not line.startswith("//") for line in lines)


def main() -> None:
    rows = {}
    for layer, untrusted in UNTRUSTED.items():
        files = [
            path
            for folder in (ROOT / "lib" / layer, ROOT / "include/cardinal" / layer)
            for path in folder.rglob("*.*")
        ]
        if missing := set(untrusted.split()) - {path.stem for path in files}:
            raise SystemExit(f"{layer} has no file called {', '.join(missing)}")
        counts = [count(path) for path in files if path.stem not in untrusted.split()]
        rows[layer] = [sum(column) for column in zip(*counts, strict=True)]
    rows["All"] = [sum(column) for column in zip(*rows.values(), strict=True)]
    print("| Layer | Lines | Of code |\n|---|--:|--:|")
    for layer, (lines, code) in rows.items():
        print(f"| {layer} | {lines:,} | {code:,} |")


if __name__ == "__main__":
    main()
