"""The mutation run, the label check, and the size, growth and peer benchmarks."""

import subprocess

import growth
import pytest
from harness.mutation import mutations_of
from harness.tables import percentile

PROGRAM = """\
#include <assert.h>
extern int __VERIFIER_nondet_int(void);
int main(void) { %s }
"""


def test_percentiles_are_by_nearest_rank():
    values = range(20, 0, -1)
    assert [percentile(values, p) for p in (50, 90, 95, 100)] == [10, 18, 19, 20]


def test_mutates_only_the_programs_own_code():
    source = """\
#include <stdio.h>
#define N 7
struct __attribute__((aligned(8))) s { char pad[64]; };
static int __header_inline(int x) { return x < 3; }
void __VERIFIER_assert(int c) { if (c == 0) reach_error(); }
int f(struct s *p, int x1) { /* 1 < 2 */ puts("3 > 4"); // 5
  return (p->pad[x1] << x1) + 1.5e+3 < 0u; }
"""
    mutations = mutations_of(source)
    assert [(m.kind, m.old, m.new) for m in mutations] == [
        ("constant", "7", "8"),
        ("constant", "7", "6"),
        ("comparison", "<", "<="),
        ("comparison", "<", ">"),
        ("bound", "<", "< 1 + "),
        ("bound", "<", "< -1 + "),
        ("constant", "0u", "1u"),
        ("constant", "0u", "(-1u)"),
    ]
    assert "#define N 8\n" in mutations[0].apply(source)
    assert mutations[0].describe(source) == "2:11: '7' to '8'"


@pytest.mark.parametrize(
    ("verdict", "status", "counts"),
    [
        ("TRUE", 1, ["0", "0", "0", "1"]),
        ("FALSE(unreach-call)", 0, ["1", "0", "0", "0"]),
    ],
)
def test_only_a_failure_without_undefined_behaviour_counts(
    bench, verdict, status, counts
):
    # With 1 in place of 0, the sum overflows before the assertion can fail.
    body = "int x = __INT_MAX__; assert(!(x + 0 - x));"
    bench.task("a/sum", f"say {verdict}", code=PROGRAM % body)
    arguments = ["tasks", "--cardinal", bench.verifier, "--runs=1", "--keep=kept"]
    output = bench.script("mutants.py", *arguments, "--markdown", status=status)
    assert bench.row(output, "total") == ["2", "1", *counts]
    assert ("'0' to '(-1)'" in output) == (verdict == "TRUE")
    assert len(list((bench.root / "kept").iterdir())) == status


def test_mutates_only_proved_tasks(bench):
    bench.task("a/open", "say UNKNOWN (timeout)")
    bench.run("-o", "run.jsonl")
    arguments = ["tasks", "--cardinal", bench.verifier, "--proved=run.jsonl"]
    assert "safe and proved" in bench.script("mutants.py", *arguments, status=2)


def test_finds_wrong_labels(bench):
    fails = PROGRAM % "assert(__VERIFIER_nondet_int() < 0);"
    past_end = PROGRAM % "int a[2] = {0}, i = 2; return a[i];"
    bench.task("a/fails", "", "true", code=fails)
    bench.task("a/read", "", "valid-deref", "valid-memsafety", code=past_end)
    bench.task("a/undefined", "", "false", code=past_end)
    output = bench.script("labels.py", "tasks", "--runs=1", "--markdown", status=1)
    assert bench.row(output, "a/fails")[-1] == "FALSE(unreach-call)"
    assert bench.row(output, "a/undefined")[-1] == "no run fails"
    assert "1 of 3 labels confirmed" in output


def test_sizes_sets_the_size_of_each_example(bench):
    arguments = ["--cardinal", bench.verifier, "--sizes", "5", "50", "--repeat=1"]
    output = bench.script("sizes.py", *arguments, "--markdown")
    assert bench.row(output, "partition")[3:] == ["1.00x", "1.00x", "TRUE"]
    sizes = sorted(call["arguments"][-2] for call in bench.calls())
    assert sizes == ["-DN=5"] * 3 + ["-DN=50"] * 3


def test_growth_gives_no_ratio_without_a_proof(bench):
    bench.tool("cardinal", "echo 'VERDICT: UNKNOWN (timeout)'; exit 20")
    arguments = ["--cardinal", bench.verifier, "--families=chained-loops", "--markdown"]
    output = bench.script("growth.py", *arguments, "--keep=kept", status=1)
    assert bench.row(output, "chained-loops")[3:] == ["-", "-", "UNKNOWN (timeout)"]
    assert (bench.root / "kept/chained-loops-1000.c").read_text().count("for (") == 1000


@pytest.mark.parametrize("family", growth.FAMILIES)
def test_generated_programs_pass_their_assertions(tmp_path, family):
    inputs = "int __VERIFIER_nondet_int(void) { static int x = 3; return x++; }"
    (tmp_path / "p.c").write_text(growth.FAMILIES[family][0](7) + inputs)
    subprocess.run(["cc", "p.c", "-o", "p"], cwd=tmp_path, check=True)
    assert subprocess.run([tmp_path / "p"], check=False).returncode == 0


def test_peers_share_the_front_end_and_resume(bench):
    bench.task("a/easy", "say TRUE", code="// easy")
    bench.task("a/quantified", "say TRUE")
    bench.task("a/bug", "say FALSE(unreach-call)", "false", code="// bug")
    bench.task("a/unsupported", "say TRUE", code="// no clauses")
    z3 = bench.tool(
        "z3",
        """for file; do :; done
        if [ "$file" = --version ]; then echo Z3 version 9
        elif grep -q bug "$file"; then echo unsat
        elif grep -q easy "$file" || [ "$2" != "$file" ]; then echo sat
        else echo unknown; fi""",
    )
    command = ["peers.py", "tasks", "--cardinal", bench.verifier, "--z3", z3]
    output = bench.script(*command, "-o", "peers", "--markdown")
    solvers, duels, floor = output.split("###")[1:]
    assert "Z3 version 9" in solvers
    assert bench.row(solvers, "spacer")[:5] == ["2", "1", "1", "0", "1"]
    assert bench.row(duels, "spacer-quantified")[:3] == ["1.33x", "0", "3"]
    assert bench.row(floor, "median")[-1].endswith("x")
    assert bench.results("peers/spacer.jsonl")["a/easy"]["cpu_seconds"] >= 0.1

    assert bench.script(*command, "-o", "peers", "--markdown") == output
    assert len(bench.calls()) == 8


def test_evidence_that_is_missing_confirms_nothing(bench):
    bench.task("a/safe", "say TRUE")
    bench.task("a/buggy", "say FALSE(unreach-call)", "false")
    arguments = ["tasks", "--cardinal", bench.verifier, "--markdown", "--keep=kept"]
    output = bench.script("evidence.py", *arguments, "--solvers=", "--compilers=gcc")
    assert bench.row(output, "a/buggy") == ["unreach-call", "gcc", "not written"]
    assert bench.row(output, "certificate")[:3] == ["--check-certificate", "1", "0"]
