"""Runs jobs on all cores."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from operator import call

from cyclo_cad.errors import InputError

Make = Callable[[], dict[str, bytes]]
Runner = Callable[[Sequence[Make]], Iterable[dict[str, bytes]]]

MAX_WORKERS = 61  # Windows allows no more
_JOBS_FOR_A_WORKER = 8  # fewer do not repay loading the kernel once more


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def runner(cores: int, jobs: int) -> Generator[Runner]:
    """Yield a function that runs jobs and gives their results in order."""
    count = min(cores, MAX_WORKERS, jobs // _JOBS_FOR_A_WORKER)
    if count < 2:
        yield lambda makes: map(call, makes)
        return
    # Forking would copy whatever threads and kernel state the caller has.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)

    def run(makes: Sequence[Make]) -> Iterator[dict[str, bytes]]:
        with _interrupts_blocked():
            return pool.map(call, makes)

    try:
        yield run
    except BrokenProcessPool:
        raise InputError(
            "a worker process died, perhaps for lack of memory. Run again with fewer --jobs; the build will go on."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_blocked() -> Generator[None]:
    """Workers started here inherit the block, so Ctrl-C during their start-up prints no traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
