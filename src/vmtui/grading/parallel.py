"""Marking in worker processes, so that a submission that brings its worker down fails alone."""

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
from vmtui.grading.marks import Marks, Verdict, unmarkable
from vmtui.grading.submissions import Submission

Mark = Callable[[Submission], Marks]

_WORTH_SHARING_SECONDS = 0.1
_MOST_WORKERS = 60  # Windows can wait on no more pipes than about this.


def mark_all(mark: Mark, cases: Sequence[Case], submissions: Sequence[Submission]) -> Iterator[Marks]:
    """The marks of each distinct submission, as they come. `mark` must survive pickling."""
    waiting: deque[Submission] = deque()
    for submission in dict.fromkeys(submissions):
        if not submission.is_program or os.path.isfile(submission.paths[0]):
            waiting.append(submission)
        else:  # Standard input and pipes are open only in this process.
            yield _guarded(mark, cases, submission)
    lost: deque[Submission] = deque()
    for submission, marks in _share(mark, cases, waiting, min(_cores(), _MOST_WORKERS)):
        if marks:
            yield marks
        else:
            lost.append(submission)
    # A worker may have been killed for its neighbour's appetite, so its work gets a second try, by itself.
    for submission, marks in _share(mark, cases, lost, 1):
        yield marks or unmarkable(
            submission, cases, "its process was killed twice, perhaps for lack of memory"
        )


def _share(
    mark: Mark, cases: Sequence[Case], waiting: deque[Submission], most_workers: int
) -> Iterator[tuple[Submission, Marks | None]]:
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
                        submission = waiting.popleft()
                        yield submission, _guarded(mark, cases, submission)
                else:
                    busy[-1].give(waiting.popleft())
                continue
            ready = wait([worker.pipe for worker in busy])
            for worker in [worker for worker in busy if worker.pipe in ready]:
                submission, marks = worker.submission, worker.take()
                if marks and waiting:
                    worker.give(waiting.popleft())
                else:
                    busy.remove(worker)
                    worker.stop()
                yield submission, marks
    finally:
        for worker in busy:
            worker.stop()


class _Reply(NamedTuple):
    """Marks without their cases, which can be large, and which the parent has."""

    marks: Marks
    reasons: list[str | None]


class _Worker:
    """A process that marks one submission at a time, so that it is known which one it died of."""

    def __init__(self, mark: Mark, cases: Sequence[Case]) -> None:
        self.submission = Submission("", ())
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

    def give(self, submission: Submission) -> None:
        self.submission = submission
        with suppress(OSError):  # If it has died, `take` says so.
            self.pipe.send(submission)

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


def _guarded(mark: Mark, cases: Sequence[Case], submission: Submission) -> Marks:
    try:
        return mark(submission)
    except MemoryError:
        cause = "it needs more memory than there is"  # The memory is free only after this block.
    except Exception as error:
        cause = f"vmtui failed on it, with {error!r}"
    return unmarkable(submission, cases, cause)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
