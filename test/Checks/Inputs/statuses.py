"""Compares the checks of a JSON result with the marks in its source.

Usage: statuses.py RESULT SOURCE

A comment such as `// failed valid-deref` says that its line has such a check.
Any check that no comment speaks of must be proved.
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

result = json.loads(Path(sys.argv[1]).read_bytes())
lines = Path(sys.argv[2]).read_text(encoding="utf-8").splitlines()
marked = Counter(
    (number, *mark)
    for number, line in enumerate(lines, start=1)
    if ";" in line.partition("//")[0]
    for mark in re.findall(r"(?://|,) (proved|failed|open) ([a-z-]+)", line)
)
checks = result["checks"]
found = Counter((c["location"]["line"], c["status"], c["kind"]) for c in checks)
assert marked, "the source has no marks"
assert not marked - found, f"missing: {marked - found}"
unexpected = [check for check in found - marked if check[1] != "proved"]
assert not unexpected, f"unexpected: {unexpected}"

ids = [check["id"] for check in checks]
assert len(ids) == len(set(ids)), "two checks have one id"
runs = result.get("further_counterexamples", [])
runs += [result["counterexample"]] if "counterexample" in result else []
failed = [check["id"] for check in checks if check["status"] == "failed"]
assert sorted(run["check"] for run in runs) == sorted(failed), "one run a failure"
assert all(run["trace"][-1]["kind"] == "violation" for run in runs)
assert "checks.unlisted" not in result["statistics"], "replay has other ids"
