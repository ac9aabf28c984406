"""What each DISM instruction does."""

from functools import partial
from typing import NamedTuple

from vmtui.machines.dism import endings
from vmtui.machines.dism.conventions import FP
from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.effects import (
    HERE,
    INPUT,
    Cell,
    Effect,
    M,
    R,
    arrives,
    assign,
    at_least,
    calls,
    end,
    jump,
    output,
    require,
    returns,
    within,
    wrapped,
)

WORD = range(1 << 32)
SIGNED_WORD = range(-1 << 31, 1 << 31)


class Fetched(NamedTuple):
    instruction: Linked
    is_call: bool
    starts_method: bool


def describe(fetched: Fetched, compiled: bool) -> list[Effect]:
    effects = _effects(fetched.instruction, compiled)
    if fetched.is_call:
        effects.append(calls(HERE + 1, R[FP]))
    if fetched.starts_method:
        effects.append(arrives())
    return effects


def _effects(instruction: Linked, compiled: bool) -> list[Effect]:
    opcode, operands, flaw = instruction
    if flaw:
        return [end(partial(endings.flawed, flaw), HERE)]
    match opcode, operands:
        case "add", (d, s1, s2):
            return [assign(R[d], wrapped(R[s1] + R[s2], WORD))]
        case "sub", (d, s1, s2):
            return [assign(R[d], at_least(R[s1] - R[s2], 0))]
        case "mul", (d, s1, s2):
            return [assign(R[d], wrapped(R[s1] * R[s2], WORD))]
        case "mov", (d, n):
            return [assign(R[d], n)]
        case "lod", (d, s, i):
            check, cell = _cell(s, i)
            return [check, assign(R[d], cell)]
        case "str", (d, i, s):
            check, cell = _cell(d, i)
            return [check, assign(cell, R[s])]
        case "jmp", (s, i):
            return _jump(s, i)
        case "beq", (s1, s2, n):
            return [jump(n, when=R[s1] == R[s2])]
        case "blt", (s1, s2, n):
            return [jump(n, when=R[s1] < R[s2])]
        case "bgt", (s1, s2, n):
            return [jump(n, when=R[s1] > R[s2])]
        case "rdn", (d,):
            return [assign(R[d], INPUT)]
        case "ptn", (s,):
            return [output(R[s])]
        case _:
            return [end(partial(endings.halted, compiled), HERE, R[operands[0]])]


def _cell(s: int, i: int) -> tuple[Effect, Cell]:
    address = wrapped(R[s] + i, SIGNED_WORD)
    outside = partial(endings.outside_memory, s, i)
    return require(within(address, range(CELLS)), outside, HERE, R[s], address), M[address]


def _jump(s: int, i: int) -> list[Effect]:
    target = wrapped(R[s] + i, SIGNED_WORD)
    negative = partial(endings.negative_jump, s, i)
    check = require(within(target, range(SIGNED_WORD.stop)), negative, HERE, R[s], target)
    return [check, jump(target), returns(only_to_caller=True)] if s else [check, jump(target)]
