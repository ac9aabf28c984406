"""What every kind of SML file comes to: bytes in memory, and where each came from."""

from typing import NamedTuple

from vmtui.machines.sml.opcodes import CELLS, in_hex_and_decimal
from vmtui.protocol import Report


class Placed(NamedTuple):
    """An instruction's word, or one byte of data."""

    address: int
    value: int
    line: int
    column: int


class Image:
    def __init__(self, report: Report, start: int, numeric: bool) -> None:
        self.report = report
        self.start = start
        self.numeric = numeric
        self.movable = False
        """The file says nothing of where it lies."""
        self.is_object_file = False
        self.code: list[Placed] = []
        self.data: list[Placed] = []
        self.labels: dict[str, int] = {}
        self.data_labels: dict[str, int] = {}

    def add_word(self, address: int, word: int, line: int, column: int) -> None:
        self._require_room(address + 1, line, column)
        self.code.append(Placed(address, word, line, column))

    def add_byte(self, address: int, byte: int, line: int, column: int) -> None:
        self._require_room(address, line, column)
        self.data.append(Placed(address, byte, line, column))

    def _require_room(self, last_address: int, line: int, column: int) -> None:
        if last_address >= CELLS:
            fix = f"It starts at {in_hex_and_decimal(self.start)}." if self.start else ""
            self.report.abort(
                f"the program does not fit in the {CELLS} bytes of memory", line, column, fix=fix
            )

    def fits_at(self, origin: int) -> bool:
        return origin + 2 * len(self.code) + len(self.data) <= CELLS

    def moved_to(self, origin: int) -> "Image":
        """The same bytes of a movable file, loaded elsewhere."""
        moved = Image(self.report, origin, self.numeric)
        moved.movable = True
        for address, word, line, column in self.code:
            moved.add_word(address - self.start + origin, word, line, column)
        for address, byte, line, column in self.data:
            moved.add_byte(address - self.start + origin, byte, line, column)
        return moved

    def memory(self) -> list[int]:
        cells = [0] * CELLS
        for address, word, *_ in self.code:
            cells[address : address + 2] = divmod(word, 256)
        for address, byte, *_ in self.data:
            cells[address] = byte
        return cells
