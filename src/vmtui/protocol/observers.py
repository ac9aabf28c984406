"""Ways to see what a run writes without stopping it."""

from collections.abc import Mapping

from vmtui.protocol.layout import Place


class WriteLog:
    """Every write to one place."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.entries: list[tuple[int, int, int]] = []
        """The steps completed before it, the instruction's address, and the value."""

    def note(self, step: int, address: int, writes: Mapping[Place, int]) -> None:
        if self.place in writes:
            self.entries.append((step, address, writes[self.place]))


class WriteMarks:
    """Which places have been written."""

    def __init__(self, cell_count: int) -> None:
        self.cells = bytearray(cell_count)
        self.registers: set[str] = set()

    def note(self, step: int, address: int, writes: Mapping[Place, int]) -> None:
        for place in writes:
            if isinstance(place, int):
                self.cells[place] = 1
            else:
                self.registers.add(place)


WriteObserver = WriteLog | WriteMarks
