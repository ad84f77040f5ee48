"""Finds small changes to a C file: of a constant, a comparison or a bound."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

TOKEN = re.compile(
    r"""
    (?P<skipped> //[^\n]* | /\*.*?\*/
      | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*' )
    | ^[ \t]*\#[ \t]*define[ \t]+\w+[ \t]+(?P<macro>\d+)\b
    | (?P<directive> ^[ \t]*\#(?:\\\r?\n|[^\n])* )
    | (?P<number> \.?\d(?:[eEpP][-+]|[\w.])* )
    | \w+ | <<=? | >>=? | -> | [<>=!]= | \S
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
INTEGER = re.compile(r"(0|[1-9]\d*)([uUlL]*)")
OTHER_COMPARISONS = {
    "<": ("<=", ">"),
    "<=": ("<", ">="),
    ">": (">=", "<"),
    ">=": (">", "<="),
    "==": ("!=", "<=", ">="),
    "!=": ("==", "<", ">"),
}
# A change to these alters what the task asks, or code from a system header.
HARNESS_FUNCTION = re.compile(r"__\w+|reach_error|assume_abort_if_not")


@dataclass(frozen=True)
class Mutation:
    # "constant", "comparison" or "bound".
    kind: str
    start: int
    old: str
    new: str

    def apply(self, source: str) -> str:
        return source[: self.start] + self.new + source[self.start + len(self.old) :]

    def describe(self, source: str) -> str:
        line = source.count("\n", 0, self.start) + 1
        column = self.start - source.rfind("\n", 0, self.start)
        return f"{line}:{column}: '{self.old}' to '{self.new}'"


def _mutable_tokens(source: str) -> Iterator[tuple[int, str]]:
    """Values of numeric macros, and the tokens of the program's own functions."""
    depth, previous, function, mutable = 0, "", None, False
    for token in TOKEN.finditer(source):
        text = token[0]
        if token["macro"]:
            yield token.start("macro"), token["macro"]
        if token["macro"] or token["skipped"] or token["directive"]:
            continue
        if depth == 0:
            if text == "(" and function is None and previous != "__attribute__":
                function = previous if previous != "(" else None
            elif text == "{":
                mutable = previous == ")" and not HARNESS_FUNCTION.fullmatch(
                    function or ""
                )
            if text in (";", "{"):
                function = None
        elif mutable:
            yield token.start(), text
        depth += (text == "{") - (text == "}")
        previous = text


def mutations_of(source: str) -> list[Mutation]:
    found = []
    for start, text in _mutable_tokens(source):
        if integer := INTEGER.fullmatch(text):
            for value in (int(integer[1]) + 1, int(integer[1]) - 1):
                literal = f"{value}{integer[2]}"
                new = f"({literal})" if value < 0 else literal
                found.append(Mutation("constant", start, text, new))
        for other in OTHER_COMPARISONS.get(text, ()):
            found.append(Mutation("comparison", start, text, other))
        if text in ("<", "<=", ">", ">="):
            for step in (1, -1):
                found.append(Mutation("bound", start, text, f"{text} {step} + "))
    return found
