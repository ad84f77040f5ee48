"""Runs a command under limits, and measures its whole process tree (Linux)."""

import ctypes
import os
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from .cli import MEGABYTE

PR_SET_PDEATHSIG = 1
PR_SET_CHILD_SUBREAPER = 36
SAMPLE_SECONDS = 0.05
KEPT_OUTPUT_BYTES = 1 << 20


@dataclass(frozen=True)
class Limits:
    cpu_seconds: float
    wall_seconds: float
    megabytes: float


@dataclass(frozen=True)
class Measurement:
    # Negative for a signal.
    exit_code: int
    stdout: str
    stderr: str
    cpu_seconds: float
    wall_seconds: float
    megabytes: float
    # "timeout" or "out of memory", even if the command ended by itself.
    exceeded: str | None


def prctl(option: int, value: int) -> None:
    ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _process_ids() -> set[int]:
    return {int(name) for name in os.listdir("/proc") if name.isdigit()}


def _stat(pid: int) -> list[bytes]:
    """The fields after the command name: state, parent, ... (see proc(5))."""
    return Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()


class _Tree:
    """The descendants that this process gains from now on.

    As a subreaper it inherits orphans, so none can leave the tree by changing
    its session or outliving its parent.
    """

    def __init__(self) -> None:
        prctl(PR_SET_CHILD_SUBREAPER, 1)
        self._seen = _process_ids()
        self._members: set[int] = set()

    def members(self) -> set[int]:
        alive = _process_ids()
        parents = {}
        for pid in alive - self._seen:
            with suppress(OSError, IndexError):
                parents[pid] = int(_stat(pid)[1])
        self._seen = alive
        while joined := {
            pid
            for pid, parent in parents.items()
            if pid not in self._members
            and (parent == os.getpid() or parent in self._members)
        }:
            self._members |= joined
        self._members &= alive
        return self._members

    def sample(self) -> tuple[float, float]:
        """CPU seconds so far, and resident megabytes now.

        The processes map the same libraries, so file pages count only once.
        """
        ticks = private = shared = 0
        for pid in sorted(self.members()):
            with suppress(OSError, IndexError):
                ticks += sum(map(int, _stat(pid)[11:15]))
                pages = Path(f"/proc/{pid}/statm").read_bytes().split()
                private += int(pages[1]) - int(pages[2])
                shared = max(shared, int(pages[2]))
        size = (private + shared) * os.sysconf("SC_PAGE_SIZE")
        return ticks / os.sysconf("SC_CLK_TCK"), size / MEGABYTE

    def end(self, root: int) -> tuple[int, float, float]:
        """Kills and reaps all: root's exit code, CPU seconds, largest megabytes."""
        exit_code, cpu, kibibytes = 0, 0.0, 0
        while members := self.members():
            for pid in members:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            for pid in members:
                # A grandchild becomes ours once its parent has gone.
                with suppress(ChildProcessError):
                    _, status, usage = os.wait4(pid, 0)
                    cpu += usage.ru_utime + usage.ru_stime
                    kibibytes = max(kibibytes, usage.ru_maxrss)
                    if pid == root:
                        exit_code = os.waitstatus_to_exitcode(status)
        return exit_code, cpu, kibibytes * 1024 / MEGABYTE


def _exceeded(limits: Limits, cpu: float, wall: float, megabytes: float) -> str | None:
    if megabytes > limits.megabytes:
        return "out of memory"
    return "timeout" if cpu > limits.cpu_seconds or wall > limits.wall_seconds else None


def _watch(root: int, tree: _Tree, limits: Limits, start: float) -> float:
    """Waits until root ends or a limit is passed. Returns the peak megabytes."""
    peak = 0.0
    with os.fdopen(os.pidfd_open(root)) as ended:
        while not select.select([ended], [], [], SAMPLE_SECONDS)[0]:
            cpu, megabytes = tree.sample()
            peak = max(peak, megabytes)
            if _exceeded(limits, cpu, time.monotonic() - start, peak):
                break
    return peak


def _tail(file: IO[bytes]) -> str:
    file.seek(max(0, file.seek(0, os.SEEK_END) - KEPT_OUTPUT_BYTES))
    return file.read().decode(errors="replace")


def measure(
    command: Sequence[str | Path],
    limits: Limits,
    environment: Mapping[str, str] | None = None,
) -> Measurement:
    """Runs the command, with these additions to the environment, to its end.

    Nothing that it started is left running. No other thread may start a
    process meanwhile: use harness.pool to run several commands at a time.
    """
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        tree = _Tree()
        start = time.monotonic()
        root = 0
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                env={**os.environ, **(environment or {})},
                start_new_session=True,
            )
            root = process.pid
            peak = _watch(root, tree, limits, start)
            wall = time.monotonic() - start
        finally:
            exit_code, cpu, largest = tree.end(root)
        process.returncode = exit_code
        peak = max(peak, largest)
        exceeded = _exceeded(limits, cpu, wall, peak)
        return Measurement(
            exit_code, _tail(stdout), _tail(stderr), cpu, wall, peak, exceeded
        )
