"""What each SML instruction does."""

import operator
from functools import partial

from vmtui.machines.engine.effects import (
    HERE,
    Assign,
    Cell,
    Effect,
    Fault,
    Halt,
    M,
    R,
    Register,
    assign,
    computed,
    end,
    jump,
    output,
    require,
    wrapped,
)
from vmtui.machines.sml.dialects import Dialect
from vmtui.machines.sml.floats import add_floats
from vmtui.machines.sml.opcodes import in_hex_and_decimal
from vmtui.protocol import NO_SCREEN

BYTE = range(256)
SIGNED_BYTE = range(-128, 128)
_TESTS = {
    "jeq@": operator.eq,
    "jne@": operator.ne,
    "jge@": operator.ge,
    "jle@": operator.le,
    "jgt@": operator.gt,
    "jlt@": operator.lt,
}


def describe(word: int, dialect: Dialect, screen: int, stores_to_screen: bool) -> list[Effect]:
    effects = _effects(word, dialect)
    match effects:
        case [Assign(Register(index=dialect.printing_register), value)]:
            effects.append(output(value))
        case [Assign(Cell(address=address), value)] if screen != NO_SCREEN:
            if isinstance(address, Register):
                # This holds when the word is fetched. A compiled path is left where it holds no longer.
                as_fetched = address == screen if stores_to_screen else address != screen
                effects.insert(0, require(as_fetched, _pointer_moved))
            if stores_to_screen:
                effects.append(output(value))
    return effects


def _effects(word: int, dialect: Dialect) -> list[Effect]:
    name, r, s, t, x, xy = dialect.decode(word)
    match name:
        case "load":
            return [assign(R[r], M[xy])]
        case "load#":
            return [assign(R[r], xy)]
        case "load@":
            return [assign(R[r], M[R[s]])]
        case "store@":
            return [assign(M[R[s]], R[r])]
        case "store":
            return [assign(M[xy], R[r])]
        case "move":
            return [assign(R[t], R[s])]
        case "add":
            return [assign(R[r], wrapped(R[s] + R[t], BYTE))]
        case "addf":
            return [assign(R[r], computed("addf", add_floats, R[s], R[t], BYTE))]
        case "or":
            return [assign(R[r], R[s] | R[t])]
        case "and":
            return [assign(R[r], R[s] & R[t])]
        case "xor":
            return [assign(R[r], R[s] ^ R[t])]
        case "ror":
            return [assign(R[r], computed("ror", _rotated, R[r], x, BYTE))]
        case "jeq":
            return [jump(xy, when=R[r] == R[0])]
        case "jgt":
            return [jump(xy, when=R[r] > R[0])]
        case "jle":
            return [jump(xy, when=wrapped(R[r], SIGNED_BYTE) <= wrapped(R[0], SIGNED_BYTE))]
        case "jmp":
            return [jump(xy)]
        case "jmp@":
            return [jump(R[t])]
        case _ if name in _TESTS:
            return [jump(R[t], when=_TESTS[name](R[r], R[0]))]
        case "nop":
            return []
        case "halt":
            return [end(_halted, HERE)]
        case _:
            return [end(partial(_no_such_opcode, word, dialect), HERE)]


def _rotated(byte: int, places: int) -> int:
    twice = byte << 8 | byte
    return twice >> places % 8 & 0xFF


def _pointer_moved() -> Fault:
    raise AssertionError("a store is fetched anew whenever it is interpreted")


def _halted(pc: int) -> Halt:
    return Halt(f"Halted at {in_hex_and_decimal(pc)}.")


def _no_such_opcode(word: int, dialect: Dialect, pc: int) -> Fault:
    cause = f"there is no opcode {word >> 12:X}"
    if word == 0:
        cause += "; the program ran into empty memory, so a halt may be missing"
    elif any(opcode.pattern[0] == f"{word >> 12:X}" for opcode in dialect.opcodes):
        cause = f"opcode {word >> 12:X} has no such form"
    return Fault(f"{word:04X} at {in_hex_and_decimal(pc)} is not an instruction: {cause}")
