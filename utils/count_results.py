"""Prints how many tests passed and how many failed in a JUnit XML file."""

import sys
from pathlib import Path
from xml.etree import ElementTree


def count(report: Path) -> tuple[int, int]:
    """A run that left no report is one failure. Skipped tests do not count."""
    try:
        cases = ElementTree.parse(report).iter("testcase")
    except (OSError, ElementTree.ParseError):
        return 0, 1
    outcomes = [{child.tag for child in case} for case in cases]
    failures = [
        bool(tags & {"failure", "error"}) for tags in outcomes if "skipped" not in tags
    ]
    return failures.count(False), failures.count(True)


if __name__ == "__main__":
    print(*count(Path(sys.argv[1])))
