"""ids.py RESULT SOURCE: prints each check's id, and its line without spaces."""

import json
import sys
from pathlib import Path

checks = json.loads(Path(sys.argv[1]).read_bytes())["checks"]
lines = Path(sys.argv[2]).read_text(encoding="utf-8").splitlines()
for check in checks:
    print(check["id"], lines[check["location"]["line"] - 1].replace(" ", ""))
