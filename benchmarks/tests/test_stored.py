"""Results that an earlier release wrote still open. They are never edited."""

from pathlib import Path

from harness.results import read_run

STORED = Path(__file__).with_name("stored")


def test_reads_each_field_of_version_1():
    run = read_run(STORED / "run.v1.jsonl")
    assert (run.settings["timeout"], run.settings["memory"]) == (30, 4000)
    assert len(run.results) == 4
    result = run.results["valid-memsafety", "tasks/copy-past-end"]
    assert result.expected == result.verdict == "FALSE(valid-deref)"
    assert (result.status, result.reason) == ("false", "")
    assert (result.cpu_seconds, result.wall_seconds) == (0.0794, 0.1625)
    assert (result.megabytes, result.task_digest) == (94.3, "035be09512ed0e3a")


def test_compares_runs_of_version_1(bench):
    file = STORED / "run.v1.jsonl"
    assert "the 4 that both solve" in bench.script("run.py", "compare", file, file)
