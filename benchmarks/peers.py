#!/usr/bin/env python3
"""Measures Cardinal beside Z3's Spacer, and against a plain clang compile.

Spacer solves the Horn clauses that Cardinal writes, under the same limits. The
time to write them counts towards Spacer's, as the front end's does for Cardinal.
"""

import argparse
import os
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from harness import cli, results
from harness.measure import Limits, Measurement, measure
from harness.native import LENIENT_FLAGS, MODEL_FLAGS, add_compiler_option
from harness.pool import Progress, in_parallel
from harness.results import Result
from harness.summary import print_wrong
from harness.tables import Printer, add_format_option, percentile, ratio
from harness.tasks import VIOLATIONS, Task, add_selection_options, select_tasks
from harness.verifier import Answer, Verifier, arguments_for, failure_of

SPACER_SETTINGS = {
    "spacer": [],
    # These let Spacer generalise its lemmas to quantified ones.
    "spacer-quantified": [
        "fp.spacer.q3.use_qgen=true",
        "fp.spacer.ground_pobs=false",
        "fp.spacer.mbqi=false",
        "fp.spacer.use_euf_gen=true",
    ],
}
SOLVERS = ["cardinal", *SPACER_SETTINGS]
FLOOR = "clang"
FLOOR_REPETITIONS = 3

# For each solver and for the floor, one result a task, in one order.
Table = Mapping[str, Sequence[Result]]


def spacer_answer(task: Task, run: Measurement) -> Answer:
    """The clauses are satisfiable if the program is safe."""
    said = run.stdout.strip()
    if run.exceeded or said == "unknown":
        return Answer("UNKNOWN", run.exceeded or "gave up", run)
    if said == "sat":
        return Answer("TRUE", "", run)
    if said == "unsat":
        # Spacer does not tell violations apart, and gets the benefit of the doubt.
        violation = task.subproperty or VIOLATIONS[task.property_name][0]
        return Answer(f"FALSE({violation})", "", run)
    return Answer("ERROR", failure_of(run), run)


@dataclass(frozen=True)
class Contest:
    verifier: Verifier
    z3: str
    clang: str

    def floor(self, task: Task) -> Answer:
        command = [self.clang, "-O0", "-g", "-emit-llvm", "-c", "-o", os.devnull]
        command += [MODEL_FLAGS[task.data_model], *LENIENT_FLAGS, str(task.inputs[0])]
        limits = self.verifier.limits
        runs = [measure(command, limits) for _ in range(FLOOR_REPETITIONS)]
        run = sorted(runs, key=lambda run: run.cpu_seconds)[FLOOR_REPETITIONS // 2]
        if run.exit_code:
            return Answer("ERROR", failure_of(run), run)
        return Answer("UNKNOWN", "compiled only", run)

    def spacer(
        self, task: Task, setting: str, clauses: Path, front: Measurement
    ) -> Answer:
        if not clauses.exists():
            return Answer("ERROR", f"no Horn clauses: {failure_of(front)}", front)
        left = Limits(
            self.verifier.timeout - front.cpu_seconds,
            self.verifier.limits.wall_seconds - front.wall_seconds,
            self.verifier.megabytes,
        )
        flags = ["fp.engine=spacer", *SPACER_SETTINGS[setting]]
        run = measure([self.z3, *flags, clauses], left)
        total = replace(
            run,
            cpu_seconds=front.cpu_seconds + run.cpu_seconds,
            wall_seconds=front.wall_seconds + run.wall_seconds,
            megabytes=max(front.megabytes, run.megabytes),
        )
        return spacer_answer(task, total)

    def run(self, task: Task) -> dict[str, Result]:
        answers = {FLOOR: self.floor(task)}
        answers["cardinal"] = self.verifier.verify(arguments_for(task))
        with tempfile.TemporaryDirectory(prefix="cardinal-peers-") as folder:
            clauses = Path(folder, "clauses.smt2")
            front = replace(self.verifier, arguments=("--engine", "none")).run(
                ["--emit-chc", clauses, *arguments_for(task)]
            )
            for setting in SPACER_SETTINGS:
                answers[setting] = self.spacer(task, setting, clauses, front)
        return {name: Result.of(task, answer) for name, answer in answers.items()}


def collect(
    contest: Contest, tasks: Sequence[Task], options: argparse.Namespace, z3: str
) -> Table:
    """Runs all contestants on a task in a row, unless the folder has their results."""
    settings = results.settings_of(contest.verifier) | {"z3": z3}
    if options.results:
        options.results.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        runs, add = {}, {}
        for name in (*SOLVERS, FLOOR):
            file = options.results and options.results / f"{name}.jsonl"
            runs[name], add[name] = stack.enter_context(results.resume(file, settings))
        pending = [t for t in tasks if not all(r.result_for(t) for r in runs.values())]
        progress = Progress(len(pending))
        arriving = stack.enter_context(in_parallel(contest.run, pending, options.jobs))
        for outcome in arriving:
            for name, result in outcome.items():
                add[name](result)
            progress.advance()
    return {
        name: [*filter(None, map(run.result_for, tasks))] for name, run in runs.items()
    }


def solver_row(name: str, found: Sequence[Result]) -> list[object]:
    statuses = [result.status for result in found]
    megabytes = [result.megabytes for result in found]
    return [
        name,
        sum(result.solved for result in found),
        statuses.count("true"),
        statuses.count("false"),
        sum(result.wrong for result in found),
        statuses.count("error"),
        *(round(percentile(megabytes, percent)) for percent in (50, 95, 100)),
    ]


def duel_row(table: Table, peer: str) -> list[object]:
    pairs = list(zip(table["cardinal"], table[peer], strict=True))
    both = [(ours, theirs) for ours, theirs in pairs if ours.solved and theirs.solved]
    our_cpu = sum(ours.cpu_seconds for ours, _ in both)
    their_cpu = sum(theirs.cpu_seconds for _, theirs in both)
    return [
        peer,
        ratio(*(sum(r.solved for r in table[name]) for name in ("cardinal", peer))),
        sum(theirs.solved and not ours.solved for ours, theirs in pairs),
        len(both),
        our_cpu,
        their_cpu,
        ratio(our_cpu, their_cpu),
    ]


def floor_rows(table: Table) -> list[list[object]]:
    pairs = [
        (ours.cpu_seconds, floor.cpu_seconds)
        for ours, floor in zip(table["cardinal"], table[FLOOR], strict=True)
        if ours.solved and floor.status != "error"
    ]
    if not pairs:
        return []
    return [
        [
            name,
            f"{percentile((floor for _, floor in pairs), percent):.3f}",
            f"{percentile((ours for ours, _ in pairs), percent):.3f}",
            ratio(percentile((ours / floor for ours, floor in pairs), percent), 1),
        ]
        for name, percent in (("median", 50), ("90%", 90), ("most", 100))
    ]


def print_report(out: Printer, table: Table, z3: str) -> None:
    print_wrong(out, table["cardinal"])
    memory = ["Median MB", "95% MB", "Most MB"]
    times = ["Cardinal CPU s", "Peer CPU s", "CPU ratio"]
    out.table(
        f"{len(table[FLOOR])} tasks; {z3}",
        ["Solver", "Solved", "True", "False", "Wrong", "Error", *memory],
        [solver_row(name, table[name]) for name in SOLVERS],
    )
    out.table(
        "Cardinal against each peer; CPU time on the tasks that both solve",
        ["Peer", "Solved ratio", "Peer alone", "Both", *times],
        [duel_row(table, peer) for peer in SPACER_SETTINGS],
    )
    out.table(
        "Solved tasks against clang -O0 -g -emit-llvm",
        ["Percentile", "Clang CPU s", "Cardinal CPU s", "Ratio, task by task"],
        floor_rows(table),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_selection_options(parser)
    cli.add_verifier_options(parser)
    add_compiler_option(parser)
    add_format_option(parser)
    parser.add_argument(
        "--z3",
        default=str(Path(sys.executable).with_name("z3")),
        metavar="PATH",
        help="default: the one that pip installs beside this Python",
    )
    parser.add_argument(
        "-o",
        "--results",
        type=Path,
        metavar="FOLDER",
        help="keep a results file for each solver there, and resume from them",
    )
    options = parser.parse_args()

    contest = Contest(
        Verifier.from_options(options),
        cli.find_program(options.z3, "--z3"),
        cli.find_program(options.clang, "--clang"),
    )
    z3 = measure([contest.z3, "--version"], contest.verifier.limits).stdout.strip()
    table = collect(contest, select_tasks(options), options, z3)
    print_report(Printer(options.markdown), table, z3)
    return int(any(result.wrong for result in table["cardinal"]))


if __name__ == "__main__":
    cli.run_main(main)
