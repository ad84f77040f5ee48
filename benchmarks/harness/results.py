"""Results files: JSON Lines, a header with the settings and then a line a task."""

import fcntl
import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from .cli import UsageError
from .tasks import Task
from .verifier import Answer, Verifier

FORMAT = "cardinal-benchmark-results"
VERSION = 1
SCORES = {"true": 2, "false": 1, "wrong true": -32, "wrong false": -16}

Settings = dict[str, Any]
Key = tuple[str, str]


@dataclass(frozen=True)
class Result:
    task: str
    property_name: str
    task_digest: str
    expected: str
    verdict: str
    # A key of SCORES, "unknown" or "error".
    status: str
    reason: str
    cpu_seconds: float
    wall_seconds: float
    megabytes: float

    @classmethod
    def of(cls, task: Task, answer: Answer) -> "Result":
        status = answer.verdict.partition("(")[0].lower()
        if answer.decided and not task.accepts(answer.verdict):
            status = f"wrong {status}"
        return cls(
            task.name,
            task.property_name,
            task.digest(),
            task.label,
            answer.verdict,
            status,
            answer.reason,
            round(answer.run.cpu_seconds, 4),
            round(answer.run.wall_seconds, 4),
            round(answer.run.megabytes, 1),
        )

    @property
    def key(self) -> Key:
        return self.property_name, self.task

    @property
    def folder(self) -> str:
        return self.task.partition("/")[0]

    @property
    def solved(self) -> bool:
        return self.status in ("true", "false")

    @property
    def wrong(self) -> bool:
        return self.status.startswith("wrong")

    @property
    def score(self) -> int:
        return SCORES.get(self.status, 0)


@dataclass
class Run:
    settings: Settings
    results: dict[Key, Result]

    def in_order(self) -> list[Result]:
        return [self.results[key] for key in sorted(self.results)]

    def result_for(self, task: Task) -> Result | None:
        """None also if the task has changed since."""
        result = self.results.get((task.property_name, task.name))
        return result if result and result.task_digest == task.digest() else None


def settings_of(verifier: Verifier) -> Settings:
    """All that must be equal for two results to stand in one table."""
    digest = hashlib.sha256(Path(verifier.program).read_bytes()).hexdigest()
    return {
        "verifier_sha256": digest[:16],
        "arguments": list(verifier.arguments),
        "timeout": verifier.timeout,
        "memory": verifier.megabytes,
    }


def differences(old: Settings, new: Settings) -> str:
    return "; ".join(
        f"{name} {old.get(name)} against {new.get(name)}"
        for name in sorted(old.keys() | new.keys())
        if old.get(name) != new.get(name)
    )


def _line(record: dict[str, Any]) -> bytes:
    return json.dumps(record).encode() + b"\n"


def _parse_header(path: Path, line: bytes) -> Settings:
    try:
        header = json.loads(line)
        known, version = header["format"] == FORMAT, header["version"]
        settings = dict(header["settings"]) if version == VERSION else {}
    except (ValueError, KeyError, TypeError):
        known = False
    if not known:
        raise UsageError(f"{path}: not a results file")
    if version != VERSION:
        raise UsageError(f"{path}: has format version {version}, not {VERSION}")
    return settings


def _parse_result(line: bytes) -> Result:
    result = Result(**json.loads(line))
    for field in fields(Result):
        kinds = (int, float) if field.type is float else (str,)
        if not isinstance(getattr(result, field.name), kinds):
            raise TypeError(field.name)
    return result


def read_run(path: Path) -> Run:
    """A task's last line holds. A line cut short by an interruption is ignored."""
    lines = path.read_bytes().split(b"\n")[:-1]
    run = Run(_parse_header(path, lines[0] if lines else b""), {})
    for number, line in enumerate(lines[1:], start=2):
        try:
            result = _parse_result(line)
        except (ValueError, TypeError) as error:
            raise UsageError(f"{path}:{number}: damaged result") from error
        run.results[result.key] = result
    return run


@contextmanager
def resume(
    path: Path | None, settings: Settings
) -> Iterator[tuple[Run, Callable[[Result], None]]]:
    """The run so far, and a function that adds a result to it and to the file."""
    run = Run(settings, {})
    if path is None:
        yield run, lambda result: run.results.update({result.key: result})
        return

    with path.open("ab", buffering=0) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise UsageError(f"{path}: another run is writing to it") from error
        if file.tell() == 0:
            header = {"format": FORMAT, "version": VERSION, "settings": settings}
            file.write(_line(header))
        run = read_run(path)
        if changed := differences(run.settings, settings):
            raise UsageError(
                f"{path}: was made with other settings ({changed}); "
                "name another file or delete this one"
            )
        file.truncate(path.read_bytes().rindex(b"\n") + 1)

        def add(result: Result) -> None:
            file.write(_line(asdict(result)))
            run.results[result.key] = result

        yield run, add


def merge(paths: Sequence[Path]) -> Run:
    """The union of runs with equal settings."""
    merged = read_run(paths[0])
    for path in paths[1:]:
        run = read_run(path)
        if changed := differences(merged.settings, run.settings):
            raise UsageError(f"{paths[0]} and {path} differ in settings ({changed})")
        for key, result in run.results.items():
            if merged.results.setdefault(key, result) != result:
                raise UsageError(f"{path}: a second result for {result.task}")
    return merged


def save(path: Path, settings: Settings, results: Iterable[Result]) -> None:
    """Adds to the file those results that it does not hold yet."""
    with resume(path, settings) as (run, add):
        for result in results:
            if run.results.get(result.key) != result:
                add(result)
