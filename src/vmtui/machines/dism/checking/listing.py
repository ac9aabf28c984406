"""What can be told about an instruction from the few around it, without running them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from vmtui.machines.dism.calls import always_jumps
from vmtui.machines.dism.conventions import FP, HP, SP
from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.opcodes import BRANCHES, OPERANDS, WRITING_A_REGISTER, is_register

_REACH = 24


def written(instruction: Linked) -> int | None:
    return instruction.values[0] if instruction.opcode in WRITING_A_REGISTER else None


def read(instruction: Linked) -> list[int]:
    operands = zip(OPERANDS[instruction.opcode], instruction.values, strict=True)
    registers = [value for name, value in operands if is_register(name)]
    return registers if written(instruction) is None else registers[1:]


class Listing:
    def __init__(self, code: Sequence[Linked]) -> None:
        self.code = code

    @cached_property
    def joins(self) -> frozenset[int]:
        """Where a branch or a jump to a label leads."""
        return frozenset(each.values[-1] for each in self.code if each.opcode in ("jmp", *BRANCHES))

    @cached_property
    def returns_through_fp(self) -> bool:
        """Whether methods take their return address from M[FP]."""
        loads = (
            at for at, each in enumerate(self.code) if each.opcode == "lod" and each.values[1:] == (FP, 0)
        )
        return any(map(self._loads_target, loads))

    def _loads_target(self, address: int) -> bool:
        register = self.code[address].values[0]
        for later in self.code[address + 1 : address + _REACH]:
            if written(later) == register:
                break
            if later.opcode == "jmp" and later.values[0] == register:
                return True
        return False

    def _straight_on(self, address: int) -> Iterator[Linked]:
        """The instructions after this one, up to and with the first that may go elsewhere."""
        for later in self.code[address + 1 : address + _REACH]:
            yield later
            if later.opcode in ("jmp", "hlt", *BRANCHES):
                return

    def is_dropped(self, address: int) -> bool:
        """Whether the instruction puts a value in a scratch register that nothing ever looks at."""
        register = written(self.code[address])
        if register in (None, 0, HP, SP, FP):
            return False
        for later in self._straight_on(address):
            if register in read(later):
                return False
            if written(later) == register:
                return True
        return False

    def sets_next(self, address: int, register: int) -> bool:
        """Whether the register is set by one of the instructions that run straight on from this one."""
        return any(written(later) == register for later in self._straight_on(address))

    def halts_next(self, address: int) -> bool:
        return [later.opcode for later in self.code[address + 1 : address + 2]] == ["hlt"]

    def earlier_use(self, address: int, register: int) -> int | None:
        """An instruction just before this one that took the register's present value for data."""
        use = None
        for at in range(address - 1, max(address - _REACH, -1), -1):
            earlier = self.code[at]
            if written(earlier) == register or always_jumps(earlier):
                break
            if earlier.opcode in ("str", "ptn") and earlier.values[-1] == register:
                use = at
        return use

    def in_counting_loop(self, address: int) -> bool:
        """Whether a short loop that works in registers alone goes through here."""
        for end, instruction in enumerate(self.code[address : address + _REACH], address):
            start = instruction.values[-1]
            if instruction.opcode in ("jmp", *BRANCHES) and max(0, end - _REACH) < start <= address:
                return not any(each.opcode in ("lod", "rdn", "ptn") for each in self.code[start:end])
        return False
