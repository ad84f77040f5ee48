#!/usr/bin/env python3
"""Measures how the cost of a proof depends on the size of the arrays."""

import argparse

from harness import cli
from harness.scaling import Case, add_scaling_options, compare_sizes

EXAMPLES = {"copy": "copy-fixed.c", "init": "init.c", "partition": "partition.c"}
SIZES = [10**power for power in range(3, 9)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_scaling_options(parser, list(EXAMPLES), timeout=30, repeat=5)
    options = parser.parse_args()
    cases = [
        Case(name, size, (f"-DN={size}", cli.BENCHMARKS / "examples" / EXAMPLES[name]))
        for name in options.families
        for size in options.sizes or SIZES
    ]
    return compare_sizes(options, "Cost by array size, against the first", cases)


if __name__ == "__main__":
    cli.run_main(main)
