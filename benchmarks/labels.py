#!/usr/bin/env python3
"""Checks the labels of tasks against native runs under sanitizers.

The exit code is 1 unless every false task fails as labelled and no true one fails.
"""

import argparse
from functools import partial

from harness import cli
from harness.native import Native, add_compiler_option, native_runner
from harness.pool import map_with_progress
from harness.tables import Printer, add_format_option
from harness.tasks import Task, add_selection_options, select_tasks


def doubt_about(native: Native, runs: int, task: Task) -> list[str] | None:
    """A table row if the runs do not bear the label out."""
    seen = native.violations(task, runs, leaks=task.property_name == "valid-memsafety")
    if seen is None:
        return [task.name, task.property_name, task.label, "does not build"]
    verdicts = [f"FALSE({violation})" for violation in seen]
    if all(map(task.accepts, verdicts or ["TRUE"])):
        return None
    outcome = ", ".join(verdicts) or "no run fails"
    return [task.name, task.property_name, task.label, outcome]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_selection_options(parser)
    add_compiler_option(parser)
    add_format_option(parser)
    parser.add_argument(
        "--runs", type=cli.positive_int, default=60, help="for each task (default: 60)"
    )
    cli.add_jobs_option(parser)
    options = parser.parse_args()

    tasks = select_tasks(options)
    with native_runner(options.clang, tasks) as native:
        job = partial(doubt_about, native, options.runs)
        doubts = sorted(filter(None, map_with_progress(job, tasks, options.jobs)))
    out = Printer(options.markdown)
    out.table("Not confirmed", ["Task", "Property", "Label", "Natively"], doubts)
    out.line(f"{len(tasks) - len(doubts)} of {len(tasks)} labels confirmed")
    return int(bool(doubts))


if __name__ == "__main__":
    cli.run_main(main)
