"""The runner: scoring, limits, resumption and reports."""

import signal
import time
from xml.etree import ElementTree

import pytest


def test_scores_each_folder_and_lists_wrong_answers_first(bench):
    bench.task("a/proved", "say TRUE")
    bench.task("a/refuted", "say FALSE(unreach-call)", "false")
    bench.task("a/open", "say UNKNOWN (a | b (line 3))")
    bench.task("b/missed", "say TRUE", "false")
    bench.task("b/alarm", "say FALSE(unreach-call)")
    output = bench.run("--markdown", status=1)
    assert output.startswith("### WRONG ANSWERS")
    assert bench.row(output, "a")[:-1] == ["3", "2", "1/2", "1/1", "0", "1", "0", "3"]
    assert bench.row(output, "b")[-2] == "-48"
    assert bench.row(output, "a/open")[-1] == r"UNKNOWN (a \| b (line 3))"
    assert "2 of 5 solved, 2 wrong, score -45" in output


def test_a_wrong_violation_is_a_wrong_answer(bench):
    bench.task("a/right", "say FALSE(valid-free)", "valid-free", "valid-memsafety")
    bench.task("a/any", "say FALSE(valid-free)", "false", "valid-memsafety")
    bench.task("a/other", "say FALSE(valid-free)", "valid-deref", "valid-memsafety")
    bench.task("a/foreign", "say FALSE(valid-free)", "false")
    bench.run("-o", "run.jsonl", status=1)
    assert {name: result["status"] for name, result in bench.results().items()} == {
        "a/right": "false",
        "a/any": "false",
        "a/other": "wrong false",
        "a/foreign": "wrong false",
    }


def test_a_broken_run_is_no_verdict(bench):
    for action in ("lie", "crash", "refuse"):
        bench.task(f"a/{action}", action)
    bench.run("-o", "run.jsonl", "--logs", "logs")
    results = bench.results()
    assert {result["status"] for result in results.values()} == {"error"}
    assert results["a/crash"]["reason"] == "signal 9"
    assert results["a/refuse"]["reason"] == "exit code 2: task.c:1: error: no good"
    assert "no good" in (bench.root / "logs/a/refuse.unreach-call.log").read_text()


def test_filters_and_passes_arguments(bench):
    bench.task("a/wanted", "say TRUE")
    bench.task("a/other", "say TRUE")
    bench.task("a/wanted-bug", "say TRUE", "false")
    bench.task("a/wanted-overflow", "say TRUE", property_name="no-overflow")
    selection = ["-p", "some/unreach-call.prp", "-k", "a/wan", "--expected", "true"]
    bench.run(*selection, "--timeout", "7", "--engine", "lazy", "--extra=-D 'A=b c'")
    [call] = bench.calls()
    assert call["cores"] == 1
    assert call["arguments"][:4] == ["--timeout", "7", "--jobs", "1"]
    assert call["arguments"][-7:] == [
        *("--data-model", "ILP32", str(bench.root / "tasks/a/wanted.c")),
        *("--engine", "lazy", "-D", "A=b c"),
    ]


def test_counts_and_ends_the_whole_process_tree(bench):
    bench.task("a/burn", "burn 0.2")
    bench.task("a/hold", "hold 60")
    bench.run("-o", "run.jsonl")
    assert bench.results()["a/burn"]["cpu_seconds"] >= 0.2
    assert bench.results()["a/hold"]["megabytes"] >= 120
    assert bench.living_children() == []


@pytest.mark.parametrize(
    ("mock", "limit", "reason"),
    [
        ("hang", "--timeout=1", "timeout"),
        ("burn 1.05", "--timeout=1", "timeout"),
        ("hold 60", "--memory=100", "out of memory"),
    ],
)
def test_enforces_limits(bench, mock, limit, reason):
    bench.task("a/greedy", mock)
    assert f"UNKNOWN ({reason})" in bench.run(limit)
    assert bench.living_children() == []


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_resumes_after_an_interruption(bench, how):
    bench.task("a/first", "say TRUE")
    bench.task("a/second", "hang")
    arguments = ["tasks", "--cardinal", bench.verifier, "-j1", "-o", "run.jsonl"]
    with bench.start("run.py", *arguments) as runner:
        wait_until(lambda: bench.living_children() and bench.results())
        assert "another run" in bench.run("-o", "run.jsonl", status=2)
        runner.send_signal(how)
        assert "Traceback" not in runner.communicate()[1]
    assert bench.living_children() == []

    with (bench.root / "run.jsonl").open("a") as file:
        file.write('{"task": "a/sec')
    bench.task("a/second", "say TRUE")
    assert "2 of 2 solved" in bench.run("-o", "run.jsonl")
    assert len(bench.calls()) == 3
    assert len(bench.results()) == 2


def test_runs_a_changed_task_again(bench):
    bench.task("a/one", "say UNKNOWN (timeout)")
    bench.run("-o", "run.jsonl")
    bench.task("a/one", "say TRUE")
    assert "1 of 1 solved" in bench.run("-o", "run.jsonl")
    assert "1 of 1 solved" in bench.script("run.py", "report", "run.jsonl")


def test_refuses_to_mix_settings(bench):
    bench.task("a/one", "say TRUE")
    bench.run("-o", "run.jsonl")
    before = (bench.root / "run.jsonl").read_bytes()
    assert "timeout 30 against 5" in bench.run("-orun.jsonl", "--timeout=5", status=2)
    assert "lazy" in bench.run("-orun.jsonl", "--engine=lazy", status=2)
    bench.tool("cardinal", "echo VERDICT: TRUE")
    assert "verifier_sha256" in bench.run("-orun.jsonl", status=2)
    assert (bench.root / "run.jsonl").read_bytes() == before

    bench.run("-o", "other.jsonl")
    error = bench.script("run.py", "report", "run.jsonl", "other.jsonl", status=2)
    assert "differ in settings" in error


HEADER = '{"format": "cardinal-benchmark-results", "version": %d, "settings": {}}\n'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("my notes", "file: not a results file"),
        ("[1]\n", "file: not a results file"),
        (HEADER % 2, "file: has format version 2"),
        (HEADER % 1 + '{"task": 1}\n', "file:2: damaged result"),
    ],
)
def test_leaves_a_foreign_file_alone(bench, content, message):
    bench.task("a/one", "say TRUE")
    (bench.root / "file").write_text(content)
    assert message in bench.run("-o", "file", status=2)
    assert (bench.root / "file").read_text() == content


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("--cardinal=missing", "missing: no such program"),
        ("--filter=nothing", "no task fits"),
        ("--filter=(", "missing )"),
        ("--timeout=0", "not a positive integer"),
        ("--shard=3/2", "is not I/N"),
        ("--results=no/such/folder", "no/such/folder"),
    ],
)
def test_explains_bad_options(bench, argument, message):
    bench.task("a/one", "say TRUE")
    assert message in bench.run(argument, status=2)


def test_compares_and_plots_two_runs(bench):
    for name in ("kept", "lost", "gained"):
        bench.task(f"a/{name}", "")
    for unsolved, file in (("gained", "old.jsonl"), ("lost", "_$new<.jsonl")):
        bench.tool(
            "cardinal",
            f'case "$*" in *{unsolved}.c) echo "VERDICT: UNKNOWN (hard)"; exit 20;; '
            "esac; echo VERDICT: TRUE",
        )
        bench.run("-o", file)
    output = bench.script("run.py", "compare", "old.jsonl", file)
    places = [output.index(text) for text in ("Lost", "a/lost", "Gained", "a/gained")]
    assert places == sorted(places)
    assert "a/kept" not in output
    assert "the 1 that both solve" in output

    bench.script("run.py", "plot", "old.jsonl", file, "-o", "plot.svg")
    texts = list(ElementTree.parse(bench.root / "plot.svg").getroot().itertext())
    assert "old: 2 of 3, 0 wrong" in texts
    assert "_$new<: 2 of 3, 0 wrong" in texts
    assert "must end in" in bench.script("run.py", "plot", file, "-o", file, status=2)


def test_shards_cover_the_suite_once(bench):
    for number in range(5):
        bench.task(f"a/{number}", "say TRUE")
    for index in "12":
        bench.run("--shard", f"{index}/2", "-o", index)
    output = bench.script("run.py", "report", "1", "2", "-o", "run.jsonl")
    assert "5 of 5 solved" in output
    assert len(bench.results()) == len(bench.calls()) == 5


def test_slurm_resumes_when_a_shard_was_lost(bench):
    for number in range(4):
        bench.task(f"a/{number}", "say TRUE")
    sbatch = """echo "$@" > submitted; cat > job; echo 42
        for i in %s; do SLURM_ARRAY_TASK_ID=$i sh job; done"""
    command = ["run.py", "slurm", "tasks", "--cardinal", bench.verifier, "--shards=2"]
    command += ["-o", "run.jsonl", "--sample=3", "--engine=lazy", "--sbatch=-p short"]

    bench.tool("sbatch", "cat > job; exit 1")
    assert "did not accept" in bench.script(*command, status=2)
    bench.tool("sbatch", sbatch % "1")
    assert "1 of 3 tasks have no result" in bench.script(*command, status=2)
    bench.tool("sbatch", sbatch % "1 2")
    assert "3 of 3 solved" in bench.script(*command)
    assert [call["arguments"][-1] for call in bench.calls()] == ["lazy"] * 3
    assert len(bench.results()) == 3
    submitted = (bench.root / "submitted").read_text()
    assert "--array=1-2" in submitted
    assert "-p short" in submitted
