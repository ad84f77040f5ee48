#!/usr/bin/env python3
"""Runs Cardinal on SV-COMP task definitions, and scores the answers.

`run.py PATH...` is short for `run.py run PATH...`. The exit code is 1 if an
answer is wrong, and 2 for bad input.
"""

import argparse
import math
import shlex
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from harness import cli, results, slurm
from harness.plot import draw_quantile_plot
from harness.pool import Progress, in_parallel
from harness.results import Result
from harness.summary import print_comparison, print_summary
from harness.tables import Printer, add_format_option
from harness.tasks import Task, add_selection_options, select_tasks
from harness.verifier import Verifier, arguments_for


def run_task(verifier: Verifier, logs: Path | None, task: Task) -> Result:
    answer = verifier.verify(arguments_for(task))
    if logs:
        log = logs / f"{task.name}.{task.property_name}.log"
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text(answer.run.stderr + answer.run.stdout, encoding="utf-8")
    return Result.of(task, answer)


def summarize(options: argparse.Namespace, found: Sequence[Result]) -> int:
    ordered = sorted(found, key=lambda result: result.key)
    print_summary(Printer(options.markdown), ordered, options.list)
    return int(any(result.wrong for result in found))


def run_here(options: argparse.Namespace) -> int:
    index, count = options.shard
    tasks = select_tasks(options)[index - 1 :: count]
    verifier = Verifier.from_options(options)
    with results.resume(options.results, results.settings_of(verifier)) as (run, add):
        done = [result for task in tasks if (result := run.result_for(task))]
        pending = [task for task in tasks if not run.result_for(task)]
        progress = Progress(len(pending))
        if done:
            progress.say(f"{options.results} holds {len(done)} of {len(tasks)} already")
        job = partial(run_task, verifier, options.logs)
        with in_parallel(job, pending, options.jobs) as arriving:
            for result in arriving:
                add(result)
                done.append(result)
                if result.wrong:
                    progress.say(f"WRONG: {result.task}: {result.verdict}")
                solved, wrong = sum(r.solved for r in done), sum(r.wrong for r in done)
                progress.advance(f"{solved} solved, {wrong} wrong")
    return summarize(options, done)


def shard_command(options: argparse.Namespace, verifier: Verifier) -> list[str]:
    """A `run` command that selects the same tasks with the same settings."""
    passed = {
        "cardinal": verifier.program,
        "timeout": verifier.timeout,
        "memory": verifier.megabytes,
        "extra": shlex.join(verifier.arguments),
        "property": options.property,
        "filter": options.filter and options.filter.pattern,
        "expected": options.expected,
        "sample": options.sample,
        "seed": options.seed,
        "logs": options.logs and options.logs.resolve(),
    }
    command = [sys.executable, str(Path(__file__).resolve()), "run"]
    command += [str(path.resolve()) for path in options.paths]
    return command + [f"--{name}={value}" for name, value in passed.items() if value]


def run_on_slurm(options: argparse.Namespace) -> int:
    tasks = select_tasks(options)
    verifier = Verifier.from_options(options)
    settings = results.settings_of(verifier)
    shards = min(options.shards, len(tasks))
    folder = Path(f"{options.results.resolve()}.shards")
    files = slurm.shard_files(folder, shards)
    # A file with other settings is refused now, and not after hours in a queue.
    results.save(options.results, settings, [])
    folder.mkdir(exist_ok=True)
    for file in files:
        results.save(file, settings, [])

    script = slurm.job_script(shard_command(options, verifier), folder, shards)
    seconds = math.ceil(len(tasks) / shards) * verifier.limits.wall_seconds
    print(f"{len(tasks)} tasks in {shards} shards, logs in {folder}", file=sys.stderr)
    slurm.run_array(script, shards, seconds, verifier.megabytes, options.sbatch)

    found = []
    for index, file in enumerate(files):
        run = results.read_run(file)
        found += [r for task in tasks[index::shards] if (r := run.result_for(task))]
    results.save(options.results, settings, found)
    if len(found) < len(tasks):
        raise cli.UsageError(
            f"{len(tasks) - len(found)} of {len(tasks)} tasks have no result; see "
            f"the logs in {folder}, and repeat the command to resume"
        )
    return summarize(options, found)


def report(options: argparse.Namespace) -> int:
    run = results.merge(options.files)
    if options.results:
        results.save(options.results, run.settings, run.in_order())
    return summarize(options, run.in_order())


def compare(options: argparse.Namespace) -> int:
    before, after = results.read_run(options.before), results.read_run(options.after)
    print_comparison(Printer(options.markdown), before, after)
    return int(any(result.wrong for result in after.in_order()))


def plot(options: argparse.Namespace) -> int:
    distinct = len({file.stem for file in options.files}) == len(options.files)
    runs = {f.stem if distinct else str(f): results.read_run(f) for f in options.files}
    draw_quantile_plot(runs, options.output)
    return 0


def parse_shard(text: str) -> tuple[int, int]:
    index, _, count = text.partition("/")
    if not (index.isdecimal() and count.isdecimal() and 1 <= int(index) <= int(count)):
        raise argparse.ArgumentTypeError(f"'{text}' is not I/N with 1 <= I <= N")
    return int(index), int(count)


def add_output_options(parser: argparse.ArgumentParser, required: bool = False) -> None:
    parser.add_argument(
        "-o",
        "--results",
        type=Path,
        required=required,
        metavar="FILE",
        help="keep the results in this file, and resume from what it holds",
    )
    parser.add_argument(
        "--list",
        choices=["none", "unsolved", "all"],
        default="unsolved",
        help="which tasks to list beside the wrong ones (default: unsolved)",
    )
    add_format_option(parser)


def parse_arguments(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    here = commands.add_parser("run", help="run tasks on this machine")
    cluster = commands.add_parser("slurm", help="run tasks as a Slurm job array")
    for command, action in ((here, run_here), (cluster, run_on_slurm)):
        command.set_defaults(action=action)
        add_selection_options(command)
        cli.add_verifier_options(command)
        add_output_options(command, required=command is cluster)
        command.add_argument(
            "--logs", type=Path, metavar="FOLDER", help="keep the verifier's output"
        )
    here.add_argument(
        "--shard",
        type=parse_shard,
        default=(1, 1),
        metavar="I/N",
        help="only every Nth task, from the Ith on",
    )
    cluster.add_argument(
        "--shards", type=cli.positive_int, required=True, help="jobs in the array"
    )
    cluster.add_argument(
        "--sbatch",
        type=shlex.split,
        default=[],
        metavar="ARGUMENTS",
        help="further arguments for sbatch, as in --sbatch='--partition short'",
    )

    command = commands.add_parser("report", help="summarize and merge results files")
    command.set_defaults(action=report)
    command.add_argument("files", nargs="+", type=Path, metavar="FILE")
    add_output_options(command)

    command = commands.add_parser("compare", help="list what changed between two runs")
    command.set_defaults(action=compare)
    command.add_argument("before", type=Path)
    command.add_argument("after", type=Path)
    add_format_option(command)

    command = commands.add_parser("plot", help="draw a quantile plot, a line a file")
    command.set_defaults(action=plot)
    command.add_argument("files", nargs="+", type=Path, metavar="FILE")
    command.add_argument(
        "-o", "--output", type=Path, required=True, help="a .svg, .png or .pdf file"
    )

    if arguments and arguments[0] not in (*commands.choices, "-h", "--help"):
        arguments = ["run", *arguments]
    return parser.parse_args(arguments)


def main() -> int:
    options = parse_arguments(sys.argv[1:])
    status: int = options.action(options)
    return status


if __name__ == "__main__":
    cli.run_main(main)
