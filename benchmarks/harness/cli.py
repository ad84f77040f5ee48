"""Command-line options and error handling that every benchmark script shares."""

import argparse
import math
import os
import shlex
import shutil
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

BENCHMARKS = Path(__file__).resolve().parent.parent
MEGABYTE = 1_000_000


class UsageError(Exception):
    """A fault in the user's input. The message names the file and the cause."""


def positive_int(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive integer")
    return int(text)


def positive_float(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number")
    return float(text)


def add_jobs_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-j",
        "--jobs",
        type=positive_int,
        default=len(os.sched_getaffinity(0)),
        help="runs at a time, on one core each (default: one for each core)",
    )


def add_verifier_options(parser: argparse.ArgumentParser, timeout: int = 30) -> None:
    add_jobs_option(parser)
    group = parser.add_argument_group("the verifier and its limits")
    group.add_argument(
        "--cardinal",
        default=str(BENCHMARKS.parent / "build" / "bin" / "cardinal"),
        metavar="PATH",
        help="the verifier (default: build/bin/cardinal)",
    )
    group.add_argument(
        "--timeout",
        type=positive_int,
        default=timeout,
        metavar="SECONDS",
        help="time limit for each run (default: %(default)s)",
    )
    group.add_argument(
        "--memory",
        type=positive_int,
        default=4000,
        metavar="MB",
        help="memory limit for each run (default: %(default)s)",
    )
    group.add_argument("--engine", metavar="NAME", help="use this engine alone")
    group.add_argument(
        "--extra",
        type=shlex.split,
        action="extend",
        default=[],
        metavar="ARGUMENTS",
        help="further arguments for the verifier, as in --extra='--stats -DN=5'",
    )


def find_program(name: str, option: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise UsageError(f"{name}: no such program; name one with {option}")
    return os.path.abspath(found)


def run_main(main: Callable[[], int]) -> NoReturn:
    """Exits with main's status, with 2 for bad input, or 130 when interrupted."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)
    except (UsageError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)
