"""Each course's machine, as a table. Opcodes 1 to C are the same in all."""

import re
from typing import NamedTuple

from vmtui.machines.sml.opcodes import Decoded, Opcode
from vmtui.protocol import Picture


class Dialect(NamedTuple):
    name: str
    language: str
    """What a sentence calls its assembly."""
    opcodes: tuple[Opcode, ...]
    """A word is the first of these that it matches."""
    directives: tuple[tuple[str, str], ...]
    """Each one's form and meaning."""
    register_format: str = "X"
    hex_prefix: str = "0x"
    printing_register: int | None = None
    picture: Picture | None = None

    def opcode(self, word: int) -> Opcode | None:
        first = f"{word >> 12:X}"
        return next((each for each in self.opcodes if each.pattern[0] == first and each.matches(word)), None)

    def decode(self, word: int) -> Decoded:
        opcode = self.opcode(word)
        return Decoded(opcode.name, **opcode.values(word)) if opcode else Decoded()

    def register(self, number: int) -> str:
        return f"R{number:{self.register_format}}"

    def disassemble(self, word: int) -> str:
        """Assembly that gives this word back. Numbers are hex, to match the machine code beside them."""
        if not (opcode := self.opcode(word)):
            return "(data)"
        values = opcode.values(word)

        def spelled(field: re.Match[str]) -> str:
            value = values[field[0]]
            if field[0] == "xy":
                return f"{self.hex_prefix}{value:02X}"
            return str(value) if field[0] == "x" and self.hex_prefix else f"{value:{self.register_format}}"

        return f"{opcode.mnemonic} {re.sub('xy|[rstx]', spelled, opcode.operands)}".strip()


HANDOUT = Dialect(
    "handout",
    "the handout's assembly",
    (
        Opcode("1rxy", "load", "load", "r xy", "L"),
        Opcode("2rxy", "load#", "load", "r #xy", "L"),
        Opcode("3rxy", "store", "store", "r xy", "S"),
        Opcode("4-st", "move", "move", "s t", "M"),
        Opcode("5rst", "add", "add", "r s t", "A"),
        Opcode("6rst", "addf", "addf", "r s t"),
        Opcode("7rst", "or", "or", "r s t", "O"),
        Opcode("8rst", "and", "and", "r s t", "N"),
        Opcode("9rst", "xor", "xor", "r s t", "X"),
        Opcode("Ar-x", "ror", "ror", "r x", "R"),
        Opcode("Brxy", "jeq", "jeq", "r xy", "J"),
        Opcode("C---", "halt", "halt", "", "H"),
        Opcode("Drxy", "jgt", "jgt", "r xy", "G"),
        Opcode("E-xy", "jmp", "jmp", "xy", "B"),
    ),
    (("D xy v", "put the byte v at xy before the run"), ("E", "end of the program")),
    register_format="d",
)

SIMPSIM = Dialect(
    "simpsim",
    "SimpSim assembly",
    (
        Opcode("1rxy", "load", "load", "Rr,[xy]"),
        Opcode("2rxy", "load#", "load", "Rr,xy"),
        Opcode("3rxy", "store", "store", "Rr,[xy]"),
        Opcode("4-st", "move", "move", "Rt,Rs"),
        Opcode("5rst", "add", "addi", "Rr,Rs,Rt"),
        Opcode("6rst", "addf", "addf", "Rr,Rs,Rt"),
        Opcode("7rst", "or", "or", "Rr,Rs,Rt"),
        Opcode("8rst", "and", "and", "Rr,Rs,Rt"),
        Opcode("9rst", "xor", "xor", "Rr,Rs,Rt"),
        Opcode("Ar-x", "ror", "ror", "Rr,x"),
        Opcode("B0xy", "jmp", "jmp", "xy"),
        Opcode("Brxy", "jeq", "jmpEQ", "Rr=R0,xy"),
        Opcode("C---", "halt", "halt"),
        Opcode("D-rs", "load@", "load", "Rr,[Rs]"),
        Opcode("E-rs", "store@", "store", "Rr,[Rs]"),
        Opcode("Frxy", "jle", "jmpLE", "Rr<=R0,xy"),
    ),
    (("org xy", "put what follows at xy"), ('db v,"text"', "put these bytes here")),
    printing_register=0xF,
)

SUSSEX = Dialect(
    "sussex",
    "Sussex assembly",
    (
        Opcode("0FFF", "nop", "NOP"),
        Opcode("1rxy", "load", "MOV", "[xy] -> Rr"),
        Opcode("2rxy", "load#", "MOV", "xy -> Rr"),
        Opcode("3rxy", "store", "MOV", "Rr -> [xy]"),
        Opcode("4-st", "move", "MOV", "Rs -> Rt"),
        Opcode("5rst", "add", "ADDI", "Rs, Rt -> Rr"),
        Opcode("6rst", "addf", "ADDF", "Rs, Rt -> Rr"),
        Opcode("7rst", "or", "OR", "Rs, Rt -> Rr"),
        Opcode("8rst", "and", "AND", "Rs, Rt -> Rr"),
        Opcode("9rst", "xor", "XOR", "Rs, Rt -> Rr"),
        Opcode("Ar-x", "ror", "ROT", "Rr, x"),
        Opcode("B0xy", "jmp", "JMP", "xy"),
        Opcode("Brxy", "jeq", "JMPEQ", "xy, Rr"),
        Opcode("C---", "halt", "HALT"),
        Opcode("D-rs", "load@", "MOV", "[Rs] -> Rr"),
        Opcode("E-rs", "store@", "MOV", "Rr -> [Rs]"),
        Opcode("F00t", "jmp@", "JMP", "Rt"),
        Opcode("Fr0t", "jeq@", "JMPEQ", "Rt, Rr"),
        Opcode("Fr1t", "jne@", "JMPNE", "Rt, Rr"),
        Opcode("Fr2t", "jge@", "JMPGE", "Rt, Rr"),
        Opcode("Fr3t", "jle@", "JMPLE", "Rt, Rr"),
        Opcode("Fr4t", "jgt@", "JMPGT", "Rt, Rr"),
        Opcode("Fr5t", "jlt@", "JMPLT", "Rt, Rr"),
    ),
    (
        ("xy:", "put what follows at xy"),
        ("DATA v, v", "put these bytes here"),
        ("name: CONST v", "let the name stand for v"),
    ),
    hex_prefix="",
    picture=Picture(range(0x80, 0x100), 32),
)

DIALECTS = {dialect.name: dialect for dialect in (HANDOUT, SIMPSIM, SUSSEX)}
