"""What each interval of a run did, so that a search can pass over those that cannot hold its answer."""

from collections.abc import Iterable
from typing import NamedTuple

from vmtui.protocol import Place, WriteMarks

_DIGITS = bytes.maketrans(b"\0\1", b"01")


class Written(NamedTuple):
    cells: int
    """A bit for each."""
    registers: frozenset[str]

    @classmethod
    def of(cls, marks: WriteMarks) -> "Written":
        return cls(int(marks.cells.translate(_DIGITS)[::-1], 2), frozenset(marks.registers))

    def includes(self, place: Place) -> bool:
        return bool(self.cells >> place & 1) if isinstance(place, int) else place in self.registers


class Summaries:
    """A summary may claim more than its interval did, but never less."""

    def __init__(self, length: int) -> None:
        self.length = length
        """Of an interval, in steps."""
        self._visited: dict[int, int] = {}
        self._written: dict[int, Written] = {}
        """Only for whole intervals. Noting writes would slow the run, so the first search does it."""

    def add_visits(self, step: int, visited: int) -> None:
        interval = step // self.length
        self._visited[interval] = self._visited.get(interval, 0) | visited

    def add_writes(self, interval: range, marks: WriteMarks) -> None:
        if len(interval) == self.length:  # Replaying it may have thinned the checkpoints.
            self._written[interval.start // self.length] = Written.of(marks)

    def may_have_visited(self, step: int, addresses: Iterable[int]) -> bool:
        """In the interval that has this step."""
        visited = self._visited[step // self.length]
        return any(visited >> address & 1 for address in addresses)

    def written(self, step: int) -> Written | None:
        return self._written.get(step // self.length)

    def drop_from(self, step: int) -> None:
        last = step // self.length
        self._visited = {interval: visited for interval, visited in self._visited.items() if interval <= last}
        self._written = {interval: written for interval, written in self._written.items() if interval < last}

    def double_length(self) -> None:
        visited, written = self._visited, self._written
        self.length *= 2
        self._visited, self._written = {}, {}
        for interval in {half // 2 for half in visited}:
            self._visited[interval] = visited.get(2 * interval, 0) | visited.get(2 * interval + 1, 0)
            first, second = written.get(2 * interval), written.get(2 * interval + 1)
            if first and second:
                self._written[interval] = Written(
                    first.cells | second.cells, first.registers | second.registers
                )

    def halve_length(self) -> None:
        self.length //= 2
        self._visited = {2 * whole + half: each for whole, each in self._visited.items() for half in (0, 1)}
        self._written = {2 * whole + half: each for whole, each in self._written.items() for half in (0, 1)}
