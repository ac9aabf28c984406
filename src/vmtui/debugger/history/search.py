"""Looking through the past, newest first, by replay. The present stays as it is."""

from collections.abc import Callable, Collection, Generator, Iterator
from typing import NamedTuple, TypeVar

from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Progress, Task
from vmtui.protocol import Machine, Place, Traps, WriteLog, WriteMarks

_FIRST_WINDOW = 64

Match = TypeVar("Match")


class Write(NamedTuple):
    step: int
    """The steps completed before it."""
    address: int
    value: int


def search_back(
    history: History,
    floor: int,
    traps: Traps,
    before: Callable[[Machine], list[Match]],
    after: Callable[[Machine, int], list[Match]],
) -> Iterator[Progress | tuple[int, list[Match]]]:
    """Each earlier step at which anything matches, down to `floor`.

    A step is looked at `before` its instruction and, given the call depth before, `after` it.
    """
    addresses = {*traps.addresses, *traps.tests}
    for window in windows(history, floor, history.present.steps):
        may_match = traps.reads or traps.depths or history.summaries.may_have_visited(window.start, addresses)
        if not (may_match or (yield from _may_write(history, window, traps.changes))):
            continue
        machine = history.replay_at(window.start)
        matches: dict[int, list[Match]] = {}
        while machine.steps < window.stop:
            if found := before(machine):
                matches[machine.steps] = found
            depth = machine.depth
            history.advance(machine, window.stop - machine.steps, traps)
            if found := after(machine, depth):
                matches.setdefault(machine.steps - 1, []).extend(found)
            yield Progress(searched_to=window.stop)
        yield from reversed(matches.items())


def last_write(history: History, place: Place, floor: int, end: int) -> Task[Write | None]:
    """The newest write by an instruction between these steps."""
    for window in windows(history, floor, end):
        if writes := (yield from writes_in(history, place, window)):
            return Write(*writes[-1])
    return None


def writes_in(history: History, place: Place, window: range) -> Task[list[tuple[int, int, int]]]:
    """Oldest first. The window must lie within one summary's interval."""
    log = WriteLog(place)
    if (yield from _may_write(history, window, [place])):
        yield from _observe(history, window, log)
    return log.entries


def windows(history: History, floor: int, end: int) -> Iterator[range]:
    """They start small, since what is sought is usually near, and grow to a summary's interval."""
    size = _FIRST_WINDOW
    while end > floor:
        boundary = end - 1 - (end - 1) % history.summaries.length
        start = max(floor, boundary, end - size)
        yield range(start, end)
        end, size = start, size * 8 if start > boundary else size


def _may_write(history: History, window: range, places: Collection[Place]) -> Task[bool]:
    summaries = history.summaries
    if places and len(window) == summaries.length and not summaries.written(window.start):
        marks = WriteMarks(history.program.layout.cells)
        yield from _observe(history, window, marks)
        summaries.add_writes(window, marks)
    written = summaries.written(window.start)
    return any(written is None or written.includes(place) for place in places)


def _observe(
    history: History, window: range, observer: WriteLog | WriteMarks
) -> Generator[Progress, None, None]:
    machine = history.replay_at(window.start)
    while machine.steps < window.stop:
        history.advance(machine, window.stop - machine.steps, observer=observer)
        yield Progress(searched_to=window.stop)
