"""The names of PM/0's instructions. Which number each has depends on the dialect."""

from collections.abc import Sequence
from typing import NamedTuple

BASIC = ("lit", "opr", "lod", "sto", "cal", "inc", "jmp", "jpc")
UNARY = ("neg", "odd", "even")
ARITHMETIC = ("add", "sub", "mul", "div", "mod")
COMPARISONS = ("eql", "neq", "lss", "leq", "gtr", "geq")
OPERATIONS = (*UNARY, *ARITHMETIC, *COMPARISONS)
IO = ("write", "read", "halt")
JUMPS = ("cal", "jmp", "jpc")
USING_NO_REGISTER = ("cal", "ret", "inc", "jmp", "halt")
POPS_AND_PUSHES: dict[str | None, tuple[int, int]] = {
    **dict.fromkeys(("lit", "lod", "read"), (0, 1)),
    **dict.fromkeys(("sto", "jpc", "write"), (1, 0)),
    **dict.fromkeys(UNARY, (1, 1)),
    **dict.fromkeys((*ARITHMETIC, *COMPARISONS), (2, 1)),
}
"""Of operands, on the stack machine."""
LINKS = ("return value", "static link", "dynamic link", "return address")

SIGNS = dict(
    zip((*ARITHMETIC, *COMPARISONS), ["+", "−", "×", "/", "mod", "=", "≠", "<", "≤", ">", "≥"], strict=True)
)

MEANINGS = {
    "lit": "push M",
    "lod": "push the variable at offset M of the record L static links away",
    "sto": "pop into the variable at offset M of the record L static links away",
    "cal": "call the procedure at M, whose static link is the record L static links away",
    "inc": "make room for M cells",
    "jmp": "jump to M",
    "jpc": "pop, and jump to M if the condition was false",
    "ret": "return to the caller; in the main program, halt",
    "neg": "negate the top",
    "odd": "replace the top by its remainder on division by 2",
    "even": "replace the top by 1 if it is even, else by 0",
    **{name: f"pop b, pop a, push a {sign} b" for name, sign in SIGNS.items()},
    "write": "pop and print",
    "read": "read a number and push it",
    "halt": "halt",
}

REGISTER_MEANINGS = {
    **MEANINGS,
    "lit": "R ← M",
    "lod": "R ← the variable at offset M of the record L static links away",
    "sto": "store R in the variable at offset M of the record L static links away",
    "jpc": "jump to M if register R holds false",
    "neg": "R ← − register {negates}",
    "odd": "R ← its remainder on division by 2",
    "even": "R ← 1 if it is even, else 0",
    **{name: f"R ← register L {sign} register M" for name, sign in SIGNS.items()},
    "write": "print register R",
    "read": "read a number into register R",
}

# How the course's listings spell things. `sio` and `sys` leave it to M to say which I/O is meant.
SPELLINGS = {
    **{name: name for name in (*BASIC, *OPERATIONS, *IO, "ret")},
    "sio": "sio",
    "sys": "sio",
    "rtn": "ret",
    **dict.fromkeys(("sou", "out", "wrt"), "write"),
    **dict.fromkeys(("sin", "inp", "red"), "read"),
    **dict.fromkeys(("eop", "hlt", "hal"), "halt"),
}
LATER_SPELLINGS = ("sys", "sou", "sin", "eop")
"""These came in with the terms whose trace has no listing."""


class Written(NamedTuple):
    """An instruction as the file has it, before any dialect gives it meaning."""

    op: int | str
    level: int
    m: int
    line: int
    column: int
    mnemonic: str = ""
    r: int | None = None
    """Only the register machine has this field."""


class Decoded(NamedTuple):
    name: str | None
    """None if the dialect has no such instruction."""
    op: int
    level: int
    m: int
    r: int | None = None

    @property
    def fields(self) -> tuple[int, ...]:
        """The numbers after the opcode."""
        return (self.level, self.m) if self.r is None else (self.r, self.level, self.m)

    @property
    def encoding(self) -> str:
        return " ".join(map(str, (self.op, *self.fields)))


def uses_registers(code: Sequence[Written]) -> bool:
    return code[0].r is not None
