"""What the dialects have in common: the machine's size, and how an instruction is described."""

from collections.abc import Sequence
from typing import NamedTuple

REGISTERS = 16
CELLS = 256
WINDOW = range(0x64, 0x70)

MEANINGS = {
    "load": "r = M[xy]",
    "load#": "r = xy",
    "load@": "r = M[s]",
    "store": "M[xy] = r",
    "store@": "M[s] = r",
    "move": "t = s",
    "add": "r = s + t, modulo 256",
    "addf": "r = s + t, as 8-bit floats",
    "or": "r = s or t",
    "and": "r = s and t",
    "xor": "r = s xor t",
    "ror": "rotate r right by x bits",
    "jmp": "jump to xy",
    "jeq": "jump to xy if r = R0",
    "jgt": "jump to xy if r > R0, unsigned",
    "jle": "jump to xy if r ≤ R0, signed",
    "jmp@": "jump to the address in t",
    "jeq@": "jump to the address in t if r = R0",
    "jne@": "jump to the address in t if r ≠ R0",
    "jge@": "jump to the address in t if r ≥ R0, unsigned",
    "jle@": "jump to the address in t if r ≤ R0, unsigned",
    "jgt@": "jump to the address in t if r > R0, unsigned",
    "jlt@": "jump to the address in t if r < R0, unsigned",
    "nop": "do nothing",
    "halt": "halt",
}
"""By each instruction's name in a trace. `#` marks a constant, and `@` an address that is in a register."""


class Decoded(NamedTuple):
    name: str = ""
    """Empty for a word that is no instruction."""
    r: int = 0
    s: int = 0
    t: int = 0
    x: int = 0
    xy: int = 0

    @property
    def target(self) -> int | None:
        """Where it may jump, if the word says."""
        return self.xy if self.name in ("jmp", "jeq", "jgt", "jle") else None

    @property
    def jumps_through_register(self) -> bool:
        return self.name.startswith("j") and self.name.endswith("@")

    @property
    def goes_on(self) -> bool:
        """Whether the next word can be executed after it."""
        return self.name not in ("", "halt", "jmp", "jmp@") and (self.name, self.r) != ("jeq", 0)

    @property
    def written_register(self) -> int | None:
        if self.name == "move":
            return self.t
        writes = ("load", "load#", "load@", "add", "addf", "or", "and", "xor", "ror")
        return self.r if self.name in writes else None


class Opcode(NamedTuple):
    pattern: str
    """The word's nibbles: `r`, `s` and `t` are registers, `x` is a count, `xy` a byte, and `-` is unused."""
    name: str
    mnemonic: str
    operands: str = ""
    letter: str = ""
    """The handout's short mnemonic."""

    @property
    def form(self) -> str:
        return f"{self.letter or self.mnemonic} {self.operands}".strip()

    @property
    def fields(self) -> dict[str, int]:
        """Each field's name, and the bit at which it starts."""
        if "xy" in self.pattern:
            return {"r": 8, "xy": 0} if "r" in self.pattern else {"xy": 0}
        return {name: 12 - 4 * index for index, name in enumerate(self.pattern) if name.islower()}

    def matches(self, word: int) -> bool:
        digits = zip(self.pattern, f"{word:04X}", strict=True)
        return all(wanted == digit or wanted in "rstxy-" for wanted, digit in digits)

    def values(self, word: int) -> dict[str, int]:
        return {name: word >> bit & (255 if name == "xy" else 15) for name, bit in self.fields.items()}

    def encode(self, values: dict[str, int]) -> int:
        fixed = "".join("0" if nibble in "rstxy-" else nibble for nibble in self.pattern)
        return int(fixed, 16) + sum(values[name] << bit for name, bit in self.fields.items())


def word_at(cells: Sequence[int], address: int) -> int:
    return cells[address] << 8 | cells[(address + 1) % CELLS]


def in_hex_and_decimal(address: int) -> str:
    return f"0x{address:02X} ({address})"
