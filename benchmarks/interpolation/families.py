#!/usr/bin/env python3
"""Prints an unsatisfiable interpolation problem of a given family and size."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise


@dataclass
class Problem:
    a: list[str] = field(default_factory=list)
    b: list[str] = field(default_factory=list)
    declarations: list[str] = field(default_factory=list)

    def declare(self, stem: str, count: int, sort: str = "Int") -> list[str]:
        names = [f"{stem}{number}" for number in range(count)]
        self.declarations += [f"(declare-const {name} {sort})" for name in names]
        return names

    def arrays(self, stem: str, count: int) -> list[str]:
        return self.declare(stem, count, "(Array Int Int)")

    def script(self) -> str:
        sides = [
            f"(assert (! (and true {' '.join(parts)}) :named {name}))"
            for name, parts in (("A", self.a), ("B", self.b))
        ]
        commands = ["(check-sat)", "(get-interpolants A B)"]
        return "\n".join([*self.declarations, *sides, *commands])


def differ(first: str, second: str, index: str) -> str:
    return f"(distinct (select {first} {index}) (select {second} {index}))"


def chain(size: int) -> Problem:
    """Diffs lead through local arrays, and B differs above all of them."""
    problem = Problem()
    arrays = problem.arrays("a", size + 2)
    diffs = problem.declare("d", size + 1)
    (probe,) = problem.declare("k", 1)
    for (first, second), diff in zip(pairwise(arrays), diffs, strict=True):
        problem.a.append(f"(= (card.diff {first} {second}) {diff})")
        problem.b.append(f"(< {diff} {probe})")
    problem.b.append(differ(arrays[0], arrays[-1], probe))
    return problem


def copy(size: int) -> Problem:
    """Each side runs half of a downward copy loop, yet the result differs."""
    problem = Problem()
    (source,) = problem.arrays("src", 1)
    target = problem.arrays("dst", 2 * size + 1)
    i = problem.declare("i", 2 * size + 1)
    problem.a.append(f"(= {i[0]} (card.len {source}) (card.len {target[0]}))")
    for step in range(2 * size):
        written = f"(store {target[step]} {i[step]} (select {source} {i[step]}))"
        (problem.a if step < size else problem.b).extend(
            [
                f"(<= 0 {i[step]})",
                f"(= {target[step + 1]} {written})",
                f"(= {i[step + 1]} (- {i[step]} 1))",
            ]
        )
    problem.b += [f"(< {i[-1]} 0)", f"(distinct {source} {target[-1]})"]
    return problem


def wide(size: int) -> Problem:
    """Many arrays are common, and only two of them matter."""
    problem = Problem()
    old, new, *others = problem.arrays("a", max(size, 2))
    low, bound, high, value = problem.declare("x", 4)
    problem.a += [f"(= {new} (store {old} {low} {value}))"]
    problem.a += [f"(< {low} {bound})", f"(< 0 {bound})"]
    problem.b += [f"(<= {bound} {high})", differ(old, new, high)]
    for side, index in ((problem.a, low), (problem.b, high)):
        side += [
            f"(<= (select {first} {index}) (select {second} {index}))"
            for first, second in pairwise(others)
        ]
    return problem


def writes(size: int) -> Problem:
    """A writes some cells, and B finds one more difference than that."""
    problem = Problem()
    old, new = problem.arrays("a", 2)
    written = old
    cells = zip(problem.declare("i", size), problem.declare("v", size), strict=True)
    for index, value in cells:
        written = f"(store {written} {index} {value})"
    problem.a.append(f"(= {new} {written})")
    probes = problem.declare("k", size + 1)
    problem.b.append(f"(< {' '.join(probes)})")
    problem.b += [differ(old, new, probe) for probe in probes]
    return problem


FAMILIES: dict[str, Callable[[int], Problem]] = {
    family.__name__: family for family in (chain, copy, wide, writes)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int)
    options = parser.parse_args()
    if options.size < 1:
        parser.error("the size must be at least 1")
    print(FAMILIES[options.family](options.size).script())


if __name__ == "__main__":
    main()
