#!/usr/bin/env python3
"""Compares cardinal-itp's default with --eager, by CPU time.

It takes the generated families, or files named FAMILY-SIZE.smt2. Once --eager
fails on a problem, it is not run on the larger ones of that family. The answer
of each timed run must be unsat, and a further run checks the interpolant.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from harness.cli import UsageError, find_program, positive_float, positive_int, run_main
from harness.measure import Limits, Measurement, measure
from harness.tables import Printer, ratio

from interpolation.families import FAMILIES

DEFAULT_TOOL = Path(__file__).resolve().parents[2] / "build/bin/cardinal-itp"


@dataclass(frozen=True)
class Runner:
    tool: str
    limits: Limits

    def run(self, path: Path, *flags: str) -> Measurement:
        return measure([self.tool, *flags, path.absolute()], self.limits)


def failure(result: Measurement) -> str | None:
    """None if the run printed unsat and a list of interpolants."""
    lines = result.stdout.splitlines()
    if result.exceeded:
        return result.exceeded
    if result.exit_code != 0:
        return f"exit code {result.exit_code}"
    if lines[:1] != ["unsat"] or len(lines) < 2 or not lines[1].startswith("("):
        return "no interpolant"
    return None


def family_and_size(path: Path) -> tuple[str, int]:
    family, _, size = path.stem.rpartition("-")
    return (family, int(size)) if size.isdecimal() else (path.stem, 0)


def generate(folder: Path, sizes: list[int]) -> Iterator[Path]:
    for name, family in FAMILIES.items():
        for size in sizes:
            path = folder / f"{name}-{size}.smt2"
            path.write_text(family(size).script())
            yield path


def scripts_in(paths: list[Path]) -> Iterator[Path]:
    for path in paths:
        found = sorted(path.glob("*.smt2")) if path.is_dir() else [path]
        if not found or not found[0].is_file():
            raise UsageError(f"{path}: no SMT-LIB script is there")
        yield from found


def compare(runner: Runner, paths: list[Path]) -> int:
    rows: list[list[object]] = []
    beyond_eager: set[str] = set()
    status = 0
    for path in sorted(paths, key=family_and_size):
        print(path.stem, file=sys.stderr)
        family, _ = family_and_size(path)
        lazy = runner.run(path)
        if problem := failure(lazy) or failure(runner.run(path, "--check")):
            rows.append([path.stem, problem, "-", "-", "-"])
            status = 1
            continue
        row: list[object] = [path.stem, lazy.cpu_seconds, round(lazy.megabytes)]
        if family in beyond_eager:
            row += ["not run", "-"]
        elif problem := failure(eager := runner.run(path, "--eager")):
            beyond_eager.add(family)
            row += [problem, "-"]
        else:
            row += [eager.cpu_seconds, ratio(eager.cpu_seconds, lazy.cpu_seconds)]
        rows.append(row)
    header = ["Problem", "Default (s)", "Default (MB)", "Eager (s)", "Eager / default"]
    Printer(markdown=True).table("Lazy against eager", header, rows)
    return status


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="scripts, or folders")
    parser.add_argument("--tool", default=str(DEFAULT_TOOL), help="cardinal-itp")
    parser.add_argument(
        "--sizes", nargs="+", type=positive_int, default=[4, 8, 12, 16, 32], metavar="N"
    )
    parser.add_argument(
        "--timeout", type=positive_float, default=30, help="CPU seconds for a run"
    )
    parser.add_argument(
        "--memory-limit", type=positive_float, default=1024, help="megabytes"
    )
    options = parser.parse_args()
    limits = Limits(options.timeout, 10 * options.timeout, options.memory_limit)
    runner = Runner(find_program(options.tool, "--tool"), limits)
    with tempfile.TemporaryDirectory() as folder:
        paths = list(scripts_in(options.paths))
        return compare(runner, paths or list(generate(Path(folder), options.sizes)))


if __name__ == "__main__":
    run_main(main)
