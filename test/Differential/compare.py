#!/usr/bin/env python3
"""The differential test: native runs under sanitizers must agree with replay, and
the transition formulas must allow them. The checker must prove the ranges that the
formulas are built on. Prints each disagreement and a summary."""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from generate import PRELUDE, generate

SANITIZERS = "address,signed-integer-overflow,shift,integer-divide-by-zero,array-bounds"
# The check that each report of a sanitizer stands for; the rest are valid-deref.
CHECKS = {
    "completed": "completed",
    "assertion": "unreach-call",
    "signed-integer-overflow": "no-overflow",
    "invalid-shift-base": "no-overflow",
    "invalid-shift-exponent": "no-overflow",
    "integer-divide-by-zero": "div-by-zero",
    "double-free": "valid-free",
    "bad-free": "valid-free",
}


@dataclass(frozen=True)
class Setting:
    target: str
    property: str = "all"
    optimised: bool = False
    procedures: bool = False

    def __str__(self) -> str:
        extras = " -O1" * self.optimised + " procedures" * self.procedures
        return f"{self.target} {self.property}{extras}"

    def sees(self, report: str) -> bool:
        """Whether the IR shows what the native run ends with."""
        if self.optimised:
            return report in ("completed", "assertion")
        if report == "assertion":
            return self.property != "valid-memsafety"
        return self.property == "all" or "shift" not in report


# Batches take these in turn.
SETTINGS = [
    Setting("-m64"),
    Setting("-m32"),
    Setting("-m64", "valid-memsafety"),
    Setting("-m32", "unreach-call"),
    Setting("-m64", optimised=True),
    Setting("-m32"),
    Setting("-m64"),
    Setting("-m64", procedures=True),
]


def run(*command: str | Path, text: str = "") -> list[str]:
    done = subprocess.run(
        command, input=text, text=True, capture_output=True, check=False
    )
    if done.returncode != 0:
        sys.exit(
            f"{command[0]} failed after:\n{done.stdout[-300:]}\n{done.stderr[-3000:]}"
        )
    return done.stdout.splitlines()


def run_natively(
    options: argparse.Namespace, source: Path, setting: Setting
) -> list[str]:
    flags = [setting.target, "-w", f"-fsanitize={SANITIZERS}"]
    # The x87 unit would round differently from what the IR says.
    flags += ["-msse2", "-mfpmath=sse"]
    support = source.with_name(f"native{setting.target}.o")
    if not support.exists():
        native = Path(__file__).parent / "Inputs" / "native.c"
        run(options.clang, setting.target, "-c", native, "-o", support)
    program = source.with_suffix("")
    # Calls in place of inline checks make the compilation much quicker.
    flags += ["-fsanitize-address-outline-instrumentation", "-fno-builtin", "-DNATIVE"]
    run(options.clang, *flags, source, support, "-o", program)
    return run(program, str(options.runs))


def follow(
    options: argparse.Namespace, source: Path, setting: Setting, runs: list[str]
) -> list[str]:
    flags = ["-O1"] if setting.optimised else run(options.follow, setting.property)
    code = source.with_suffix(".bc")
    run(
        options.clang,
        setting.target,
        "-w",
        *flags,
        "-c",
        "-emit-llvm",
        source,
        "-o",
        code,
    )
    inputs = "".join(line.rpartition(" ")[0] + "\n" for line in runs)
    mode = ["procedures"] * setting.procedures
    return run(options.follow, setting.property, code, *mode, text=inputs)


def judge(native: str, followed: str, setting: Setting, totals: Counter[str]) -> str:
    """What is wrong with one run, if anything."""
    _, *inputs, report = native.split()
    replayed, taken, formulas, consumed, ranges = followed.split(maxsplit=4)
    if ranges != "proved":
        return f"ranges: {ranges}"
    if not setting.sees(report):
        totals["runs whose end the IR does not show"] += 1
        return ""
    expected = CHECKS.get(report, "valid-deref")
    totals[f"runs that end in {expected}"] += 1
    wanted = f"not {report} after {len(inputs)}"
    # The optimiser may compute with addresses, and replay then gives no verdict.
    if setting.optimised and replayed == "stopped":
        totals["optimised runs that replay refuses"] += 1
    elif (replayed, int(taken)) != (expected, len(inputs)):
        return f"replay: {replayed} after {taken} inputs, {wanted}"
    if formulas in ("vague", "unsupported"):
        totals[f"runs that the formulas leave {formulas}"] += 1
        return ""
    # The formulas may go on past undefined behaviour that the property leaves
    # out: a proof then covers more runs than it has to.
    if setting.property == "unreach-call" and expected not in (
        "completed",
        "unreach-call",
    ):
        return ""
    # A stretch takes all its inputs before its checks are looked at.
    enough = int(consumed) >= len(inputs)
    if (
        formulas != expected
        or not enough
        or (expected == "completed" and int(consumed) != len(inputs))
    ):
        return f"formulas: {formulas} after {consumed} inputs, {wanted}"
    return ""


def check_batch(
    options: argparse.Namespace, seeds: range, folder: Path, totals: Counter[str]
) -> None:
    setting = SETTINGS[seeds.start // options.batch % len(SETTINGS)]
    if options.setting is not None:
        setting = SETTINGS[options.setting]
    table = "".join(f'{{"p{seed}", p{seed}}}, ' for seed in seeds)
    source = folder / "batch.c"
    source.write_text(
        PRELUDE + "".join(map(generate, seeds)) + "#ifdef NATIVE\n"
        "const struct { const char *name; void (*run)(void); }\n"
        f"programs[] = {{{table}{{0}}}};\n#endif\n"
    )
    runs = run_natively(options, source, setting)
    totals["programs"] += len(seeds)
    for native, followed in zip(
        runs, follow(options, source, setting, runs), strict=True
    ):
        if problem := judge(native, followed, setting, totals):
            totals["disagreements"] += 1
            print(f"{native.split()[0]} ({setting}): {problem}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="programs to try")
    parser.add_argument("--batch", type=int, default=100, help="programs a compile")
    parser.add_argument("--runs", type=int, default=2, help="runs of each program")
    parser.add_argument(
        "--setting", type=int, choices=range(len(SETTINGS)), help="use only this one"
    )
    parser.add_argument("--print", action="store_true", help="print the first program")
    parser.add_argument("--clang", default="clang-19")
    parser.add_argument("--follow", default="build/bin/cardinal-follow")
    options = parser.parse_args()
    if options.print:
        print(PRELUDE + generate(options.first))
        return 0
    totals: Counter[str] = Counter(disagreements=0)
    seeds = range(options.first, options.first + options.count)
    with tempfile.TemporaryDirectory() as folder:
        for start in range(0, len(seeds), options.batch):
            check_batch(
                options, seeds[start : start + options.batch], Path(folder), totals
            )
    for name, count in sorted(totals.items()):
        print(f"{name}: {count}")
    return 1 if totals["disagreements"] else 0


if __name__ == "__main__":
    sys.exit(main())
