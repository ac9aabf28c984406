"""The run loop's step counter."""

from collections.abc import Iterator
from operator import length_hint


class Fuel:
    """An iterator of n ticks that an instruction can cut short, so the loop itself tests nothing."""

    def __init__(self) -> None:
        self.fill(0)

    def fill(self, ticks: int) -> Iterator[int]:
        self.was_cut = False
        self._filled = ticks
        self._tank = bytearray(ticks)
        self._ticks = iter(self._tank)
        return self._ticks

    def cut(self) -> None:
        self.was_cut = True
        self._filled = self.burnt()
        self._tank.clear()

    def burnt(self) -> int:
        return self._filled - length_hint(self._ticks)
