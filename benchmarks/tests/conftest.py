"""A scratch suite of tasks, with a mock verifier to run on it."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

BENCHMARKS = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(BENCHMARKS))


class Bench:
    def __init__(self, root):
        self.root = root
        self.benchmarks = BENCHMARKS
        mock = [sys.executable, "-S", str(Path(__file__).with_name("mock_verifier.py"))]
        self.verifier = self.tool("cardinal", f'exec {shlex.join(mock)} "$@"')
        self.environment = os.environ | {
            "MOCK_CALLS": str(root / "calls"),
            "MOCK_CHILDREN": str(root / "children"),
            "PATH": f"{root / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(BENCHMARKS),
        }

    def tool(self, name, script):
        file = self.root / "bin" / name
        file.parent.mkdir(exist_ok=True)
        file.write_text(f"#!/bin/sh\n{script}\n")
        file.chmod(0o755)
        return file

    def task(self, name, mock, label="true", property_name="unreach-call", code=""):
        """The label is true, false or a subproperty."""
        definition = self.root / "tasks" / f"{name}.yml"
        definition.parent.mkdir(parents=True, exist_ok=True)
        definition.with_suffix(".c").write_text(f"// mock: {mock}\n{code}")
        entry = {
            "property_file": str(BENCHMARKS / "properties" / f"{property_name}.prp"),
            "expected_verdict": label == "true",
        }
        if label not in ("true", "false"):
            entry["subproperty"] = label
        content = {
            "format_version": "2.0",
            "input_files": definition.with_suffix(".c").name,
            "properties": [entry],
            "options": {"language": "C", "data_model": "ILP32"},
        }
        definition.write_text(json.dumps(content))
        return definition

    def start(self, script, *arguments):
        return subprocess.Popen(
            [sys.executable, BENCHMARKS / script, *arguments],
            cwd=self.root,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def script(self, script, *arguments, status=0):
        """Standard output, or standard error where the input is to be refused."""
        process = self.start(script, *arguments)
        stdout, stderr = process.communicate(timeout=120)
        assert process.returncode == status, stdout + stderr
        assert "Traceback" not in stderr
        return stderr if status == 2 else stdout

    def run(self, *arguments, status=0):
        arguments = ["tasks", "--cardinal", self.verifier, *arguments]
        return self.script("run.py", *arguments, status=status)

    def _lines(self, name):
        file = self.root / name
        return file.read_text().splitlines() if file.exists() else []

    def calls(self):
        return [json.loads(line) for line in self._lines("calls")]

    def results(self, name="run.jsonl"):
        return {r["task"]: r for r in map(json.loads, self._lines(name)[1:])}

    def living_children(self):
        return [pid for pid in self._lines("children") if Path("/proc", pid).exists()]

    @staticmethod
    def row(output, first):
        """The other cells of the Markdown row that starts with this one."""
        line = next(x for x in output.splitlines() if x.startswith(f"| {first} |"))
        return line[2:-2].split(" | ")[1:]


@pytest.fixture
def bench(tmp_path):
    root = tmp_path / "it's $a földer"
    root.mkdir()
    return Bench(root)
