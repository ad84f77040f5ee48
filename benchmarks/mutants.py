#!/usr/bin/env python3
"""Looks for wrong proofs: no mutant that fails natively may be called TRUE.

Each mutant differs from a safe task in one constant, comparison or bound. The
exit code is 1 if a failing mutant is called TRUE.
"""

import argparse
import random
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice, zip_longest
from pathlib import Path

from harness import cli
from harness.mutation import Mutation, mutations_of
from harness.native import Native, add_compiler_option, native_runner
from harness.pool import map_with_progress
from harness.results import read_run
from harness.tables import Printer, add_format_option
from harness.tasks import Task, add_selection_options, select_tasks
from harness.verifier import Verifier, arguments_for

NOT_BUILT = "not built"
NO_FAILURE = "no failure"


def read_source(task: Task) -> str:
    # Latin-1 carries every byte through unchanged.
    return task.inputs[0].read_bytes().decode("latin-1")


@dataclass(frozen=True)
class Mutant:
    number: int
    task: Task
    mutation: Mutation

    def write(self, folder: Path) -> Path:
        file = folder / f"{self.number}-{self.task.inputs[0].name}"
        file.write_bytes(self.mutation.apply(read_source(self.task)).encode("latin-1"))
        return file


@dataclass(frozen=True)
class Trial:
    mutant: Mutant
    # NOT_BUILT, NO_FAILURE, or the verdict on a mutant that fails natively.
    outcome: str
    reason: str = ""

    def row(self) -> list[object]:
        task = self.mutant.task
        change = self.mutant.mutation.describe(read_source(task))
        answer = self.reason or self.outcome
        return [self.mutant.number, task.name, task.property_name, change, answer]


def choose_mutants(tasks: Sequence[Task], count: int, seed: int) -> list[Mutant]:
    """Takes from the tasks in turn, so that long programs do not crowd out others."""
    generator = random.Random(seed)
    queues = []
    for task in generator.sample(tasks, len(tasks)):
        mutations = mutations_of(read_source(task))
        generator.shuffle(mutations)
        queues.append([(task, mutation) for mutation in mutations])
    chosen = islice(filter(None, chain(*zip_longest(*queues))), count)
    return [Mutant(number, *pair) for number, pair in enumerate(chosen, start=1)]


def try_mutant(native: Native, verifier: Verifier, runs: int, mutant: Mutant) -> Trial:
    original, *others = mutant.task.inputs
    with tempfile.TemporaryDirectory(dir=native.folder) as folder:
        task = replace(mutant.task, inputs=(mutant.write(Path(folder)), *others))
        # LeakSanitizer also reports blocks that main's variables hold to its end.
        violations = native.violations(task, runs, False, original.parent)
        if not violations:
            return Trial(mutant, NOT_BUILT if violations is None else NO_FAILURE)
        answer = verifier.verify(["-I", original.parent, *arguments_for(task)])
    return Trial(mutant, answer.verdict.partition("(")[0], answer.reason)


def proved_tasks(options: argparse.Namespace) -> list[Task]:
    tasks = [task for task in select_tasks(options) if task.expected]
    if options.proved:
        run = read_run(options.proved)
        tasks = [t for t in tasks if (result := run.result_for(t)) and result.solved]
    if not tasks:
        raise cli.UsageError("none of these tasks is safe and proved")
    return tasks


def counts(name: str, trials: Sequence[Trial]) -> list[object]:
    count = Counter(trial.outcome for trial in trials)
    verdicts = [count[verdict] for verdict in ("FALSE", "UNKNOWN", "ERROR", "TRUE")]
    return [name, len(trials) - count[NOT_BUILT], sum(verdicts), *verdicts]


def print_report(out: Printer, trials: Sequence[Trial]) -> None:
    for outcome, title in (("TRUE", "WRONG ANSWERS"), ("ERROR", "Errors")):
        out.table(
            title,
            ["Mutant", "Task", "Property", "Change", "Answer"],
            [trial.row() for trial in trials if trial.outcome == outcome],
        )
    rows = [
        counts(kind, [t for t in trials if t.mutant.mutation.kind == kind])
        for kind in sorted({trial.mutant.mutation.kind for trial in trials})
    ]
    out.table(
        "Mutants, and the verdicts on those that fail natively",
        ["Changed", "Run", "Fail natively", "FALSE", "UNKNOWN", "Error", "TRUE"],
        [*rows, counts("total", trials)],
    )
    tasks = {trial.mutant.task for trial in trials}
    unbuilt = sum(trial.outcome == NOT_BUILT for trial in trials)
    out.line(f"{len(trials)} mutants of {len(tasks)} tasks; {unbuilt} did not build")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_selection_options(parser)
    cli.add_verifier_options(parser, timeout=2)
    add_compiler_option(parser)
    add_format_option(parser)
    parser.add_argument(
        "--proved",
        type=Path,
        metavar="FILE",
        help="only tasks that this results file shows as proved (default: all safe)",
    )
    parser.add_argument(
        "--mutants", type=cli.positive_int, default=1100, help="default: 1100"
    )
    parser.add_argument(
        "--runs",
        type=cli.positive_int,
        default=12,
        help="native runs for each mutant (default: 12)",
    )
    parser.add_argument(
        "--keep",
        type=Path,
        metavar="FOLDER",
        help="write there each mutant that fails natively and is not refuted",
    )
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    verifier = Verifier.from_options(options)
    tasks = proved_tasks(options)
    mutants = choose_mutants(tasks, options.mutants, options.seed)
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    with native_runner(options.clang, tasks) as native:
        job = partial(try_mutant, native, verifier, options.runs)
        trials = map_with_progress(job, mutants, options.jobs)
    trials.sort(key=lambda trial: trial.mutant.number)
    for trial in trials:
        if options.keep and trial.outcome in ("TRUE", "UNKNOWN", "ERROR"):
            trial.mutant.write(options.keep)
    print_report(Printer(options.markdown), trials)
    return int(any(trial.outcome == "TRUE" for trial in trials))


if __name__ == "__main__":
    cli.run_main(main)
