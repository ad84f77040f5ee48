#!/usr/bin/env python3
"""Measures how the cost of a proof grows with the number of loops and of arrays."""

import argparse
import tempfile
from collections.abc import Iterable
from pathlib import Path

from harness import cli
from harness.scaling import Case, add_scaling_options, compare_sizes

HEAD = """\
#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
"""


def program(arrays: int, bodies: Iterable[str]) -> str:
    """Arrays a0, a1, ... of any length n, and a loop over them for each body."""
    lines = [f"  int a{number}[n];\n" for number in range(arrays)]
    lines += [f"  for (int i = 0; i < n; i++)\n    {body};\n" for body in bodies]
    return HEAD + "".join(lines) + "  return 0;\n}\n"


def separate_loops(loops: int) -> str:
    """Every second loop checks what the one before it wrote."""
    bodies = (
        f"assert(a0[i] == {step - 1})" if step % 2 else f"a0[i] = {step}"
        for step in range(loops)
    )
    return program(1, bodies)


def chained_loops(loops: int) -> str:
    """Each loop reads what the one before it wrote; the check needs them all."""
    last = max(loops - 2, 0)
    steps = [f"a{k % 2}[i] = a{1 - k % 2}[i] + 1" for k in range(1, last + 1)]
    return program(2, ["a0[i] = 0", *steps, f"assert(a{last % 2}[i] == {last})"])


def separate_arrays(arrays: int) -> str:
    """All arrays are filled, and then each is checked."""
    fills = [f"a{k}[i] = {k}" for k in range(arrays)]
    return program(arrays, fills + [f"assert(a{k}[i] == {k})" for k in range(arrays)])


def chained_arrays(arrays: int) -> str:
    """Each array is a copy of the one before; the last is compared with the first."""
    copies = [f"a{k}[i] = a{k - 1}[i]" for k in range(1, arrays)]
    check = f"assert(a{arrays - 1}[i] == a0[i])"
    return program(arrays, ["a0[i] = __VERIFIER_nondet_int()", *copies, check])


FAMILIES = {
    "separate-loops": (separate_loops, [10, 100, 1000]),
    "chained-loops": (chained_loops, [10, 100, 1000]),
    "separate-arrays": (separate_arrays, [10, 100]),
    "chained-arrays": (chained_arrays, [10, 100]),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_scaling_options(parser, list(FAMILIES), timeout=120, repeat=1)
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="leave the programs there"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="cardinal-growth-") as temporary:
        folder = (options.keep or Path(temporary)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        cases = []
        for family in options.families:
            generate, sizes = FAMILIES[family]
            for size in options.sizes or sizes:
                file = folder / f"{family}-{size}.c"
                file.write_text(generate(size))
                cases.append(Case(family, size, (file,)))
        return compare_sizes(options, "Cost by program size, against the first", cases)


if __name__ == "__main__":
    cli.run_main(main)
