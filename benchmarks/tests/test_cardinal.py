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


def test_other_tools_confirm_the_evidence(bench):
    code = "#include <assert.h>\nint main(void) { int a[2] = {0, 1}; assert(a[%d]); }"
    bench.task("a/safe", "", "true", code=code % 1)
    bench.task("a/buggy", "", "false", code=code % 0)
    arguments = ["tasks", "--cardinal", CARDINAL, "--markdown"]
    output = bench.script("evidence.py", *arguments, "--solvers=", "--compilers=gcc")
    assert bench.row(output, "certificate")[:3] == ["--check-certificate", "1", "1"]
    assert bench.row(output, "harness")[:3] == ["gcc", "1", "1"]
