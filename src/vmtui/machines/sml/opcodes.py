"""The form and encoding of each instruction."""

from typing import NamedTuple

REGISTERS = 16
CELLS = 256
WINDOW = range(0x64, 0x70)


class Opcode(NamedTuple):
    number: int
    letter: str
    name: str
    operands: str
    """`r`, `s` and `t` are registers, `x` a count, `xy` an address and `#xy` a constant."""
    meaning: str

    @property
    def form(self) -> str:
        return f"{self.letter} {self.operands}".strip()

    def fields(self) -> list[tuple[str, int, int]]:
        """Each operand's name, its position in the word, and its largest value."""
        positions = {"r": 8, "s": 4, "t": 0, "x": 0, "xy": 0, "#xy": 0}
        return [(name, positions[name], 255 if "xy" in name else 15) for name in self.operands.split()]


OPCODES = {
    opcode.number: opcode
    for opcode in (
        Opcode(0x1, "L", "load", "r xy", "r = M[xy]"),
        Opcode(0x2, "L", "load#", "r #xy", "r = xy"),
        Opcode(0x3, "S", "store", "r xy", "M[xy] = r"),
        Opcode(0x4, "M", "move", "s t", "t = s"),
        Opcode(0x5, "A", "add", "r s t", "r = s + t, modulo 256"),
        Opcode(0x6, "addf", "addf", "r s t", "r = s + t, as 8-bit floats"),
        Opcode(0x7, "O", "or", "r s t", "r = s or t"),
        Opcode(0x8, "N", "and", "r s t", "r = s and t"),
        Opcode(0x9, "X", "xor", "r s t", "r = s xor t"),
        Opcode(0xA, "R", "ror", "r x", "rotate r right by x bits"),
        Opcode(0xB, "J", "jeq", "r xy", "jump to xy if r = R0"),
        Opcode(0xC, "H", "halt", "", "halt"),
        Opcode(0xD, "G", "jgt", "r xy", "jump to xy if r > R0, unsigned"),
        Opcode(0xE, "B", "jmp", "xy", "jump to xy"),
    )
}
_JUMPS = (0xB, 0xD, 0xE)


class Decoded(NamedTuple):
    name: str | None
    """None for the opcodes 0 and F."""
    r: int
    s: int
    t: int
    xy: int


def decode(word: int) -> Decoded:
    opcode = OPCODES.get(word >> 12)
    return Decoded(opcode.name if opcode else None, word >> 8 & 15, word >> 4 & 15, word & 15, word & 255)


def jump_target(word: int) -> int | None:
    return word & 255 if word >> 12 in _JUMPS else None


def disassemble(word: int) -> str:
    """Assembly that gives this word back. Numbers are hex, to match the machine code beside them."""
    if not (opcode := OPCODES.get(word >> 12)):
        return "(data)"
    operands = [
        f"{name.removesuffix('xy')}0x{word & most:02X}" if most == 255 else str(word >> position & most)
        for name, position, most in opcode.fields()
    ]
    return " ".join([opcode.name.removesuffix("#"), *operands])
