"""The reader of task definitions, and the examples that it reads."""

import re

import pytest
from harness.cli import BENCHMARKS, UsageError
from harness.tasks import find_tasks

DEFINITION = """\
format_version: '2.1'
input_files: ['*.c']
properties:
  - property_file: unreach-call.prp
    expected_verdict: false
  - property_file: termination.prp
    expected_verdict: true
  - property_file: no-overflow.prp
options:
  data_model: ILP32
"""


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "[suite]"
    folder.mkdir()
    for name in ("a.c", "b.c", "unreach-call.prp"):
        (folder / name).touch()
    return folder


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reads_the_labelled_properties_that_cardinal_checks(folder, encoding):
    (folder / "t.yml").write_text(DEFINITION, encoding, newline="\r\n")
    [task] = find_tasks([folder, folder / "t.yml"])
    assert (task.name, task.label, task.data_model) == ("[suite]/t", "FALSE", "ILP32")
    assert task.inputs == (folder / "a.c", folder / "b.c")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("']", "", "not valid YAML"),
        ("format_version", "version", "not a task definition"),
        ("2.1", "1.0", "format_version must be"),
        ("*.c", "gone.c", "no file matches 'gone.c'"),
        ("['*.c']", "[]", "'input_files' must name a file"),
        ("false", "maybe", "expected_verdict must be"),
        ("ILP32", "LP128", "options.data_model must be"),
        ("- property_file: no-", "- no-", "'properties' must be"),
    ],
)
def test_names_the_file_and_the_fault(folder, old, new, message):
    (folder / "t.yml").write_text(DEFINITION.replace(old, new))
    with pytest.raises(UsageError, match=re.escape(f"t.yml: {message}")):
        find_tasks([folder])


def test_refuses_two_tasks_of_one_name(bench):
    paths = [bench.task(f"{top}/a/same", "say TRUE") for top in ("x", "y")]
    with pytest.raises(UsageError, match="also defined in"):
        find_tasks(paths)


def test_every_example_has_a_definition():
    examples = BENCHMARKS / "examples"
    inputs = {file for task in find_tasks([examples]) for file in task.inputs}
    assert inputs == set(examples.glob("*.c"))
