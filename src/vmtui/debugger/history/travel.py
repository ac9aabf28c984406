"""Moving through the run, either way, until a goal is reached or something stops it."""

from enum import IntEnum
from typing import NamedTuple

from vmtui.debugger.breakpoints.breakpoints import Breakpoints, Hit
from vmtui.debugger.history.history import SLICE, History
from vmtui.debugger.history.loops import LoopDetector
from vmtui.debugger.history.progress import WORKING, Move, Progress
from vmtui.debugger.history.search import search_back
from vmtui.protocol import NO_TRAPS, Machine, Reason, Stop, Traps

ARRIVED = Stop(Reason.ARRIVED)


class Direction(IntEnum):
    FORWARD = 1
    BACKWARD = -1


class Goal(NamedTuple):
    """A move ends at whichever of these comes first. With none, it runs on."""

    step: int | None = None
    addresses: frozenset[int] = frozenset()
    depth: int | None = None
    """Fewer pending calls than now."""

    @property
    def traps(self) -> Traps:
        return Traps(self.addresses, depths=frozenset(() if self.depth is None else (self.depth,)))


def forward(history: History, goal: Goal, breakpoints: Breakpoints, loops: LoopDetector | None) -> Move:
    machine = history.present
    armed, loop_trap, traps = None, None, NO_TRAPS
    while goal.step is None or machine.steps < goal.step:
        if armed is not breakpoints.traps or (loops and loop_trap is not loops.trap):
            armed, loop_trap = breakpoints.traps, loops.trap if loops else None
            traps = armed.merged(goal.traps)._replace(conditional=loop_trap)
        start, depth = machine.steps, machine.depth
        limit = SLICE if goal.step is None else goal.step - start
        if loops:
            limit = min(limit, max(1, loops.next_check - start))
        stop = history.advance(machine, limit, traps)
        if stop and stop.reason is Reason.NEEDS_INPUT:
            yield Progress(waiting=stop)
            continue
        if stop := stop or breakpoints.judge(
            breakpoints.consequences(machine, depth) + breakpoints.arrivals(machine)
        ):
            return stop
        if machine.pc in goal.addresses or (goal.depth is not None and machine.depth <= goal.depth):
            break
        if loops and (stop := loops.check(machine.steps == start + limit)):
            return stop
        if machine.steps != goal.step:
            yield WORKING
    return ARRIVED


def backward(history: History, goal: Goal, breakpoints: Breakpoints) -> Move:
    floor = max(0, goal.step or 0)
    traps = breakpoints.traps.merged(goal.traps)

    def before(machine: Machine) -> list[Hit | None]:
        return [*breakpoints.arrivals(machine), *[None] * (machine.pc in goal.addresses)]

    def after(machine: Machine, depth_before: int) -> list[Hit | None]:
        called = goal.depth is not None and depth_before <= goal.depth < machine.depth
        return [*breakpoints.consequences(machine, depth_before), *[None] * called]

    if traps != NO_TRAPS:
        for found in search_back(history, floor, traps, before, after):
            if isinstance(found, Progress):
                yield found
                continue
            step, hits = found
            stop = breakpoints.judge([hit for hit in hits if hit])
            if stop or None in hits:
                history.seek(history.present, step)
                return stop or ARRIVED
    history.seek(history.present, floor)
    return ARRIVED if goal.step == floor else Stop(Reason.START_OF_HISTORY, "This is the start of the run.")
