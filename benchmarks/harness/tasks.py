"""Reads SV-COMP task definitions (formats 2.0 and 2.1) and selects among them."""

import argparse
import glob
import hashlib
import random
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from .cli import UsageError, positive_int

# Each property that Cardinal checks, with the violations that refute it.
VIOLATIONS = {
    "unreach-call": ("unreach-call",),
    "valid-memsafety": ("valid-deref", "valid-free", "valid-memtrack"),
    "valid-memcleanup": ("valid-memcleanup",),
    "no-overflow": ("no-overflow",),
}


@dataclass(frozen=True)
class Task:
    """One program with one property and its expected verdict."""

    definition: Path
    inputs: tuple[Path, ...]
    property_file: Path
    expected: bool
    subproperty: str | None
    data_model: str

    @property
    def name(self) -> str:
        return f"{self.definition.parent.name}/{self.definition.stem}"

    @property
    def property_name(self) -> str:
        return self.property_file.stem

    @property
    def label(self) -> str:
        """The expected verdict, spelled as the verifier would."""
        if self.expected:
            return "TRUE"
        return f"FALSE({self.subproperty})" if self.subproperty else "FALSE"

    def accepts(self, verdict: str) -> bool:
        """Whether a TRUE or FALSE(violation) is the right answer."""
        if self.expected or self.subproperty:
            return verdict == self.label
        return verdict in [f"FALSE({v})" for v in VIOLATIONS[self.property_name]]

    def digest(self) -> str:
        """Changes when the program, the property or the label does."""
        files = (self.definition, self.property_file, *self.inputs)
        return hashlib.sha256(b"".join(f.read_bytes() for f in files)).hexdigest()[:16]


def _matching_files(definition: Path, patterns: object, key: str) -> list[Path]:
    files: list[Path] = []
    for pattern in patterns if isinstance(patterns, list) and patterns else [patterns]:
        if not isinstance(pattern, str):
            raise UsageError(f"{definition}: '{key}' must name a file")
        matches = sorted(glob.glob(pattern, root_dir=definition.parent))
        if not matches:
            raise UsageError(f"{definition}: no file matches '{pattern}' in '{key}'")
        files += [(definition.parent / match).resolve() for match in matches]
    return files


def _load(definition: Path) -> dict[str, Any]:
    try:
        loader = yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader
        content = yaml.load(definition.read_bytes(), loader)
    except yaml.YAMLError as error:
        raise UsageError(f"{definition}: not valid YAML: {error}") from error
    if not isinstance(content, dict) or "format_version" not in content:
        raise UsageError(f"{definition}: not a task definition (no format_version)")
    if str(content["format_version"]) not in ("2.0", "2.1"):
        raise UsageError(f"{definition}: format_version must be 2.0 or 2.1")
    return content


def read_definition(definition: Path) -> list[Task]:
    """One task for each property that Cardinal checks and that has a label."""
    content = _load(definition)
    options = content.get("options") or {}
    model = options.get("data_model", "LP64") if isinstance(options, dict) else None
    if model not in ("ILP32", "LP64"):
        raise UsageError(f"{definition}: options.data_model must be ILP32 or LP64")
    entries = content.get("properties") or []
    if not isinstance(entries, list) or not all(isinstance(e, dict) for e in entries):
        raise UsageError(f"{definition}: 'properties' must be a list of mappings")
    inputs = _matching_files(definition, content.get("input_files"), "input_files")

    tasks = []
    for entry in entries:
        name, expected = entry.get("property_file"), entry.get("expected_verdict")
        if expected is None or Path(str(name)).stem not in VIOLATIONS:
            continue
        if not isinstance(expected, bool):
            raise UsageError(f"{definition}: expected_verdict must be true or false")
        file = _matching_files(definition, name, "property_file")[0]
        subproperty = entry.get("subproperty")
        tasks.append(
            Task(definition, tuple(inputs), file, expected, subproperty, model)
        )
    return tasks


def find_tasks(paths: Iterable[Path], property_name: str | None = None) -> list[Task]:
    """The tasks in these definitions and below these folders, in name order."""
    definitions: set[Path] = set()
    for path in paths:
        if not path.exists():
            raise UsageError(f"{path}: no such file or folder")
        found = [*path.rglob("*.yml")] if path.is_dir() else [path]
        if not found:
            raise UsageError(f"{path}: holds no task definition (*.yml)")
        definitions.update(file.resolve() for file in found)

    tasks: dict[tuple[str, str], Task] = {}
    for definition in sorted(definitions):
        for task in read_definition(definition):
            if property_name not in (None, task.property_name):
                continue
            first = tasks.setdefault((task.property_name, task.name), task)
            if first is not task:
                raise UsageError(
                    f"{definition}: {task.name} ({task.property_name}) is also "
                    f"defined in {first.definition}; run the two separately"
                )
    return [tasks[key] for key in sorted(tasks)]


def _pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"'{text}': {error}") from error


def add_selection_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("which tasks")
    group.add_argument(
        "paths",
        nargs="+",
        type=Path,
        metavar="PATH",
        help="task definitions, or folders to search for them",
    )
    group.add_argument(
        "-p",
        "--property",
        type=lambda text: Path(text).stem,
        choices=list(VIOLATIONS),
        help="by name or as a .prp file (default: each task's own properties)",
    )
    group.add_argument(
        "-k",
        "--filter",
        type=_pattern,
        metavar="REGEX",
        help="only tasks whose FOLDER/NAME contains a match",
    )
    group.add_argument(
        "--expected", choices=["true", "false"], help="only tasks with this label"
    )
    group.add_argument(
        "--sample", type=positive_int, metavar="N", help="only N tasks, drawn at random"
    )
    group.add_argument(
        "--seed", type=int, default=0, help="for random choices (default: 0)"
    )


def _sample(tasks: Sequence[Task], count: int, seed: int) -> list[Task]:
    chosen = random.Random(seed).sample(range(len(tasks)), min(count, len(tasks)))
    return [tasks[index] for index in sorted(chosen)]


def select_tasks(options: argparse.Namespace) -> list[Task]:
    """The tasks that the options of add_selection_options name."""
    tasks = find_tasks(options.paths, options.property)
    if options.filter:
        tasks = [task for task in tasks if options.filter.search(task.name)]
    if options.expected:
        tasks = [t for t in tasks if t.expected == (options.expected == "true")]
    if not tasks:
        raise UsageError("no task fits the property and the filters")
    return _sample(tasks, options.sample, options.seed) if options.sample else tasks
