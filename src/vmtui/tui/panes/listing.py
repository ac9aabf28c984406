"""Which row of the source pane shows which line and which instruction."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from vmtui.protocol import Instruction, Program


class Kind(Enum):
    TEXT = auto()
    """A line of the file. Any instructions that it has follow beneath it."""
    BOTH = auto()
    """A line that is one instruction."""
    CODE = auto()
    LABEL = auto()
    """Machine code has no labels of its own, so those made up for it get a row."""


class Entry(NamedTuple):
    kind: Kind
    line: int | None
    addresses: Sequence[int]


class Listing:
    def __init__(self, program: Program, shows_code: bool) -> None:
        self.program = program
        self.is_text_alone = program.is_compiled and not shows_code
        self.entries = list(self._entries())
        self._listed = len(self.entries)
        self._rows = {
            address: index
            for index, entry in enumerate(self.entries)
            if entry.kind in (Kind.BOTH, Kind.CODE) or self.is_text_alone
            for address in entry.addresses
        }
        self._rewritten: dict[int, Instruction] = {}

    def _entries(self) -> Iterator[Entry]:
        program = self.program
        by_line: dict[int | None, list[int]] = {}
        for instruction in program.instructions:
            by_line.setdefault(instruction.line, []).append(instruction.address)
        for line in (*range(1, len(program.source.lines) + 1), None):
            addresses = by_line.get(line, ())
            merged = line is not None and len(addresses) == 1 and not program.is_compiled
            if line and not merged:
                yield Entry(Kind.TEXT, line, addresses)
            for address in () if self.is_text_alone and line else addresses:
                if program.numeric and program.label_at(address):
                    yield Entry(Kind.LABEL, line, (address,))
                yield Entry(Kind.BOTH, line, addresses) if merged else Entry(Kind.CODE, line, (address,))

    def update(self, instructions: Sequence[Instruction]) -> None:
        """Take in code that has been overwritten, or that runs where the file put none."""
        if instructions is self.program.instructions:
            return
        strays = [each for each in instructions if each.address not in self._rows]
        self._rewritten = {each.address: each for each in instructions if each.overwritten or each in strays}
        self.entries[self._listed :] = [Entry(Kind.CODE, None, (each.address,)) for each in strays]

    def instruction(self, address: int) -> Instruction:
        instruction = self._rewritten.get(address) or self.program.instruction_at(address)
        assert instruction
        return instruction

    def row_of(self, address: int) -> int | None:
        strays = range(self._listed, len(self.entries))
        stray = next((index for index in strays if address in self.entries[index].addresses), None)
        return self._rows.get(address, stray)

    def row_of_line(self, line: int) -> int:
        later = (index for index, entry in enumerate(self.entries) if (entry.line or 0) >= line)
        return next(
            (index for index in later if self.entries[index].kind is not Kind.LABEL), self._listed - 1
        )

    def location(self, index: int) -> str:
        """The row as a command's LOCATION. Hex cannot be mistaken for a label such as `#10`."""
        kind, line, addresses = self.entries[index]
        return f":{line}" if kind is Kind.TEXT else hex(addresses[0])

    def find(self, text: str, after: int) -> int | None:
        """The next row that shows the text, going round the end."""
        wanted, count = text.casefold(), len(self.entries)
        indexes = (index % count for index in range(after + 1, after + count + 1))
        return next(
            (index for index in indexes if wanted in self._text(self.entries[index]).casefold()), None
        )

    def _text(self, entry: Entry) -> str:
        kind, line, addresses = entry
        if kind is Kind.LABEL:
            return self.program.label_at(addresses[0]) or ""
        decoded = kind is Kind.CODE or (kind is Kind.BOTH and self.program.numeric)
        written = "" if kind is Kind.CODE else self.program.source.line(line)
        return f"{self.instruction(addresses[0]).text} {written}" if decoded else written
