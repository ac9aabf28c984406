"""Moving through the run, either way, until a goal is reached or something stops it.

A journey is a generator that yields after each slice of work. The machine is consistent at every yield,
so to pause is simply to stop asking for more.
"""

from collections.abc import Callable, Generator, Iterator
from enum import IntEnum
from typing import NamedTuple, TypeVar

from vmtui.debugger.history import SLICE, History
from vmtui.debugger.loops import LoopDetector
from vmtui.debugger.points import Hit, Points
from vmtui.protocol import NO_TRAPS, Machine, Reason, Stop, Traps

ARRIVED = Stop(Reason.ARRIVED)
_FIRST_WINDOW = 64

Finding = TypeVar("Finding")


class Direction(IntEnum):
    FORWARD = 1
    BACKWARD = -1


class Progress(NamedTuple):
    searched_to: int | None = None
    """While looking through the past, the step that the search has come down to."""
    waiting: Stop | None = None
    """Set if the journey can go on only once there is more input."""


Journey = Generator[Progress, None, Stop]
WORKING = Progress()


class Goal(NamedTuple):
    """A journey ends at whichever of these comes first. With none, it runs on."""

    step: int | None = None
    addresses: frozenset[int] = frozenset()
    depth: int | None = None
    """Fewer pending calls than now."""

    @property
    def traps(self) -> Traps:
        return Traps(self.addresses, depths=frozenset(() if self.depth is None else (self.depth,)))


def forward(history: History, goal: Goal, points: Points, loops: LoopDetector | None) -> Journey:
    machine = history.present
    armed, sentry, traps = None, None, NO_TRAPS
    while goal.step is None or machine.steps < goal.step:
        if armed is not points.traps or (loops and sentry is not loops.sentry):
            armed, sentry = points.traps, loops.sentry if loops else None
            traps = armed.merged(goal.traps)._replace(sentry=sentry)
        start, depth = machine.steps, machine.depth
        limit = SLICE if goal.step is None else goal.step - start
        if loops:
            limit = min(limit, max(1, loops.next_reference - start))
        stop = history.advance(machine, limit, traps)
        if stop and stop.reason is Reason.NEEDS_INPUT:
            yield Progress(waiting=stop)
            continue
        if stop := stop or points.judge(points.consequences(machine, depth) + points.arrivals(machine)):
            return stop
        if machine.pc in goal.addresses or (goal.depth is not None and machine.depth <= goal.depth):
            break
        if loops and (stop := loops.check()):
            return stop
        if machine.steps != goal.step:
            yield WORKING
    return ARRIVED


def backward(history: History, goal: Goal, points: Points) -> Journey:
    floor = max(0, goal.step or 0)
    traps = points.traps.merged(goal.traps)

    def before(scout: Machine) -> list[Hit | None]:
        return [*points.arrivals(scout), *[None] * (scout.pc in goal.addresses)]

    def after(scout: Machine, depth_before: int) -> list[Hit | None]:
        called = goal.depth is not None and depth_before <= goal.depth < scout.depth
        return [*points.consequences(scout, depth_before), *[None] * called]

    if traps != NO_TRAPS:
        for found in search_back(history, floor, traps, before, after):
            if isinstance(found, Progress):
                yield found
                continue
            step, findings = found
            stop = points.judge([hit for hit in findings if hit])
            if stop or None in findings:
                history.seek(history.present, step)
                return stop or ARRIVED
    history.seek(history.present, floor)
    return ARRIVED if goal.step == floor else Stop(Reason.START_OF_HISTORY, "This is the start of the run.")


def search_back(
    history: History,
    floor: int,
    traps: Traps,
    before: Callable[[Machine], list[Finding]],
    after: Callable[[Machine, int], list[Finding]],
) -> Iterator[Progress | tuple[int, list[Finding]]]:
    """Each earlier step at which anything is found, newest first, down to `floor`.

    A step is looked at `before` its instruction and, given the call depth before, `after` it. The past is
    replayed in windows that start small, since what is sought is usually near.
    """
    scout, end, window = history.scout, history.present.steps, _FIRST_WINDOW
    while end > floor:
        checkpoint = history.checkpoint_before(end - 1)
        start = max(floor, checkpoint, end - window)
        history.seek(scout, start)
        findings: dict[int, list[Finding]] = {}
        while scout.steps < end:
            if found := before(scout):
                findings[scout.steps] = found
            depth = scout.depth
            history.advance(scout, end - scout.steps, traps)
            if found := after(scout, depth):
                findings.setdefault(scout.steps - 1, []).extend(found)
            yield Progress(searched_to=end)
        yield from reversed(findings.items())
        end, window = start, window * 8 if start > checkpoint else window
