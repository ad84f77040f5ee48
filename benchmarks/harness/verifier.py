"""Runs Cardinal once, and reads its verdict."""

import argparse
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .cli import find_program
from .measure import Limits, Measurement, measure
from .tasks import Task

# Time for the verifier to report its own timeout, with the reason.
GRACE_SECONDS = 2
# Likewise for memory: its own limit lies below the one that is enforced.
OWN_MEMORY_SHARE = 0.875
VERDICT_LINE = re.compile(r"VERDICT: (TRUE|FALSE\([a-z-]+\)|UNKNOWN)(?: \((.*)\))?")
EXIT_CODES = {"TRUE": 0, "FALSE": 10, "UNKNOWN": 20}


@dataclass(frozen=True)
class Answer:
    # TRUE, FALSE(violation), UNKNOWN, or ERROR for a crash or refused input.
    verdict: str
    reason: str
    run: Measurement

    @property
    def text(self) -> str:
        return f"{self.verdict} ({self.reason})" if self.reason else self.verdict

    @property
    def decided(self) -> bool:
        return self.verdict not in ("UNKNOWN", "ERROR")


def failure_of(run: Measurement) -> str:
    """How a run that gave no answer ended, with its most telling message."""
    code = run.exit_code
    ending = f"signal {-code}" if code < 0 else f"exit code {code}"
    lines = (run.stderr.strip() or run.stdout.strip()).splitlines()
    telling = [line for line in lines if "error" in line.lower()] or lines[-1:]
    return ": ".join([ending, *telling[:1]])[:300]


def read_answer(run: Measurement, timeout: float) -> Answer:
    """A verdict counts if it came within the limits and the exit code agrees."""
    if run.exceeded:
        return Answer("UNKNOWN", run.exceeded, run)
    match = VERDICT_LINE.fullmatch(run.stdout.rstrip().rpartition("\n")[2])
    if not match or EXIT_CODES[match[1].partition("(")[0]] != run.exit_code:
        return Answer("ERROR", failure_of(run), run)
    if match[1] != "UNKNOWN" and run.cpu_seconds > timeout:
        return Answer("UNKNOWN", "timeout", run)
    return Answer(match[1], match[2] or "", run)


@dataclass(frozen=True)
class Verifier:
    program: str
    timeout: int
    megabytes: int
    arguments: tuple[str, ...] = ()

    @classmethod
    def from_options(cls, options: argparse.Namespace) -> "Verifier":
        """From the options of cli.add_verifier_options."""
        engine = ["--engine", options.engine] if options.engine else []
        program = find_program(options.cardinal, "--cardinal")
        return cls(program, options.timeout, options.memory, (*engine, *options.extra))

    @property
    def limits(self) -> Limits:
        seconds = self.timeout + GRACE_SECONDS
        return Limits(seconds, seconds, self.megabytes)

    def run(self, arguments: Sequence[str | Path]) -> Measurement:
        own = ["--timeout", str(self.timeout), "--jobs", "1"]
        own += ["--memory-limit", str(math.ceil(self.megabytes * OWN_MEMORY_SHARE))]
        return measure([self.program, *own, *arguments, *self.arguments], self.limits)

    def verify(self, arguments: Sequence[str | Path]) -> Answer:
        return read_answer(self.run(arguments), self.timeout)


def arguments_for(task: Task) -> list[str | Path]:
    """The verifier gets the program and the property, and never sees the label."""
    property_and_model: list[str | Path] = ["--property", task.property_file]
    property_and_model += ["--data-model", task.data_model]
    return [*property_and_model, *task.inputs]
