"""Marking programs in worker processes, so that one that brings its worker down fails alone."""

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import NamedTuple

from vmtui.grading.cases import Case
from vmtui.grading.verdicts import Marks, Verdict, unmarkable

Mark = Callable[[str], Marks]

_WORTH_SHARING_SECONDS = 0.1
_MOST_WORKERS = 60  # Windows can wait on no more pipes than about this.


def mark_all(mark: Mark, cases: Sequence[Case], files: Sequence[str]) -> Iterator[Marks]:
    """The marks of each distinct file, as they come. `mark` must survive pickling."""
    waiting: deque[str] = deque()
    for file in dict.fromkeys(files):
        if os.path.isfile(file):
            waiting.append(file)
        else:  # Standard input and pipes are open only in this process.
            yield _guarded(mark, cases, file)
    lost: deque[str] = deque()
    for file, marks in _share(mark, cases, waiting, min(_cores(), _MOST_WORKERS)):
        if marks:
            yield marks
        else:
            lost.append(file)
    # A worker may have been killed for its neighbour's appetite, so its file gets a second try, by itself.
    for file, marks in _share(mark, cases, lost, 1):
        yield marks or unmarkable(file, cases, "its process was killed twice, perhaps for lack of memory")


def _share(
    mark: Mark, cases: Sequence[Case], waiting: deque[str], most_workers: int
) -> Iterator[tuple[str, Marks | None]]:
    """One worker at first, and more once the work has proved worth it. No marks means that one died."""
    start = monotonic()
    busy: list[_Worker] = []
    try:
        while waiting or busy:
            wanted = most_workers if monotonic() - start > _WORTH_SHARING_SECONDS else 1
            if waiting and len(busy) < wanted:
                try:
                    busy.append(_Worker(mark, cases))
                except OSError:  # Some sandboxes allow few processes, or none.
                    most_workers = max(1, len(busy))
                    if not busy:
                        file = waiting.popleft()
                        yield file, _guarded(mark, cases, file)
                else:
                    busy[-1].give(waiting.popleft())
                continue
            ready = wait([worker.pipe for worker in busy])
            for worker in [worker for worker in busy if worker.pipe in ready]:
                file, marks = worker.file, worker.take()
                if marks and waiting:
                    worker.give(waiting.popleft())
                else:
                    busy.remove(worker)
                    worker.stop()
                yield file, marks
    finally:
        for worker in busy:
            worker.stop()


class _Reply(NamedTuple):
    """Marks without their cases, which can be large, and which the parent has."""

    marks: Marks
    reasons: list[str | None]


class _Worker:
    """A process that marks one file at a time, so that it is known which file it died of."""

    def __init__(self, mark: Mark, cases: Sequence[Case]) -> None:
        self.file = ""
        self._cases = cases
        self.pipe, far_end = multiprocessing.Pipe()
        # Forking is far quicker, but is safe only on Linux.
        if sys.platform == "linux":
            context = multiprocessing.get_context("fork")
        else:
            context = multiprocessing.get_context("spawn")
        self._process = context.Process(target=_serve, args=(mark, cases, far_end, self.pipe), daemon=True)
        with far_end:
            self._process.start()

    def give(self, file: str) -> None:
        self.file = file
        with suppress(OSError):  # If it has died, `take` says so.
            self.pipe.send(file)

    def take(self) -> Marks | None:
        try:
            reply: _Reply = self.pipe.recv()
        except (EOFError, OSError):
            return None
        return reply.marks._replace(verdicts=list(map(Verdict, self._cases, reply.reasons)))

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(mark: Mark, cases: Sequence[Case], pipe: Connection, parents_end: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parents_end.close()  # Or this worker would not notice the parent's death.
    with suppress(EOFError, OSError):
        while True:
            marks = _guarded(mark, cases, pipe.recv())
            pipe.send(_Reply(marks._replace(verdicts=[]), [verdict.reason for verdict in marks.verdicts]))


def _guarded(mark: Mark, cases: Sequence[Case], file: str) -> Marks:
    try:
        return mark(file)
    except MemoryError:
        cause = "it needs more memory than there is"  # The memory is free only after this block.
    except Exception as error:
        cause = f"vmtui failed on it, with {error!r}"
    return unmarkable(file, cases, cause)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
