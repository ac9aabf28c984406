"""What each SML instruction does."""

from functools import partial

from vmtui.machines.engine.effects import (
    HERE,
    Effect,
    Fault,
    Halt,
    M,
    R,
    assign,
    computed,
    end,
    jump,
    wrapped,
)
from vmtui.machines.sml.floats import add_floats
from vmtui.machines.sml.opcodes import decode

BYTE = range(256)


def describe(word: int) -> list[Effect]:
    name, r, s, t, xy = decode(word)
    match name:
        case "load":
            return [assign(R[r], M[xy])]
        case "load#":
            return [assign(R[r], xy)]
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
            return [assign(R[r], computed("ror", _rotated, R[r], t, BYTE))]
        case "jeq":
            return [jump(xy, when=R[r] == R[0])]
        case "jgt":
            return [jump(xy, when=R[r] > R[0])]
        case "jmp":
            return [jump(xy)]
        case "halt":
            return [end(_halted, HERE)]
        case _:
            return [end(partial(_no_such_opcode, word), HERE)]


def _rotated(byte: int, places: int) -> int:
    twice = byte << 8 | byte
    return twice >> places % 8 & 0xFF


def _halted(pc: int) -> Halt:
    return Halt(f"Halted at 0x{pc:02X} ({pc}).")


def _no_such_opcode(word: int, pc: int) -> Fault:
    cause = "; the program ran into empty memory, so a halt may be missing" if word == 0 else ""
    return Fault(
        f"{word:04X} at 0x{pc:02X} ({pc}) is not an instruction: there is no opcode {word >> 12:X}{cause}"
    )
