"""What every kind of SML file comes to: bytes in memory, and where each came from."""

from typing import NamedTuple

from vmtui.machines.sml.opcodes import CELLS, jump_target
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
        self.code: list[Placed] = []
        self.data: list[Placed] = []
        self.labels: dict[str, int] = {}

    def add_word(self, address: int, word: int, line: int, column: int) -> None:
        self._require_room(address + 1, line, column)
        self.code.append(Placed(address, word, line, column))

    def add_byte(self, address: int, byte: int, line: int, column: int) -> None:
        self._require_room(address, line, column)
        self.data.append(Placed(address, byte, line, column))

    def _require_room(self, last_address: int, line: int, column: int) -> None:
        if last_address >= CELLS:
            fix = f"It starts at 0x{self.start:02X} ({self.start})." if self.start else ""
            self.report.abort(
                f"the program does not fit in the {CELLS} bytes of memory", line, column, fix=fix
            )

    def memory(self) -> list[int]:
        cells = [0] * CELLS
        for address, word, *_ in self.code:
            cells[address : address + 2] = divmod(word, 256)
        for address, byte, *_ in self.data:
            cells[address] = byte
        return cells

    def check(self, movable: bool) -> None:
        """Warn of what is legal but seldom meant. Only a `movable` file can be helped by `--origin`."""
        owners: dict[int, Placed] = {}
        for placed in self.code:
            if earlier := owners.get(placed.address) or owners.get(placed.address + 1):
                self._warn(f"this overwrites the instruction on line {earlier.line}", placed)
            owners[placed.address] = owners[placed.address + 1] = placed
        for placed in self.data:
            if earlier := owners.get(placed.address):
                self._warn(f"this data overwrites the instruction on line {earlier.line}", placed)
        for placed in self._reachable_jumps():
            target = placed.value & 255
            where = f"0x{target:02X} ({target})"
            if target not in owners:
                fix = "If the program is meant to be loaded elsewhere, say where with --origin."
                self._warn(f"this jumps to {where}, outside the loaded code", placed, fix if movable else "")
            elif owners[target].address != target:
                parity = "an odd address, " if target % 2 else ""
                self._warn(f"this jumps to {where}, {parity}the middle of an instruction", placed)

    def _reachable_jumps(self) -> list[Placed]:
        """Machine code does not mark its data, so only what can be reached there counts as a jump."""
        by_address = {placed.address: placed for placed in self.code}
        reached: dict[int, Placed] = {}
        pending = [self.start] if self.numeric else list(by_address)
        while pending:
            if (placed := by_address.get(pending.pop())) and placed.address not in reached:
                reached[placed.address] = placed
                if (target := jump_target(placed.value)) is not None:
                    pending.append(target)
                if placed.value >> 12 not in (0xC, 0xE):
                    pending.append(placed.address + 2)
        return [placed for placed in reached.values() if jump_target(placed.value) is not None]

    def _warn(self, message: str, placed: Placed, fix: str = "") -> None:
        self.report.warn(message, placed.line, placed.column, fix=fix)
