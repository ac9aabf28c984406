"""The conventions of a DJ compiler's output: three pointers, and addresses kept apart from numbers."""

from collections.abc import Sequence
from functools import partial

from vmtui.machines.dism.calls import always_jumps
from vmtui.machines.dism.checking.frames import Frames
from vmtui.machines.dism.checking.free_stack import FreeStack
from vmtui.machines.dism.checking.heights import Heights
from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.conventions import FP, HP, ROLES, SP, Conventions
from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine import operators
from vmtui.machines.engine.checking.checker import Checker, Probe
from vmtui.machines.engine.checking.findings import trail
from vmtui.machines.engine.checking.shadows import (
    ADDRESSES,
    ANY,
    CODE,
    GARBAGE,
    HEAP,
    NUMBER,
    STACK,
    TRUSTED,
    Shadow,
)
from vmtui.machines.engine.operators import Operator
from vmtui.machines.engine.state import MachineState
from vmtui.protocol import Finding, Place, Reason, Stop

_SORTS = {HP: HEAP, SP: STACK, FP: STACK}
_WRONG_CELL = (
    "Usually an offset is wrong, or a missing push or pop has put another cell where this one should be."
)


class CompiledChecker(Checker):
    pointers = (0, HP, SP, FP)

    def __init__(self, machine: MachineState, code: Sequence[Linked], conventions: Conventions) -> None:
        super().__init__(machine)
        self._code = code
        self._conventions = conventions
        self._values = machine.register_file
        self._listing = Listing(code)
        self._free = FreeStack(machine, self.findings, self.cells)
        self._frames = Frames(machine, self.findings, self._listing, conventions)
        self._heights = Heights(machine, self.findings, self._listing, self._frames)
        self._first_object: int | None = None
        """Static fields lie below it, and are reached by plain numbers."""

    def constant(self, address: int) -> Shadow:
        is_label = address < len(self._code) and self._code[address].opcode == "mov"
        return Shadow(CODE if is_label and self._conventions.names_label(address) else NUMBER, address)

    def probe(self, address: int) -> Probe | None:
        if address >= len(self._code):
            return None
        instruction, probes = self._code[address], []
        if address in self._listing.joins:
            probes.append(self._heights.arrive)
        if self._listing.is_dropped(address):
            probes.append(self._free.note_drop)
        if address in self._conventions.calls and instruction.opcode == "beq" and always_jumps(instruction):
            probes.append(self._frames.enter)
        moves_sp = instruction.opcode in ("add", "sub") and instruction.values[:2] == (SP, SP)
        if moves_sp and (use := self._listing.earlier_use(address, instruction.values[2])) is not None:
            probes.append(partial(self._move_by_data, instruction.values[2], use))
        return partial(_each, probes) if len(probes) > 1 else next(iter(probes), None)

    def _move_by_data(self, register: int, use: int) -> None:
        amount, shadow = self._values[register], self.registers[register]
        if amount != 1 and shadow.sort is not ANY:
            self.findings.report(
                "bad-pointer",
                f"moves SP by {amount}, which is data: it is the value of {self.findings.cite(use)}",
                self.findings.source(shadow),
                f"Usually the `mov {register} 1` of a push or a pop is missing.",
                see=[use, *trail(shadow)],
            )

    # Memory

    def load(self, cell: int, via: Shadow) -> Shadow:
        sort, here = via.sort, self.machine.pc
        if sort is STACK:
            if cell in self._frames.unread:
                del self._frames.unread[cell]
            if cell <= self._values[SP] and (garbage := self._free.garbage_at(cell, via)):
                return garbage
        elif sort is HEAP:
            if cell >= self._values[HP] and self._free.freed[cell]:
                return Shadow(
                    GARBAGE, here, via.path, partial(self._beyond_the_heap, cell, here, self._values[HP])
                )
        elif sort is GARBAGE:
            return super().load(cell, via)
        elif sort is ANY or self._is_fixed(cell, via):
            self._frames.unread.pop(cell, None)
        elif self._base() == 0 and self._code[here].values[1]:
            return Shadow(GARBAGE, here, via.path, partial(self._through_null, here))
        else:
            self._not_an_address(f"loads from M[{cell}]", via)
            return TRUSTED
        return self.cells[cell].through(here)

    def store(self, cell: int, via: Shadow, value: int, shadow: Shadow) -> None:
        frames, here = self._frames, self.machine.pc
        if via.sort is GARBAGE:
            super().store(cell, via, value, shadow)
        elif via.sort in (NUMBER, CODE) and not self._is_fixed(cell, via):
            self._not_an_address(f"stores {value} in M[{cell}]", via)
        if cell in frames.unread:
            frames.overwrite(cell, value, trail(via))
        if cell < self._values[HP] or via.sort is HEAP:
            self._free.freed[cell] = None
        else:
            self._free.note_store(cell, via is self.registers[SP])
            if shadow is self.registers[FP]:
                frames.push_fp(cell)
            elif shadow.sort is CODE and not shadow.path and self._conventions.is_return_address(value):
                frames.push_return_address(cell, value)
        if self._first_object is None and shadow.sort is HEAP:
            self._first_object = value
        self.cells[cell] = shadow.through(here)

    def _base(self) -> int:
        """The value of the register by way of which the next instruction loads or stores."""
        opcode, values, _ = self._code[self.machine.pc]
        return self._values[values[opcode == "lod"]]

    def _is_fixed(self, cell: int, via: Shadow) -> bool:
        """Static fields and main's variables have fixed addresses, so plain numbers may reach them."""
        if via.sort is not NUMBER:
            return False
        if via is self.registers[0]:
            return True
        statics_end = self._values[HP] if self._first_object is None else self._first_object
        return 0 < cell < statics_end or cell > self._values[SP]

    def _not_an_address(self, happened: str, via: Shadow) -> None:
        base = self._base()
        what = "null" if base == 0 else f"the {via.sort.value} {base}"
        advice = (
            "Usually a null check is missing, or the wrong cell was taken for the object."
            if base == 0
            else _WRONG_CELL
        )
        self.findings.report(
            "not-an-address",
            f"{happened}, by way of {what}, which is not the address of any data",
            self.findings.source(via, f"The {base}"),
            advice,
            see=trail(via),
        )

    def _beyond_the_heap(self, cell: int, loader: int, hp: int) -> str:
        return (
            f"It was loaded by {self.findings.cite(loader)} from M[{cell}], in no object: HP was {hp}.\n"
            "Usually a field's offset is wrong, or `new` does not move HP past the whole object."
        )

    def _through_null(self, loader: int) -> str:
        return (
            f"It was loaded through null by {self.findings.cite(loader)}.\n"
            "Usually a null check is missing, or the wrong cell was taken for the object."
        )

    # Pointers

    def point(self, register: int, value: int, shadow: Shadow) -> None:
        here = self.machine.pc
        if register == 0:
            if value and not self._listing.halts_next(here):
                advice = (
                    "Compiled code counts on R0 being 0, in every `jmp 0`. Usually two operands are swapped."
                )
                self.findings.report("zero-register", f"sets R0 to {value}", advice, see=trail(shadow))
            return
        sort, old = _SORTS[register], self._values[register]
        is_sound = shadow.sort is sort or self._is_fair_start(register, value, shadow)
        if not is_sound:
            self._bad_pointer(register, value, shadow)
        if register == SP:
            if is_sound and value > old:
                self._frames.raise_sp(value, shadow)
            if old:
                self._free.move(old, value)
            self._frames.sp_set_at = here
        elif register == FP:
            if is_sound and old:
                self._frames.set_fp(value, shadow)
            self._frames.fp_set_at = here
        elif is_sound and value < old and self._first_object is not None:
            advice = "The heap only grows. Usually the register or the operation is the wrong one."
            self.findings.report(
                "bad-pointer", f"moves HP back from {old} to {value}", advice, see=trail(shadow)
            )
        self.registers[register] = Shadow(sort, here)

    def _is_fair_start(self, register: int, value: int, shadow: Shadow) -> bool:
        if shadow.sort is not NUMBER:
            return shadow.sort is ANY
        if register == HP:
            return self._first_object is None
        return (
            CELLS // 2 <= value < CELLS
            and self._code[shadow.origin or 0].opcode in ("mov", "sub")
            and (not shadow.path or register == FP)
        )

    def _bad_pointer(self, register: int, value: int, shadow: Shadow) -> None:
        role = ROLES[register]
        if shadow.sort is GARBAGE:
            self.report_garbage(shadow, f"sets {role} to {value}, which is garbage")
            return
        self.findings.report(
            "bad-frame" if register == FP else "bad-pointer",
            f"sets {role} to {value}, which is a {shadow.sort.value} and not a {_SORTS[register].value}",
            self.findings.source(shadow, f"The {value}"),
            _WRONG_CELL,
            see=trail(shadow),
        )

    def edited(self, place: Place) -> None:
        if isinstance(place, int):
            self._free.freed[place] = None
            self._frames.unread.pop(place, None)
        if place not in ("R0", "R5", "R6", "R7"):
            super().edited(place)

    # Addresses that are taken for numbers

    def combine(self, operator: Operator, left: Shadow, right: Shadow, made: Shadow) -> Shadow:
        if left is self.registers[SP] and right.sort is NUMBER and operator is not operators.MULTIPLY:
            return Shadow(STACK, left.origin, (made.origin or 0, right.origin or 0))
        addresses = [shadow for shadow in (left, right) if shadow.sort in ADDRESSES]
        if not addresses or ANY in (left.sort, right.sort) or GARBAGE in (left.sort, right.sort):
            return super().combine(operator, left, right, made)
        operands = self._code[self.machine.pc].values[1:]
        values = [self._values[register] for register in operands]
        value = values[addresses[0] is right]
        if operator is operators.MULTIPLY:
            self._address_as_number("multiplies by", value, addresses[0])
        elif operator is operators.ADD and len(addresses) == 2:
            self._address_as_number(f"adds the {right.sort.value} {values[1]} to", values[0], left, right)
        elif any(
            self._conventions.is_return_address(v) and s.sort is CODE and s.path
            for v, s in zip(values, (left, right), strict=True)
        ) and all(operands):
            culprit = left if left.sort is CODE else right
            self._address_as_number("does arithmetic on", values[culprit is right], culprit)
        else:
            return super().combine(operator, left, right, made)
        return TRUSTED

    def decide(self, operator: Operator, left: int, left_is: Shadow, right: int, right_is: Shadow) -> None:
        if not (left_is.path or right_is.path):
            return  # Neither has been in memory, so this is a check for room.
        super().decide(operator, left, left_is, right, right_is)
        for value, shadow, other, other_is in (
            (left, left_is, right, right_is),
            (right, right_is, left, left_is),
        ):
            if shadow.sort not in ADDRESSES or other_is.sort is not NUMBER:
                continue
            is_type_error = operator is operators.EQUAL and 0 < other < CELLS // 2
            if is_type_error or shadow.sort is CODE:
                self._address_as_number(f"compares the number {other} with", value, shadow)

    def output(self, value: int, shadow: Shadow) -> None:
        if shadow.sort in ADDRESSES:
            self._address_as_number("prints", value, shadow)
        super().output(value, shadow)

    def _address_as_number(self, verb: str, value: int, shadow: Shadow, *others: Shadow) -> None:
        self.findings.report(
            "address-as-number",
            f"{verb} {value}, which is a {shadow.sort.value}",
            self.findings.source(shadow, f"The {value}"),
            "Usually a `lod` is missing, an offset is wrong, or a missing push or pop has shifted the stack.",
            see=trail(shadow, *others),
        )

    def jump(self, target: int, via: Shadow) -> None:
        super().jump(target, via)
        self._frames.jump(target, via)

    def ending(self, stop: Stop, step: int, is_here: bool) -> Finding | None:
        if stop.reason is not Reason.HALTED or not stop.hint:
            return super().ending(stop, step, is_here)
        sentences = (f"the program halts with the error code {stop.number}", stop.hint)
        return self.findings.finding("error-code", step - 1, stop.address or 0, sentences, ())


def _each(probes: Sequence[Probe]) -> None:
    for probe in probes:
        probe()
