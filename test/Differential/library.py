#!/usr/bin/env python3
"""Holds replay's model of each library function against that of the proofs, with
the native C library as the judge. Prints each disagreement and a summary."""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from compare import run
from library_calls import CALLS, PRELUDE, Case, cases

HERE = Path(__file__).parent
FUNCTIONS = HERE.parent.parent / "lib" / "Libc" / "Functions"
# The families whose functions check their arguments.
FAMILIES = """Bytes Compare Files Heap Input Numerals Output Print Scan Search Strings
Tokens Transfer"""
# Their models check no argument.
CANNOT_FAIL = {"getchar", "putchar", "tmpfile"}
# The native library lacks them, or has them under a second name.
NOT_NATIVE = {"gets", "strlcat", "strlcpy", "fopen64"}
# Their result or their fault depends on inputs, which only a search supplies.
READS_INPUT = re.compile(r"fgets|\bf?scanf|fopen|\bfile\b|\bclosed\b")
FAULTS = ("valid-deref", "valid-free", "no-overflow", "undefined-behaviour")


def uncovered_functions() -> set[str]:
    """Those that replay models, and that no call in the table names."""
    tables = "".join(
        (FUNCTIONS / f"{name}.cpp").read_text() for name in FAMILIES.split()
    )
    modelled = set(re.findall(r'\{"([a-z]\w+)",\s+model[^{]+?,\s+replay', tables))
    assert "memcpy" in modelled, "the rows of the functions have moved"
    return modelled - CANNOT_FAIL - NOT_NATIVE - set(re.findall(r"(\w+)\(", CALLS))


def may_go_unseen(case: Case) -> bool:
    """Whether C makes the call a fault that the native library need not meet."""
    unchecked_overlap = re.match(r"(stpcpy|sprintf|strncat)\(wide", case.call)
    # glibc prints "(null)", and returns an error for some null arguments.
    forgiven_null = case.mentions("none") and re.match(
        r"\w*printf|s?scanf|fopen", case.call
    )
    return bool(
        unchecked_overlap
        or forgiven_null
        or case.mentions("closed")
        or re.search("_MIN", case.call)
    )


@dataclass(frozen=True)
class Judge:
    options: argparse.Namespace
    folder: Path

    def compile(self, name: str, *flags: str | Path) -> Path:
        source, output = self.folder / "calls.c", self.folder / name
        run(self.options.clang, "-w", "-fno-builtin", *flags, source, "-o", output)
        return output

    def run_natively(self) -> list[list[str]]:
        support = HERE / "Inputs" / "guarded.c"
        program = self.compile("native", "-fsanitize=address", "-DNATIVE", support)
        return [line.split() for line in run(program)]

    def bitcode(self, name: str, *flags: str) -> Path:
        wanted = run(self.options.follow, "all")
        return self.compile(name, *wanted, *flags, "-c", "-emit-llvm")

    def verdict(self, code: Path, entry: str, engine: str) -> str:
        command = [self.options.cardinal, "--engine", engine, "--entry", entry, code]
        done = subprocess.run(
            [*command, "--timeout=10"], capture_output=True, text=True, check=False
        )
        assert "VERDICT: " in done.stdout, done
        return done.stdout.rpartition("VERDICT: ")[2].strip()


def compare(case: Case, fails: bool, replayed: str, formulas: str) -> str:
    """What is wrong, if anything. A model may also leave the end open."""
    for model, end in (("replay", replayed), ("the formulas", formulas)):
        if end == "unreach-call":
            return f"{model} and the native library give different results"
        if fails and end == "completed":
            return f"the native run fails, but not {model}"
    if replayed in FAULTS and formulas == "completed":
        return "replay finds a fault for which the formulas have no check"
    if replayed in FAULTS and not fails and not may_go_unseen(case):
        return "replay finds a fault that the native run does not have"
    return ""


def ends_by_search(judge: Judge, code: Path, entry: str) -> tuple[str, str]:
    """The lazy engine proves from the formulas, and replays their failing runs."""
    verdict = judge.verdict(code, entry, "lazy")
    if verdict == "TRUE":
        return "stopped", "completed"
    kind = re.fullmatch(r"FALSE\((.*)\)", verdict)
    return (kind[1], kind[1]) if kind else ("stopped", "vague")


def check_cases(judge: Judge, chosen: list[Case]) -> Counter[str]:
    names = [f"case{number}" for number in range(len(chosen))]
    table = "".join(f'{{"{name}", {name}}}, ' for name in names)
    (judge.folder / "calls.c").write_text(
        PRELUDE + "".join(map(Case.definition, chosen, names)) + "#ifdef NATIVE\n"
        "const struct { const char *name; void (*run)(void); }\n"
        f"programs[] = {{{table}{{0}}}};\n#endif\n"
    )
    native = judge.run_natively()
    inputs = "".join(" ".join(words[:-1]) + "\n" for words in native)
    followed = run(judge.options.follow, "all", judge.bitcode("a.bc"), text=inputs)
    plain = judge.bitcode("b.bc", "-DNO_RESULTS")
    totals: Counter[str] = Counter(disagreements=0)
    for case, (name, *_, end), line in zip(chosen, native, followed, strict=True):
        fails = end != "completed"
        replayed, _, formulas, *_ = line.split()
        if READS_INPUT.search(case.call):
            replayed, formulas = ends_by_search(judge, plain, name)
        elif formulas not in (*FAULTS, "completed", "unreach-call") and (
            fails or replayed in FAULTS
        ):
            formulas = ends_by_search(judge, plain, name)[1]
        totals["calls that fail natively" if fails else "calls that complete"] += 1
        totals["faults that replay finds"] += replayed in FAULTS
        if problem := compare(case, fails, replayed, formulas):
            totals["disagreements"] += 1
            print(f"{case.call}: {problem} ({end}, {replayed}, {formulas})", flush=True)
    return totals


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="a pattern for the calls to try")
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--cardinal", default="build/bin/cardinal")
    parser.add_argument("--follow", default="build/bin/cardinal-follow")
    options = parser.parse_args()
    if missing := uncovered_functions():
        sys.exit(f"library_calls.py has no call of {', '.join(sorted(missing))}")
    chosen = [case for case in cases() if re.search(options.only, case.call)]
    with tempfile.TemporaryDirectory() as folder:
        totals = check_cases(Judge(options, Path(folder)), chosen)
    for name, count in sorted(totals.items()):
        print(f"{name}: {count}")
    return 1 if totals["disagreements"] else 0


if __name__ == "__main__":
    sys.exit(main())
