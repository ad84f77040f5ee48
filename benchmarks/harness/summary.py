"""What a run, or the difference between two runs, looks like on the screen."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from .results import Result, Run, differences
from .tables import Printer, percentile, ratio

# Below these, a change in CPU time is taken for noise.
NOTABLE_FACTOR = 2
NOTABLE_SECONDS = 0.5


def _counts(name: str, results: Sequence[Result]) -> list[object]:
    count = Counter(result.status for result in results)
    safe = sum(result.expected == "TRUE" for result in results)
    return [
        name,
        len(results),
        count["true"] + count["false"],
        f"{count['true']}/{safe}",
        f"{count['false']}/{len(results) - safe}",
        sum(result.wrong for result in results),
        count["unknown"],
        count["error"],
        sum(result.score for result in results),
        sum(result.cpu_seconds for result in results),
    ]


def _print_folders(out: Printer, results: Sequence[Result]) -> None:
    header = ["Folder", "Tasks", "Solved", "True", "False", "Wrong"]
    header += ["Unknown", "Error", "Score", "CPU s"]
    properties = [
        (name, list(group))
        for name, group in groupby(results, lambda result: result.property_name)
    ]
    for name, members in properties:
        folders = groupby(members, lambda result: result.folder)
        rows = [_counts(folder, list(group)) for folder, group in folders]
        if len(rows) > 1:
            rows.append(_counts("total", members))
        out.table(name, header, rows)


def _print_resources(out: Printer, results: Sequence[Result]) -> None:
    solved = [result for result in results if result.solved]
    series = {
        "CPU s, solved tasks": [result.cpu_seconds for result in solved],
        "Wall s, solved tasks": [result.wall_seconds for result in solved],
        "Peak MB, all tasks": [result.megabytes for result in results],
    }
    out.table(
        "Resources",
        ["Measure", "Median", "90%", "95%", "Most"],
        [
            [name, *(percentile(values, p) for p in (50, 90, 95, 100))]
            for name, values in series.items()
            if values
        ],
    )


def print_wrong(out: Printer, results: Sequence[Result]) -> None:
    out.table(
        "WRONG ANSWERS",
        ["Task", "Property", "Expected", "Answer"],
        [[*_names(r), r.expected, r.verdict] for r in results if r.wrong],
    )


def _print_tasks(out: Printer, title: str, results: Sequence[Result]) -> None:
    out.table(
        title,
        ["Task", "Property", "Expected", "CPU s", "MB", "Answer"],
        [
            [*_names(r), r.expected, r.cpu_seconds, round(r.megabytes), _answer(r)]
            for r in results
        ],
    )


def _names(result: Result) -> tuple[str, str]:
    return result.task, result.property_name


def _answer(result: Result) -> str:
    return f"{result.verdict} ({result.reason})" if result.reason else result.verdict


def _totals(results: Sequence[Result]) -> str:
    solved = sum(result.solved for result in results)
    wrong = sum(result.wrong for result in results)
    score = sum(result.score for result in results)
    return f"{solved} of {len(results)} solved, {wrong} wrong, score {score}"


def print_summary(out: Printer, results: Sequence[Result], listed: str) -> None:
    """`listed` is none, unsolved or all. Wrong answers are always listed, first."""
    print_wrong(out, results)
    if listed == "all":
        solved = [result for result in results if result.solved]
        _print_tasks(out, "Solved", sorted(solved, key=lambda r: r.cpu_seconds))
    if listed != "none":
        unsolved = [r for r in results if not r.solved and not r.wrong]
        _print_tasks(out, "Unsolved", unsolved)
    _print_folders(out, results)
    _print_resources(out, results)
    out.line(_totals(results))


def _notable(old: Result, new: Result) -> bool:
    less, more = sorted((old.cpu_seconds, new.cpu_seconds))
    return more > less * NOTABLE_FACTOR and more - less > NOTABLE_SECONDS


def print_comparison(out: Printer, before: Run, after: Run) -> None:
    """Compares the tasks that both runs hold, unchanged."""
    pairs = [
        (old, new)
        for new in after.in_order()
        if (old := before.results.get(new.key)) and old.task_digest == new.task_digest
    ]
    both = [(old, new) for old, new in pairs if old.solved and new.solved]
    changes = {
        "Lost": [(old, new) for old, new in pairs if old.solved and not new.solved],
        "Gained": [(old, new) for old, new in pairs if new.solved and not old.solved],
        "Faster or slower": [pair for pair in both if _notable(*pair)],
    }
    print_wrong(out, after.in_order())
    for title, changed in changes.items():
        out.table(
            title,
            ["Task", "Property", "CPU s before", "CPU s after", "Before", "After"],
            [
                [
                    *_names(new),
                    old.cpu_seconds,
                    new.cpu_seconds,
                    *map(_answer, (old, new)),
                ]
                for old, new in changed
            ],
        )
    if settings := differences(before.settings, after.settings):
        out.line(f"Settings: {settings}")
    if apart := len(before.results.keys() | after.results.keys()) - len(pairs):
        out.line(f"Left out, as changed or in one run only: {apart}")
    out.line(f"Before: {_totals([old for old, _ in pairs])}")
    out.line(f"After: {_totals([new for _, new in pairs])}")
    old_cpu = sum(old.cpu_seconds for old, _ in both)
    new_cpu = sum(new.cpu_seconds for _, new in both)
    out.line(
        f"CPU time on the {len(both)} that both solve: {old_cpu:.2f} s before, "
        f"{new_cpu:.2f} s after ({ratio(new_cpu, old_cpu)})"
    )
