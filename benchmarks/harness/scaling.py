"""Proves families of safe programs at several sizes, and compares the costs."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

from .cli import add_verifier_options, positive_int
from .pool import map_with_progress
from .tables import Printer, add_format_option, ratio
from .verifier import Answer, Verifier


@dataclass(frozen=True)
class Case:
    family: str
    size: int
    arguments: tuple[str | Path, ...]


@dataclass(frozen=True)
class Cost:
    # TRUE only if every repetition said so.
    answer: str
    cpu_seconds: float
    megabytes: float

    @classmethod
    def of(cls, answers: Sequence[Answer]) -> "Cost":
        return cls(
            next((a.text for a in answers if a.verdict != "TRUE"), "TRUE"),
            median(answer.run.cpu_seconds for answer in answers),
            median(answer.run.megabytes for answer in answers),
        )

    def ratios_to(self, base: "Cost") -> list[str]:
        if not self.answer == base.answer == "TRUE":
            return ["-", "-"]
        cpu = ratio(self.cpu_seconds, base.cpu_seconds)
        return [cpu, ratio(self.megabytes, base.megabytes)]


def add_scaling_options(
    parser: argparse.ArgumentParser, families: Sequence[str], timeout: int, repeat: int
) -> None:
    add_verifier_options(parser, timeout)
    add_format_option(parser)
    parser.add_argument(
        "--families", nargs="+", choices=families, default=families, help="default: all"
    )
    parser.add_argument(
        "--sizes", nargs="+", type=positive_int, help="in place of the usual ones"
    )
    parser.add_argument(
        "--repeat",
        type=positive_int,
        default=repeat,
        help="report the median of this many runs (default: %(default)s)",
    )


def _prove(verifier: Verifier, case: Case) -> tuple[Case, Answer]:
    return case, verifier.verify(case.arguments)


def compare_sizes(options: argparse.Namespace, title: str, cases: list[Case]) -> int:
    """Prints each cost against the family's first. Returns 1 unless all is proved."""
    # Whole rounds, so that a change in the machine's load meets every size alike.
    job = partial(_prove, Verifier.from_options(options))
    runs = map_with_progress(job, cases * options.repeat, options.jobs)
    costs = {case: Cost.of([a for c, a in runs if c == case]) for case in cases}
    bases: dict[str, Cost] = {}
    Printer(options.markdown).table(
        title,
        ["Program", "Size", "CPU s", "MB", "CPU ratio", "Memory ratio", "Answer"],
        [
            [
                case.family,
                case.size,
                cost.cpu_seconds,
                round(cost.megabytes),
                *cost.ratios_to(bases.setdefault(case.family, cost)),
                cost.answer,
            ]
            for case, cost in costs.items()
        ],
    )
    return int(any(cost.answer != "TRUE" for cost in costs.values()))
