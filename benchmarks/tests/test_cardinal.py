"""The scripts with the real verifier, which the variable CARDINAL names."""

import os

import pytest

CARDINAL = os.path.abspath(os.environ["CARDINAL"]) if "CARDINAL" in os.environ else None
pytestmark = pytest.mark.skipif(not CARDINAL, reason="CARDINAL is not set")


def test_every_buggy_example_is_refuted(bench):
    arguments = [bench.benchmarks / "examples", "--cardinal", CARDINAL]
    assert "9 of 9 solved" in bench.script("run.py", *arguments, "--expected=false")


def test_spacer_reads_the_horn_clauses(bench):
    code = "#include <assert.h>\nint main(int n, char **words) { assert(n %s 1); }"
    bench.task("a/safe", "", "true", code=code % ">=")
    bench.task("a/buggy", "", "false", code=code % ">")
    arguments = ["tasks", "--cardinal", CARDINAL, "--z3=z3", "--markdown"]
    output = bench.script("peers.py", *arguments)
    for solver in ("cardinal", "spacer", "spacer-quantified"):
        assert bench.row(output, solver)[:5] == ["2", "1", "1", "0", "0"]
