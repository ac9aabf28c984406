"""Long work is a generator that yields after each slice.

The machine is consistent at every yield, so to pause is simply to stop asking for more.
"""

from collections.abc import Generator
from typing import NamedTuple, TypeVar

from vmtui.protocol import Stop


class Progress(NamedTuple):
    searched_to: int | None = None
    """While looking through the past, the step that the search has come down to."""
    waiting: Stop | None = None
    """Set if the work can go on only once there is more input."""
    done: float | None = None
    """The share that is done, of work that goes through the whole run."""


WORKING = Progress()

Result = TypeVar("Result")
Task = Generator[Progress, None, Result]
Move = Task[Stop]


def done(result: Result) -> Task[Result]:
    """A task that has nothing left to do."""
    yield from ()
    return result


def finish(task: Task[Result]) -> Result:
    """For a task that is known to be short."""
    while True:
        try:
            next(task)
        except StopIteration as end:
            result: Result = end.value
            return result
