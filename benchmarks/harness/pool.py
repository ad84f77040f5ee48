"""Runs jobs in worker processes, each held to one core, and shows progress."""

import ctypes
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from multiprocessing.sharedctypes import Synchronized
from typing import TypeVar

from .measure import PR_SET_PDEATHSIG, prctl

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def _leave(*_: object) -> None:
    # Unwinding lets a measurement end its processes; a second signal must not
    # cut that short.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit(1)


def _run_job(job: Callable[[Item], Outcome], item: Item) -> Outcome:
    # Only a busy worker has a handler. An idle one could enter the pool's lock
    # just after the signal, never run the handler, and wait for ever.
    signal.signal(signal.SIGTERM, _leave)
    try:
        return job(item)
    finally:
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})


def _start_worker(cores: list[int], started: "Synchronized[int]") -> None:
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
    with started.get_lock():
        os.sched_setaffinity(0, {cores[started.value % len(cores)]})
        started.value += 1


@contextmanager
def in_parallel(
    job: Callable[[Item], Outcome], items: Sequence[Item], workers: int
) -> Iterator[Iterator[Outcome]]:
    """The outcomes as they arrive. Leaving the block stops what still runs."""
    # The scheduler put this process on a free core if there was one. Starting
    # there keeps two small runs on one machine out of each other's way.
    here = ctypes.CDLL(None).sched_getcpu()
    cores = sorted(os.sched_getaffinity(0), key=lambda core: (core < here, core))
    context = multiprocessing.get_context("fork")
    count = max(1, min(workers, len(items)))
    with context.Pool(count, _start_worker, (cores, context.Value("i", 0))) as pool:
        yield pool.imap_unordered(partial(_run_job, job), items)


class Progress:
    """One live line on a terminal; elsewhere a line for each tenth of the work."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._start = time.monotonic()
        self._erase = "\r\033[K" if sys.stderr.isatty() else ""

    def say(self, message: str) -> None:
        print(self._erase + message, file=sys.stderr, flush=True)

    def advance(self, status: str = "") -> None:
        self._done += 1
        done, total = self._done, self._total
        elapsed = time.monotonic() - self._start
        left = elapsed / done * (total - done)
        line = f"[{done}/{total}] {elapsed:.0f} s, about {left:.0f} s left  {status}"
        if self._erase and done < total:
            print(self._erase + line, end="", file=sys.stderr, flush=True)
        elif done == total or done % max(10, total // 10) == 0:
            self.say(line.rstrip())


def map_with_progress(
    job: Callable[[Item], Outcome], items: Sequence[Item], workers: int
) -> list[Outcome]:
    """All outcomes, in the order in which they arrived."""
    progress = Progress(len(items))
    collected = []
    with in_parallel(job, items, workers) as outcomes:
        for outcome in outcomes:
            collected.append(outcome)
            progress.advance()
    return collected
