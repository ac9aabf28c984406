"""What can be told about an instruction from the few around it, without running them."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache, cached_property

from vmtui.machines.dism.calls import always_jumps
from vmtui.machines.dism.conventions import FP, ROLES, SP
from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.opcodes import BRANCHES, OPERANDS, WRITING_A_REGISTER, is_register

_REACH = 24
_JUMPING = ("jmp", *BRANCHES)
_ARITHMETIC = ("add", "sub", "mul")


def written(instruction: Linked) -> int | None:
    return instruction.values[0] if instruction.opcode in WRITING_A_REGISTER else None


def read(instruction: Linked) -> list[int]:
    operands = zip(OPERANDS[instruction.opcode], instruction.values, strict=True)
    registers = [value for name, value in operands if is_register(name)]
    return registers if written(instruction) is None else registers[1:]


class Listing:
    def __init__(self, code: Sequence[Linked]) -> None:
        self.code = code
        self.sets_next = cache(self._sets_next)
        self.stored_operation = cache(self._stored_operation)

    @cached_property
    def joins(self) -> frozenset[int]:
        """Where a branch or a jump to a label leads."""
        return frozenset(each.values[-1] for each in self.code if each.opcode in _JUMPING)

    @cached_property
    def returns_through_fp(self) -> bool:
        """Whether methods take their return address from M[FP]."""
        loads = (
            at for at, each in enumerate(self.code) if each.opcode == "lod" and each.values[1:] == (FP, 0)
        )
        return any(map(self._loads_target, loads))

    @cached_property
    def _writers(self) -> set[tuple[int | None, str]]:
        return {(written(each), each.opcode) for each in self.code}

    def is_scratch(self, register: int) -> bool:
        """Unlike a register that is kept at 1, it is sometimes loaded."""
        return (register, "lod") in self._writers

    def _loads_target(self, address: int) -> bool:
        register = self.code[address].values[0]
        for later in self.code[address + 1 : address + _REACH]:
            if written(later) == register:
                break
            if later.opcode == "jmp" and later.values[0] == register:
                return True
        return False

    # Looking ahead

    def _straight_on(self, address: int) -> Iterator[Linked]:
        """The instructions that are sure to run next."""
        for _ in range(_REACH):
            address += 1
            if not 0 <= address < len(self.code):
                return
            yield (later := self.code[address])
            if later.opcode == "jmp" and later.values[0] == 0:
                address = later.values[1] - 1
            elif later.opcode in ("hlt", *_JUMPING):
                return

    def is_dropped(self, address: int) -> bool:
        """Whether the instruction puts a value in a scratch register that nothing ever looks at."""
        register = written(self.code[address])
        if not register or register in ROLES:
            return False
        for later in self._straight_on(address):
            if register in read(later):
                return False
            if written(later) == register:
                return True
        return False

    def _sets_next(self, address: int, register: int) -> bool:
        """Whether the register is set again straight after this instruction."""
        return any(written(later) == register for later in self._straight_on(address))

    def is_borrowed(self, address: int) -> bool:
        """Whether what the instruction puts in R0 is used as a value, and then R0 is set again."""
        is_used = False
        for later in self._straight_on(address):
            if later.opcode in _JUMPING:
                break
            is_used |= 0 in read(later)
            if written(later) == 0:
                return is_used
        return False

    def halts_next(self, address: int) -> bool:
        return address + 1 < len(self.code) and self.code[address + 1].opcode == "hlt"

    def is_used_by(self, loader: int, end: int) -> bool:
        """Whether what an instruction loads may have been looked at by the time that another has run."""
        if not loader < end < loader + _REACH:
            return True
        register = self.code[loader].values[0]
        is_certain = True  # That each of these has run.
        for later in self.code[loader + 1 : end + 1]:
            if register in read(later):
                return True
            if written(later) == register and is_certain:
                break
            is_certain &= later.opcode not in _JUMPING
        return False

    # Looking back

    def _since_set(self, address: int, register: int) -> range:
        """From the instruction that set the register, if that was just now, up to this one."""
        for at in range(address - 1, max(address - _REACH, -1), -1):
            if written(self.code[at]) == register or always_jumps(self.code[at]):
                return range(at, address)
        return range(max(address - _REACH, 0), address)

    def earlier_use(self, address: int, register: int) -> int | None:
        """An instruction just before this one that stored or printed the register's present value."""
        for at in self._since_set(address, register):
            if self.code[at].opcode in ("str", "ptn") and self.code[at].values[-1] == register:
                return at
        return None

    def follows_call(self, address: int, register: int, calls: Collection[int]) -> bool:
        """Whether a call has been made since the register was last set here."""
        return self._since_set(address, register).start in calls

    def is_copy(self, loader: int, store: int) -> bool:
        """Whether a `str` stores just what this instruction loaded."""
        return self._since_set(store, self.code[store].values[2]).start == loader

    def dropped_result(self, address: int) -> int | None:
        """Arithmetic on the top two, whose result this instruction overwrites before anything has seen it."""
        register = written(self.code[address])
        if register is None or not (since := self._since_set(address, register)):
            return None
        is_straight = not any(at in self.joins for at in range(since.start + 1, address + 1))
        return (
            since.start
            if is_straight and self._takes_top_two(since.start) and self.is_dropped(since.start)
            else None
        )

    def _stored_operation(self, store: int) -> int | None:
        """Arithmetic on the top two, whose result this `str` stores before SP has moved."""
        since = self._since_set(store, self.code[store].values[2])
        is_straight = not any(at + 1 in self.joins or written(self.code[at]) == SP for at in since)
        return since.start if since and is_straight and self._takes_top_two(since.start) else None

    def is_amount(self, address: int) -> bool:
        """Whether this makes a constant by which the very next instruction moves SP."""
        return self.code[address].opcode == "mov" and any(
            later.opcode in ("add", "sub") and later.values == (SP, SP, self.code[address].values[0])
            for later in self.code[address + 1 : address + 2]
        )

    def _takes_top_two(self, address: int) -> bool:
        """Whether this is arithmetic on the two values that are on top of the stack."""
        instruction = self.code[address]
        if instruction.opcode not in _ARITHMETIC:
            return False
        sources = set()
        for register in read(instruction):
            since = [self.code[at] for at in self._since_set(address, register)]
            if since and since[0].opcode == "lod" and SP not in map(written, since):
                sources.add(since[0].values[1:])
        return sources == {(SP, 1), (SP, 2)}

    def in_counting_loop(self, address: int) -> bool:
        """Whether a short loop that works in registers alone goes through here."""
        for end, instruction in enumerate(self.code[address : address + _REACH], address):
            start = instruction.values[-1]
            if instruction.opcode in _JUMPING and max(0, end - _REACH) < start <= address:
                return not any(each.opcode in ("lod", "rdn", "ptn") for each in self.code[start:end])
        return False
