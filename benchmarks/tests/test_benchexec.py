"""The tool-info module and the benchmark definitions, under the real BenchExec."""

import shutil
import subprocess
import sys
from xml.etree import ElementTree

from benchexec.tools.template import BaseTool2
from svcomp.cardinal import Tool

# Containers and limits need kernel features that a test machine may lack.
UNCONFINED = ["--no-container", "--timelimit=-1", "--memorylimit=-1", "--limitCores=-1"]


def benchexec(bench, definition, *arguments):
    """The columns of every run, by the name of its task."""
    command = [sys.executable, "-m", "benchexec.benchexec", definition, *UNCONFINED]
    command += ["--tool-directory", bench.root, "--no-compress-results", *arguments]
    subprocess.run(command, cwd=bench.root, env=bench.environment, check=True)
    runs = {}
    for file in (bench.root / "results").glob("*.xml"):
        results = ElementTree.parse(file).getroot()
        assert (results.get("tool"), results.get("version")) == ("Cardinal", "1.2.3")
        for run in results.iter("run"):
            name = run.get("name").rpartition("/")[2].removesuffix(".yml")
            runs[name] = {column.get("title"): column.get("value") for column in run}
    return runs


def test_benchexec_reads_every_kind_of_answer(bench):
    bench.task("array-a/proved", "say TRUE")
    bench.task("array-a/open", "say UNKNOWN (too hard)")
    bench.task("array-a/lie", "lie")
    bench.task("array-a/free", "say FALSE(valid-free)", "valid-free", "valid-memsafety")
    bench.task("array-a/sum", "say FALSE(no-overflow)", "true", "no-overflow")
    (bench.root / "tasks/properties").symlink_to(bench.benchmarks / "properties")
    (bench.root / "sv-benchmarks").mkdir()
    (bench.root / "sv-benchmarks/c").symlink_to(bench.root / "tasks")
    runs = benchexec(
        bench, shutil.copy(bench.benchmarks / "svcomp/arrays.xml", bench.root)
    )
    assert {name: (run["status"], run["category"]) for name, run in runs.items()} == {
        "proved": ("true", "correct"),
        "open": ("unknown", "unknown"),
        "lie": ("ERROR (10)", "error"),
        "free": ("false(valid-free)", "correct"),
        "sum": ("false(no-overflow)", "wrong"),
    }
    assert runs["open"]["reason"] == "too hard"


def test_the_examples_definition_finds_its_tasks(bench):
    definition = bench.benchmarks / "svcomp/examples.xml"
    runs = benchexec(bench, definition, "--rundefinition=no-overflow")
    assert runs["copy"]["category"] == "correct"
    assert runs["average-overflows"]["category"] == "wrong"


def test_limits_are_passed_on_unless_the_options_set_them():
    options = {"language": "C", "data_model": "ILP32"}
    task = BaseTool2.Task.with_files(["a.c"], property_file="p.prp", options=options)
    limits = BaseTool2.ResourceLimits(900, 960, memory=2**30, cpu_cores=4)
    assert Tool().cmdline("cardinal", ["--jobs=1"], task, limits) == [
        *("cardinal", "--property", "p.prp", "--data-model", "ILP32"),
        *("--timeout", "900", "--memory-limit", "1024", "a.c", "--jobs=1"),
    ]


def test_a_cpu_limit_is_shared_among_the_jobs():
    task = BaseTool2.Task.with_files(["a.c"])

    def timeout(options, **limits):
        command = Tool().cmdline("c", options, task, BaseTool2.ResourceLimits(**limits))
        return command[command.index("--timeout") + 1]

    assert timeout([], cputime=900, walltime=960, cpu_cores=4) == "225"
    assert timeout(["--jobs", "2"], cputime=15, cpu_cores=4) == "7.5"
    assert timeout([], cputime=900, walltime=60) == "60"
    assert timeout([], cputime=900) == "900"
    assert timeout([], walltime=30, cpu_cores=4) == "30"


def test_the_program_files_hold_the_header_that_the_tool_looks_for(bench):
    (bench.root / "share/cardinal/include").mkdir(parents=True)
    files = Tool().program_files(str(bench.verifier))
    assert "share" in [file.rpartition("/")[2] for file in files]
