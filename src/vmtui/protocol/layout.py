"""A machine's description of itself, as data that panes and commands draw from."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

Place = str | int
"""A register, by its name, or a memory cell, by its address."""

PC = "PC"


class Word(NamedTuple):
    bits: int
    signed: bool = False

    @property
    def values(self) -> range:
        half = 1 << (self.bits - 1)
        return range(-half, half) if self.signed else range(2 * half)


class Register(NamedTuple):
    name: str
    role: str = ""
    """What this program uses it for, such as `SP`. The role works as a second name."""


class Picture(NamedTuple):
    """Cells that are shown as pixels: a bit for each, the highest leftmost, row after row."""

    cells: range
    width: int


class Layout(NamedTuple):
    registers: tuple[Register, ...]
    """PC comes first."""
    word: Word
    cells: int
    radix: int = 10
    """The radix in which the course shows values and addresses."""
    prompt: str | None = None
    """What the machine says when it wants a number; None if it cannot read."""
    zero_register: str | None = None
    """One that programs keep at 0, so as to have a zero to add to."""
    prints_text: bool = False
    """Each value printed is a character."""
    picture: Picture | None = None

    def address(self, address: int) -> str:
        """An address for use in a sentence. Where the course shows hex it counts in decimal, so give both."""
        return f"0x{address:02X} ({address})" if self.radix == 16 else str(address)

    def short_address(self, address: int) -> str:
        """An address for use in a column."""
        return f"{address:02X}" if self.radix == 16 else str(address)

    def value(self, value: int) -> str:
        """A value for use in a sentence: always decimal first."""
        return f"{value} (0x{value:02X})" if self.radix == 16 and value >= 0 else str(value)

    def place(self, place: Place) -> str:
        if isinstance(place, str):
            return place
        return f"M[0x{place:02X}] ({place})" if self.radix == 16 else f"M[{place}]"


class Region(NamedTuple):
    """A stretch of memory that belongs together, such as a heap or one activation record."""

    title: str
    cells: range
    """In the order in which to show them."""
    notes: Mapping[int, str] = MappingProxyType({})
    grid: bool = False
    """Several cells to a row, rather than one with its note."""
    fold: bool = False
    """Runs of zeros are not worth showing."""
    window: bool = False
    """Stays in view while the rest scrolls."""
    follow: bool = False
    """Its last cell is where the action is: the top of the stack."""


class Frame(NamedTuple):
    name: str
    address: int
    """The next instruction of the innermost frame; the pending call of any other."""
    cells: range = range(0)
