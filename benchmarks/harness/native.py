"""Builds a task with sanitizers and runs it on generated inputs.

A run stops at its first undefined behaviour, so a violation that it reports
is one under Cardinal's semantics too. Nothing here shares code with Cardinal.
"""

import argparse
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .cli import UsageError, find_program
from .measure import Limits, measure
from .tasks import VIOLATIONS, Task
from .verifier import failure_of

RUNTIME = Path(__file__).with_name("native_runtime.c")
LIMITS = Limits(cpu_seconds=30, wall_seconds=120, megabytes=4000)
MODEL_FLAGS = {"ILP32": "-m32", "LP64": "-m64"}
# Older C, which clang 16 and later refuse by default.
LENIENT_FLAGS = [
    "-w",
    "-Wno-error=int-conversion",
    "-Wno-error=implicit-int",
    "-Wno-error=implicit-function-declaration",
    "-Wno-error=incompatible-function-pointer-types",
]
SANITIZERS = "address,signed-integer-overflow,shift,integer-divide-by-zero,vla-bound"
# Linking would otherwise take most of the time.
QUICK_LINK_FLAGS = ["-shared-libsan", "-frtlib-add-rpath"]
QUICK_LINK_FLAGS += ["-fuse-ld=gold"] if shutil.which("ld.gold") else []
# The runtime's definitions must win over the task's own.
PRELUDE = "#pragma weak reach_error\n#pragma weak __VERIFIER_error\n"
REPORTS = {
    "valid-deref": r"AddressSanitizer: (\S+-buffer-(over|under)flow|\S+-use-after-)",
    "valid-free": r"AddressSanitizer: attempting (double-)?free",
    "valid-memtrack": r"LeakSanitizer: detected memory leaks",
    "no-overflow": r"runtime error: (signed integer overflow|negation of|division of)",
}


def add_compiler_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--clang", default="clang-19", metavar="PATH", help="default: clang-19"
    )


def _reports(task: Task) -> dict[str, str]:
    """The pattern by which each violation shows on standard error."""
    named = re.search(r"call\s*\(\s*(\w+)", task.property_file.read_text())
    return REPORTS | ({"unreach-call": rf"native: call {named[1]}\n"} if named else {})


@dataclass(frozen=True)
class Native:
    clang: str
    folder: Path
    # Where Debian keeps the sanitizer runtimes; -frtlib-add-rpath misses it.
    libraries: Path

    def compile(self, model: str, arguments: Sequence[str | Path]) -> str | None:
        run = measure([self.clang, MODEL_FLAGS[model], *arguments], LIMITS)
        return failure_of(run) if run.exit_code else None

    def _build(self, task: Task, program: Path, headers: Path | None) -> str | None:
        # Under valid-memsafety, AddressSanitizer decides what is out of bounds.
        bounds = "" if task.property_name == "valid-memsafety" else ",array-bounds"
        flags: list[str | Path] = [*LENIENT_FLAGS, f"-fsanitize={SANITIZERS}{bounds}"]
        flags += ["-fno-sanitize-recover=all", "-ftrivial-auto-var-init=pattern"]
        # Without this, the bounds of an array of length 0 are not checked.
        flags += ["-fstrict-flex-arrays=3"]
        flags += [*QUICK_LINK_FLAGS, f"-Wl,-rpath,{self.libraries}", "-o", program]
        flags += ["-include", self.folder / "prelude.h"]
        if headers:
            flags += ["-iquote", headers]
        runtime = self.folder / f"{task.data_model}.o"
        return self.compile(task.data_model, [*flags, runtime, "-x", "c", *task.inputs])

    def violations(
        self, task: Task, runs: int, leaks: bool, headers: Path | None = None
    ) -> list[str] | None:
        """How the runs violate the task's property. None if it does not build."""
        environment = {
            "NATIVE_RUNS": str(runs),
            "ASAN_OPTIONS": f"detect_leaks={int(leaks)}:symbolize=0:print_legend=0:"
            "max_allocation_size_mb=256",
            # A dead frame may still hold the pointer that was lost.
            "LSAN_OPTIONS": "use_stacks=0:use_registers=0",
            "UBSAN_OPTIONS": "symbolize=0",
        }
        with tempfile.TemporaryDirectory(dir=self.folder) as folder:
            program = Path(folder, "program")
            if self._build(task, program, headers):
                return None
            run = measure([program], LIMITS, environment)
        if "native: run" not in run.stderr:
            raise UsageError(f"{task.name} does not start: {failure_of(run)}")
        return [
            kind
            for kind, pattern in _reports(task).items()
            if kind in VIOLATIONS[task.property_name] and re.search(pattern, run.stderr)
        ]


@contextmanager
def native_runner(clang: str, tasks: Iterable[Task]) -> Iterator[Native]:
    """Builds the runtime once, for the data models of these tasks."""
    clang = find_program(clang, "--clang")
    resources = Path(measure([clang, "-print-resource-dir"], LIMITS).stdout.strip())
    with tempfile.TemporaryDirectory(prefix="cardinal-native-") as folder:
        native = Native(clang, Path(folder), resources / "lib" / "linux")
        (native.folder / "prelude.h").write_text(PRELUDE)
        for model in sorted({task.data_model for task in tasks}):
            output = native.folder / f"{model}.o"
            if error := native.compile(model, ["-O1", "-c", RUNTIME, "-o", output]):
                raise UsageError(f"{RUNTIME}: does not build for {model}: {error}")
        yield native
