"""The conventions of a DJ compiler's output. This passes each event on to the rules that it bears on."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from vmtui.machines.dism.calls import always_jumps
from vmtui.machines.dism.checking.error_codes import LastTests
from vmtui.machines.dism.checking.frames import Frames
from vmtui.machines.dism.checking.free_stack import FreeStack
from vmtui.machines.dism.checking.heap import Heap
from vmtui.machines.dism.checking.heights import Heights
from vmtui.machines.dism.checking.links import Links
from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.checking.misuse import Misuse
from vmtui.machines.dism.checking.operands import Operands
from vmtui.machines.dism.checking.pointers import SORTS, Pointers
from vmtui.machines.dism.conventions import FP, HP, SP, Conventions
from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.opcodes import BRANCHES
from vmtui.machines.engine import operators
from vmtui.machines.engine.checking.checker import Checker, Probe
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


class CompiledChecker(Checker):
    pointers = (0, HP, SP, FP)

    def __init__(self, machine: MachineState, code: Sequence[Linked], conventions: Conventions) -> None:
        super().__init__(machine)
        findings = self.findings
        self._code = code
        self._conventions = conventions
        self._values = machine.register_file
        self._listing = listing = Listing(code)
        self._free = FreeStack(machine, findings, self.cells)
        self._heap = Heap(machine, findings)
        self._links = Links(machine, findings)
        self._frames = Frames(self, listing, conventions, self._links)
        self._heights = Heights(machine, findings, listing, self._frames)
        self._operands = Operands(self, listing)
        self._misuse = Misuse(machine, findings, listing, conventions)
        self._pointers = Pointers(self, listing, self._heap)
        self._tests = LastTests(machine, findings, self.registers)
        self._stack_address = cache(partial(Shadow, STACK))
        self._heap_address = cache(partial(Shadow, HEAP))
        self.registers[0] = Shadow(NUMBER)

    def constant(self, address: int) -> Shadow:
        is_mov = address < len(self._code) and self._code[address].opcode == "mov"
        return Shadow(CODE if is_mov and self._conventions.names_label(address) else NUMBER, address)

    def probe(self, address: int) -> Probe | None:
        probes = list(self._probes(address)) if address < len(self._code) else []
        return partial(_each, probes) if len(probes) > 1 else next(iter(probes), None)

    def _probes(self, address: int) -> Iterator[Probe]:
        listing, instruction = self._listing, self._code[address]
        opcode, values, flaw = instruction
        if flaw:
            return
        if address in listing.joins:
            yield partial(self._heights.arrive, {})
        if listing.is_dropped(address):
            yield self._free.note_drop
        if (operation := listing.dropped_result(address)) is not None:
            yield partial(self._operands.drop_result, operation, values[0])
        tests_truth = opcode in BRANCHES and values[1] == 0 and not listing.in_counting_loop(address)
        if opcode == "ptn" or tests_truth:
            yield partial(self._pointers.use_as_data, values[0])
        elif (
            opcode == "str"
            and values[0] == SP
            and listing.follows_call(address, values[2], self._conventions.calls)
        ):
            yield partial(self._pointers.use_as_data, values[2])
        if opcode == "beq" and address in self._conventions.calls and always_jumps(instruction):
            yield self._frames.enter
        elif opcode in BRANCHES and not {HP, SP} & set(values[:2]):
            yield partial(self._tests.note, *values[:2])
        moves_sp = opcode in ("add", "sub") and values[:2] == (SP, SP)
        if moves_sp and (use := listing.earlier_use(address, values[2])) is not None:
            yield partial(self._pointers.move_sp_by_data, values[2], use)

    # Memory

    def load(self, cell: int, via: Shadow) -> Shadow:
        sort, here = via.sort, self.machine.pc
        self._operands.readers[cell] = here
        if cell in self._links.unread:
            del self._links.unread[cell]
        if sort is STACK:
            doubt = self._frames.newest.doubt
            if doubt and cell >= doubt[0] and via is self.registers[SP]:
                doubt[1]()
            if cell <= self._values[SP] and (garbage := self._free.garbage_at(cell, via)):
                return garbage
        elif sort is HEAP:
            if not self._heap.start <= cell < self._values[HP] and self._free.freed[cell]:
                return self._heap.garbage_at(cell, via)
        elif sort is GARBAGE:
            return super().load(cell, via)
        elif not self._may_reach(cell, via):
            return self._misuse.load(cell, via) or TRUSTED
        return self.cells[cell].through(here)

    def store(self, cell: int, via: Shadow, value: int, shadow: Shadow) -> None:
        if via is self.registers[SP]:
            self._free.note_store()
            self._operands.store(cell, value, shadow)
        elif via is self.registers[HP]:
            self._free.note_store()
            self._heap.fill(cell, value)
        elif via.sort is HEAP:
            self._heap.store(cell, via, value)
        elif via.sort not in (STACK, GARBAGE) and not self._may_reach(cell, via):
            self._misuse.store(cell, via, value)
        if cell in self._links.unread:
            self._links.overwrite(cell, via, value)
        if shadow.sort is not NUMBER:
            self._store_address(cell, via, value, shadow)
        self._free.freed[cell] = None
        super().store(cell, via, value, shadow)

    def _store_address(self, cell: int, via: Shadow, value: int, shadow: Shadow) -> None:
        if shadow.sort is HEAP and self._heap.first_object is None:
            self._heap.first_object = value
        elif via.sort is STACK and shadow is self.registers[FP]:
            self._links.push_fp(cell)
        elif (
            via.sort is STACK
            and shadow.sort is CODE
            and not shadow.path
            and self._conventions.is_return_address(value)
        ):
            self._links.push_return_address(cell, value)

    def _may_reach(self, cell: int, via: Shadow) -> bool:
        """Static fields and main's variables have fixed addresses, so plain numbers may reach them."""
        if via.sort is not NUMBER:
            return via.sort is ANY
        return via is self.registers[0] or self._heap.is_static(cell) or cell > self._values[SP]

    # Registers

    def point(self, register: int, value: int, shadow: Shadow) -> None:
        if register == 0:
            if value:
                self._pointers.spoil_zero(value, shadow)
            return
        old, here = self._values[register], self.machine.pc
        is_sound = shadow.sort is SORTS[register] or self._pointers.accepts(register, value, shadow)
        if register == HP:
            if self.registers[HP].origin is None:
                self._heap.start = min(value, 1)
            elif is_sound and value < old:
                self._pointers.lower_hp(value, shadow)
            self.registers[HP] = self._heap_address(here)
            return
        if register == SP and old:
            if is_sound and value > old:
                self._frames.raise_sp(value, shadow)
            self._operands.move(old, value)
            self._free.move(old, value)
        elif register == FP and old and is_sound and value != old:
            self._frames.set_fp(value, shadow)
        self.registers[register] = self._stack_address(here)

    def edited(self, place: Place) -> None:
        if isinstance(place, int):
            self._free.freed[place] = None
            self._links.unread.pop(place, None)
        if place not in [f"R{register}" for register in self.pointers]:
            super().edited(place)

    # Values

    def combine(self, operator: Operator, left: Shadow, right: Shadow, made: Shadow) -> Shadow:
        if left is self.registers[SP] and right.sort is NUMBER and operator is not operators.MULTIPLY:
            return self._stack_address(made.origin, () if right.origin is None else (right.origin,))
        is_known = left.sort not in (ANY, GARBAGE) and right.sort not in (ANY, GARBAGE)
        if is_known and self._misuse.combine(operator, left, right):
            return TRUSTED
        return super().combine(operator, left, right, made)

    def decide(self, operator: Operator, left: int, left_is: Shadow, right: int, right_is: Shadow) -> None:
        pointers = self.registers[HP], self.registers[SP]
        if left_is in pointers or right_is in pointers:
            return  # A check for room.
        super().decide(operator, left, left_is, right, right_is)
        if left_is.sort in ADDRESSES and right_is.sort is NUMBER:
            self._misuse.compare(operator, left, left_is, right, right_is)
        elif right_is.sort in ADDRESSES and left_is.sort is NUMBER:
            self._misuse.compare(operator, right, right_is, left, left_is)

    def output(self, value: int, shadow: Shadow) -> None:
        super().output(value, shadow)
        if shadow.sort in ADDRESSES:
            self._misuse.output(value, shadow)

    def jump(self, target: int, via: Shadow) -> None:
        super().jump(target, via)
        self._frames.jump(target, via)

    def ending(self, stop: Stop, step: int, is_here: bool) -> Finding | None:
        if stop.hint:
            return self._tests.error_code(stop, step, is_here)
        if is_here and stop.reason is Reason.FAULT and self.machine.pc == len(self._code):
            return self._tests.run_off(stop, step)
        return super().ending(stop, step, is_here)


def _each(probes: Sequence[Probe]) -> None:
    for probe in probes:
        probe()
