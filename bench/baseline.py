"""The yardstick for speed: a DISM interpreter that checks nothing and records nothing."""

from collections.abc import Iterator
from itertools import count

from vmtui.machines.dism.program import DismProgram

_BATCH = 1 << 15
# The commonest first, as the chain of tests below takes them.
_OPCODES = ("mov", "add", "sub", "str", "lod", "blt", "jmp", "ptn", "hlt")


def run_bare(program: DismProgram) -> Iterator[int]:
    """Yields the number of steps so far, after each batch and at the halt."""
    code = [(_OPCODES.index(opcode), *values, 0, 0)[:4] for opcode, values, _ in program.code]
    registers, memory, pc = [0] * 8, [0] * 65_536, 0
    for start in count(1, _BATCH):
        for step in range(start, start + _BATCH):
            kind, x, y, z = code[pc]
            pc += 1
            if kind == 0:
                registers[x] = y
            elif kind == 1:
                registers[x] = (registers[y] + registers[z]) & 0xFFFF_FFFF
            elif kind == 2:
                difference = registers[y] - registers[z]
                registers[x] = difference if difference > 0 else 0
            elif kind == 3:
                memory[registers[x] + y] = registers[z]
            elif kind == 4:
                registers[x] = memory[registers[y] + z]
            elif kind == 5:
                if registers[x] < registers[y]:
                    pc = z
            elif kind == 6:
                pc = registers[x] + y
            elif kind == 8:
                yield step
                return
        yield step
