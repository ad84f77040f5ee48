"""Tables as aligned text or as Markdown, and the statistics that fill them."""

import argparse
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

NUMBER = re.compile(r"[-+]?[0-9.]+[x%]?|-|")


def percentile(values: Iterable[float], percent: int) -> float:
    """The least value that this share of the values does not exceed."""
    ordered = sorted(values)
    return ordered[max(0, math.ceil(len(ordered) * percent / 100) - 1)]


def ratio(numerator: float, denominator: float) -> str:
    return f"{numerator / denominator:.2f}x" if denominator > 0 else "-"


def add_format_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--markdown", action="store_true", help="print Markdown")


@dataclass(frozen=True)
class Printer:
    markdown: bool

    def _cell(self, value: object) -> str:
        text = f"{value:.2f}" if isinstance(value, float) else str(value)
        text = "".join(c if c.isprintable() else " " for c in text)
        if not self.markdown:
            return text
        # An underscore inside a word is no emphasis, and task names have many.
        return re.sub(r"[\\`*|<>\[\]&~$]|\b_|_\b", r"\\\g<0>", text)

    def line(self, text: str) -> None:
        print(self._cell(text) + "\n")

    def table(
        self, title: str, header: Sequence[str], rows: Iterable[Sequence[object]]
    ) -> None:
        """Prints nothing if there are no rows. Columns of numbers align right."""
        body = [[self._cell(value) for value in row] for row in rows]
        if not body:
            return
        columns = list(zip(header, *body, strict=True))
        right = [all(map(NUMBER.fullmatch, column[1:])) for column in columns]
        if self.markdown:
            rule = ["---:" if flag else "---" for flag in right]
            lines = ["", *(f"| {' | '.join(row)} |" for row in (header, rule, *body))]
        else:
            formats = [
                f"{'>' if flag else '<'}{max(map(len, column))}"
                for flag, column in zip(right, columns, strict=True)
            ]
            lines = [
                "  " + "  ".join(map(format, row, formats)).rstrip()
                for row in (header, *body)
            ]
        print(f"### {title}" if self.markdown else title, *lines, "", sep="\n")
