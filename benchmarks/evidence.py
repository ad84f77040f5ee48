#!/usr/bin/env python3
"""Has other tools check Cardinal's evidence for each task that it solves.

The certificate of a TRUE goes to cvc5, to Z3 and to --check-certificate. The
harness of a FALSE is built with gcc and with clang, by the command in its own
header, and run. The exit code is 1 if a solver refutes a certificate.
"""

import argparse
import shlex
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import cli
from harness.measure import Limits, Measurement, measure
from harness.pool import map_with_progress
from harness.tables import Printer, add_format_option
from harness.tasks import Task, add_selection_options, select_tasks
from harness.verifier import Verifier, arguments_for, failure_of

CONFIRMED = "confirmed"
REFUTED = "REFUTED"
# The verdict came in time, but its evidence did not.
NOT_WRITTEN = "not written"
RECHECK = "--check-certificate"
BUILD_COMMAND = "//   cc "

# What a run prints when it fails in the way that the verdict names. Any other
# crash, such as an overflow of the stack, confirms nothing.
LEAKS = ("LeakSanitizer: detected memory leaks",)
SYMPTOMS = {
    "unreach-call": ("Assertion", "harness: reached"),
    "valid-deref": (
        "-buffer-",
        "-use-after-",
        "unknown-crash",
        "AddressSanitizer: SEGV",
        "runtime error:",
    ),
    "valid-free": ("attempting double-free", "attempting free", "bad-free"),
    "valid-memtrack": LEAKS,
    "valid-memcleanup": LEAKS,
    "no-overflow": ("runtime error:",),
}


@dataclass(frozen=True)
class Finding:
    task: Task
    evidence: str
    checker: str
    # CONFIRMED, REFUTED, or why it is neither.
    outcome: str


def solver_outcome(run: Measurement, queries: int) -> str:
    answers = run.stdout.splitlines()
    if "sat" in answers:
        return REFUTED
    if run.exceeded:
        return run.exceeded
    if run.exit_code == 0 and queries > 0 and answers == ["unsat"] * queries:
        return CONFIRMED
    return "unknown" if "unknown" in answers else failure_of(run)


def native_outcome(run: Measurement, violation: str) -> str:
    if run.exit_code != 0 and any(sign in run.stderr for sign in SYMPTOMS[violation]):
        return CONFIRMED
    return run.exceeded or failure_of(run)


def not_written(checkers: Sequence[str]) -> dict[str, str]:
    return {Path(checker).name: NOT_WRITTEN for checker in checkers}


def build_command(harness: Path, compiler: str, output: Path) -> list[str]:
    lines = harness.read_text(encoding="utf-8").splitlines()
    words = shlex.split(next(line for line in lines if line.startswith(BUILD_COMMAND)))
    return [compiler, *words[2 : words.index("-o")], "-o", str(output)]


@dataclass(frozen=True)
class Examiner:
    verifier: Verifier
    solvers: tuple[str, ...]
    compilers: tuple[str, ...]
    limits: Limits
    keep: Path | None

    def check_certificate(self, task: Task, file: Path) -> dict[str, str]:
        if not file.exists():
            return not_written([*self.solvers, RECHECK])
        queries = file.read_text(encoding="ascii").splitlines().count("(check-sat)")
        outcomes = {
            Path(solver).name: solver_outcome(
                measure([solver, file], self.limits), queries
            )
            for solver in self.solvers
        }
        again = self.verifier.verify([RECHECK, file, *arguments_for(task)])
        outcomes[RECHECK] = CONFIRMED if again.verdict == "TRUE" else again.reason
        return outcomes

    def check_harness(self, file: Path, violation: str) -> dict[str, str]:
        if not file.exists():
            return not_written(self.compilers)
        outcomes = {}
        program = file.with_suffix("")
        for compiler in self.compilers:
            build = measure(build_command(file, compiler, program), self.limits)
            outcomes[Path(compiler).name] = (
                native_outcome(measure([program], self.limits), violation)
                if build.exit_code == 0
                else "not built: " + failure_of(build)
            )
        return outcomes

    def examine(self, task: Task) -> list[Finding]:
        """Nothing for a task that is not solved."""
        with tempfile.TemporaryDirectory(prefix="cardinal-evidence-") as folder:
            certificate, harness = Path(folder, "proof.smt2"), Path(folder, "harness.c")
            wanted: list[str | Path] = [
                "--certificate",
                certificate,
                "--harness",
                harness,
            ]
            answer = self.verifier.verify([*wanted, *arguments_for(task)])
            if not answer.decided:
                return []
            if answer.verdict == "TRUE":
                evidence, file = "certificate", certificate
                outcomes = self.check_certificate(task, file)
            else:
                evidence, file = "harness", harness
                outcomes = self.check_harness(file, answer.verdict[len("FALSE(") : -1])
            if self.keep and file.exists() and set(outcomes.values()) != {CONFIRMED}:
                kept = self.keep / f"{task.name}.{task.property_name}{file.suffix}"
                kept.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, kept)
        return [Finding(task, evidence, *outcome) for outcome in outcomes.items()]


def print_findings(printer: Printer, findings: Sequence[Finding]) -> None:
    others = sorted(
        (f.outcome != REFUTED, f.task.name, f.task.property_name, f.checker, f.outcome)
        for f in findings
        if f.outcome != CONFIRMED
    )
    printer.table(
        "Not confirmed",
        ["Task", "Property", "Checker", "Outcome"],
        [row[1:] for row in others],
    )
    rows = []
    for key in sorted({(f.evidence, f.checker) for f in findings}):
        outcomes = [f.outcome for f in findings if (f.evidence, f.checker) == key]
        confirmed = outcomes.count(CONFIRMED)
        share = f"{confirmed / len(outcomes):.1%}"
        rows.append([*key, len(outcomes), confirmed, share, outcomes.count(REFUTED)])
    printer.table(
        "Totals",
        ["Evidence", "Checker", "Files", "Confirmed", "Share", "Refuted"],
        rows,
    )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_selection_options(parser)
    cli.add_verifier_options(parser)
    add_format_option(parser)
    group = parser.add_argument_group("the checkers, each under the same limits")
    group.add_argument(
        "--solvers", default="cvc5,z3", metavar="LIST", help="(default: %(default)s)"
    )
    group.add_argument(
        "--compilers",
        default="gcc,clang-19",
        metavar="LIST",
        help="(default: %(default)s)",
    )
    group.add_argument(
        "--keep",
        type=Path,
        metavar="FOLDER",
        help="keep the files that some checker does not confirm",
    )
    return parser.parse_args()


def programs(names: str, option: str) -> tuple[str, ...]:
    return tuple(cli.find_program(name, option) for name in names.split(",") if name)


def main() -> int:
    options = parse_arguments()
    tasks = select_tasks(options)
    verifier = Verifier.from_options(options)
    examiner = Examiner(
        verifier,
        programs(options.solvers, "--solvers"),
        programs(options.compilers, "--compilers"),
        verifier.limits,
        options.keep,
    )
    by_task = map_with_progress(examiner.examine, tasks, options.jobs)
    findings = [finding for found in by_task for finding in found]
    printer = Printer(options.markdown)
    printer.line(f"{sum(map(bool, by_task))} of {len(tasks)} tasks solved.")
    if findings:
        print_findings(printer, findings)
    return int(any(finding.outcome == REFUTED for finding in findings))


if __name__ == "__main__":
    cli.run_main(main)
