"""Marking many programs, on all cores once the work has proved worth starting them for."""

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from time import monotonic

from vmtui.grading.verdicts import Marks

_WORTH_SHARING_SECONDS = 0.5


def mark_all(mark: Callable[[str], Marks], files: Sequence[str]) -> Iterator[Marks]:
    """In the order given. `mark` must survive pickling."""
    start = monotonic()
    for done, file in enumerate(files, 1):
        yield mark(file)
        elapsed, remaining = monotonic() - start, files[done:]
        measured = elapsed > _WORTH_SHARING_SECONDS / 5
        if (
            measured
            and len(remaining) > 1
            and elapsed / done * len(remaining) > _WORTH_SHARING_SECONDS
            and _cores() > 1
        ):
            yield from _in_parallel(mark, remaining)
            return


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_parallel(mark: Callable[[str], Marks], files: Sequence[str]) -> Iterator[Marks]:
    from multiprocessing import get_context

    workers = min(_cores(), len(files))
    try:
        # Spawned, as on Windows: forking beside the progress bar's thread is unsafe.
        pool = get_context("spawn").Pool(workers, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    except (OSError, ImportError):  # Some sandboxes have no semaphores.
        yield from map(mark, files)
        return
    with pool:
        yield from pool.imap(mark, files, chunksize=max(1, min(4, len(files) // (8 * workers))))
