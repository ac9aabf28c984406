"""Which of a breakpoint's hits stop the run.

Hits are numbered from the start of the run, so the fifth is the same one from either direction.
"""

import re
import sys
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Breakpoints, Hit, Watchpoint
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import WORKING, Move, Task
from vmtui.debugger.history.travel import Direction, Goal
from vmtui.protocol import Program, Refusal
from vmtui.protocol.text import integer, quoted

_FORM = re.compile(r"(>=|>|==|=|%|)\s*([0-9]+)")
_ALL = sys.maxsize
_MARK_SPACING = 1 << 12


class HitCount(NamedTuple):
    first: int
    every: int
    """0 if only the first stops."""

    @classmethod
    def parse(cls, text: str) -> "HitCount":
        if match := _FORM.fullmatch(text):
            sign, number = match[1], integer(match[2])
            if sign in ("", ">=", ">"):
                return cls(max(1, number + (sign == ">")), 1)
            if number:
                return cls(number, number if sign == "%" else 0)
        raise Refusal(
            f"{quoted(text)} is not a hit count. Write 5 to stop from the fifth hit on, "
            "==5 for the fifth alone, or %5 for every fifth."
        )

    def to_ignore(self, passed: int, direction: Direction) -> int:
        """How many hits must go by, on leaving a step that has so many behind it."""
        beyond = passed - self.first
        if direction is Direction.BACKWARD:
            return _ALL if beyond < 0 else beyond % self.every if self.every else beyond
        return -beyond - 1 if beyond < 0 else (-beyond - 1) % self.every if self.every else _ALL


class _Tally:
    """Counts a point's hits by replay, from the nearest step at which the count is known."""

    def __init__(self, point: Breakpoint | Watchpoint) -> None:
        self._alone = Breakpoints()
        self._alone.add(point)
        self._run: object = None
        self._marks = [(0, 0)]

    def passed(self, history: History, direction: Direction) -> Task[int]:
        run = history, repr(history.edits), tuple(history.inputs)
        if run != self._run:
            self._run, self._marks = run, [(0, 0)]
        points, now = self._alone, history.present.steps
        step, hits = self._marks[bisect_right(self._marks, (now, _ALL)) - 1]
        machine = history.replay_at(step)
        while machine.steps < now:
            hits, depth = _counted(hits, points.arrivals(machine)), machine.depth
            history.advance(machine, now - machine.steps, points.traps)
            hits = _counted(hits, points.consequences(machine, depth))
            if machine.steps >= self._marks[-1][0] + _MARK_SPACING:
                self._marks.append((machine.steps, hits))
            yield WORKING
        return _counted(hits, points.arrivals(machine)) if direction is Direction.FORWARD else hits


def _counted(count: int, hits: Sequence[Hit]) -> int:
    """A local's count starts with its call."""
    return 0 if any(hit.ends for hit in hits) else count + len(hits)


class CountingDebugger(Debugger):
    def __init__(self, program: Program, inputs: Sequence[int]) -> None:
        super().__init__(program, inputs)
        self._counts: dict[Breakpoint | Watchpoint, tuple[HitCount, _Tally]] = {}

    def count_hits(self, point: Breakpoint | Watchpoint, hit_count: HitCount) -> None:
        self._counts[point] = hit_count, _Tally(point)
        point.ignore = hit_count.first - 1

    def travel(self, direction: Direction, goal: Goal, seek_loops: bool = True) -> Move:
        try:
            for point in self.breakpoints:
                if point.enabled and point in self._counts:
                    hit_count, tally = self._counts[point]
                    passed = yield from tally.passed(self.history, direction)
                    point.ignore = hit_count.to_ignore(passed, direction)
            return (yield from super().travel(direction, goal, seek_loops))
        finally:  # `run` judges the first instruction before it travels.
            for point, (hit_count, _) in self._counts.items():
                point.ignore = hit_count.first - 1
