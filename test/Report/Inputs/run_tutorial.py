"""Follows a Markdown tutorial in an empty folder.

A `c` block whose first line is `// NAME` is saved as that file. In a `console`
block, each command after `$ ` is run, and the lines below it must be what it
prints, in order, where `...` stands for any text.

Usage: run_tutorial.py TUTORIAL
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path


def run_session(block, folder):
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, shown = re.split(r"(?<!\\)\n", entry, maxsplit=1)
        printed = subprocess.run(
            ["bash", "-c", command],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        ).stdout
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown)))
        if not re.fullmatch(pattern, printed, re.DOTALL):
            sys.exit(f"$ {command}\nThe tutorial shows:\n{shown}It prints:\n{printed}")
        print("$", command)


def main():
    text = Path(sys.argv[1]).read_text(encoding="utf-8")
    blocks = re.findall(r"^```(\w+)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    with tempfile.TemporaryDirectory() as folder:
        for language, block in blocks:
            if language == "console":
                run_session(block, folder)
            elif name := re.match(r"// (\S+)\n", block):
                Path(folder, name[1]).write_text(block, encoding="utf-8")


if __name__ == "__main__":
    main()
