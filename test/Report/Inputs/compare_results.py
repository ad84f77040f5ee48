"""Fails unless a new JSON result has all that a stored one has.

Usage: compare_results.py STORED NEW [FIELD...]

Each FIELD, like those in FREE, may have another value of the same shape.
"""

import json
import sys
from pathlib import Path

# These tell how the answer was found, which may change with any release.
FREE = {"tool", "engine", "seconds", "statistics", "invariants", "definitions"}


def kind_of(value):
    return float if type(value) is int else type(value)


def compare(old, new, path, exact):
    assert kind_of(old) is kind_of(new), f"{path}: {old!r} has become {new!r}"
    if isinstance(old, dict) and path != ".statistics":
        for key, value in old.items():
            assert key in new, f"{path}.{key} is missing"
            free = not path and key in FREE.union(sys.argv[3:])
            compare(value, new[key], f"{path}.{key}", exact and not free)
    elif isinstance(old, list) and path == ".proved_checks":
        missing = [check for check in old if check not in new]
        assert not missing, f"no longer proved: {missing}"
    elif isinstance(old, list):
        assert len(old) == len(new) if exact else new or not old, f"{path}: {new}"
        for index, pair in enumerate(zip(old, new, strict=False)):
            compare(*pair, f"{path}[{index}]", exact)
    else:
        assert old == new or not exact, f"{path}: {old!r} has become {new!r}"


compare(*(json.loads(Path(name).read_bytes()) for name in sys.argv[1:3]), "", True)
