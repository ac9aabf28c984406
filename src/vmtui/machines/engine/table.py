"""A machine that runs a table of closures, one for each address, built when first reached."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator, MutableSequence, Sequence
from sys import getsizeof
from typing import NamedTuple

from vmtui.machines.engine.calls import CallStack, SavedCalls
from vmtui.machines.engine.fuel import Fuel
from vmtui.machines.engine.pages import PagedMemory, Pages
from vmtui.machines.engine.ports import Cells, Fault, Halt, Operation, Ports, Recorder, raising
from vmtui.machines.engine.traps import Trapped, Trapper
from vmtui.protocol import (
    NO_TRAPS,
    PC,
    Effects,
    Machine,
    NeedsInput,
    Place,
    Program,
    Reason,
    Refusal,
    Snapshot,
    Stop,
    Tapes,
    Touch,
    Traps,
)
from vmtui.protocol.tapes import TapeMark

_LONGEST_SPIN = 1 << 16
_BYTES_PER_EVENT = 40


class _Unbuilt(Exception):
    """The table has no closure for this address yet."""


UNBUILT = raising(_Unbuilt)


class _State(NamedTuple):
    pc: int
    previous_pc: int | None
    registers: list[int]
    pages: Pages
    calls: SavedCalls
    tapes: TapeMark
    halt: Stop | None


class TableMachine(Machine):
    def __init__(
        self, program: Program, inputs: list[int], zeroed: MutableSequence[int], addresses: int
    ) -> None:
        self.program = program
        self.tapes = Tapes(inputs)
        self.pc = self.steps = 0
        self.previous_pc: int | None = None
        self.halt = None
        self.touches: list[Touch] = []
        self.register_names = [register.name for register in program.layout.registers[1:]]
        self.register_file = [0] * len(self.register_names)
        self.cells = zeroed
        self._paged = PagedMemory(zeroed)
        self._fuel = Fuel()
        self.calls = CallStack(self._fuel.cut)
        self.table = [UNBUILT] * addresses
        self._trapper = Trapper(self, self._fuel)

    @abstractmethod
    def build(self, address: int, ports: Ports) -> Operation:
        """The instruction at any address. Where there is none, an operation that faults."""

    def forget_code(self) -> None:
        self.table[:] = [UNBUILT] * len(self.table)

    def forget_instruction(self, address: int) -> None:
        if 0 <= address < len(self.table):
            self.table[address] = UNBUILT

    # Running

    def run(self, limit: int, traps: Traps = NO_TRAPS, counts: Counter[int] | None = None) -> Stop | None:
        self.touches.clear()
        if self.halt:
            return self.halt
        self._trapper.arm(traps)
        end = self.steps + limit
        while self.steps < end:
            try:
                if not 0 <= self.pc < len(self.table):
                    self._trapper.next_operation()()  # It faults.
                if not self._spin(min(end - self.steps, _LONGEST_SPIN), counts):
                    break
            except _Unbuilt:
                self.table[self.pc] = self._trapper.next_operation()
            except Trapped:
                break
            except Halt as halt:
                if counts is not None:
                    counts[self.pc] += 1
                self.halt = self._stop_for(halt)
                self.previous_pc, self.pc, self.steps = self.pc, halt.pc, self.steps + 1
                return self.halt
            except (Fault, NeedsInput) as problem:
                self.touches.clear()
                return self._stop_for(problem)
        return None

    def _spin(self, limit: int, counts: Counter[int] | None) -> bool:
        """The hot loop. Returns whether the run may go on: no trap was sprung."""
        table, pc, previous = self.table, self.pc, self.previous_pc
        try:
            if counts is None:
                for _ in self._fuel.fill(limit):
                    previous, pc = pc, table[pc]()
            else:
                for _ in self._fuel.fill(limit):
                    previous, pc = pc, table[pc]()
                    counts[previous] += 1
        except Exception:
            self.steps -= 1  # The instruction that raised did not complete.
            raise
        finally:
            self.pc, self.previous_pc = pc, previous
            self.steps += self._fuel.burnt()
        return not self._fuel.was_cut

    def _stop_for(self, ending: Exception) -> Stop:
        if isinstance(ending, Halt):
            return Stop(Reason.HALTED, str(ending), self.pc, ending.code, ending.hint)
        if isinstance(ending, Fault):
            guilty = self.previous_pc if ending.blames_previous else self.pc
            return Stop(Reason.FAULT, str(ending), guilty, course_wording=ending.course_wording)
        return Stop(Reason.NEEDS_INPUT, "the program wants a number, and no input is left", self.pc)

    # Looking and changing

    def preview(self) -> Effects:
        if self.halt:
            return Effects((), {}, None, self.halt)
        reads: list[Place] = []
        writes: dict[Place, int] = {}
        registers = Recorder(self.register_file, self.register_names, reads, writes)
        memory = Recorder(self.cells, range(len(self.cells)), reads, writes)
        waiting = self.tapes.inputs[self.tapes.values_read : self.tapes.values_read + 1]
        tapes = Tapes(waiting or [0])  # A stand-in shows where a number that is yet to come will go.
        ports = Ports(registers, registers, memory, memory, tapes, CallStack(_ignore), _ignore)
        try:
            next_address, stop = self.build(self.pc, ports)(), None
        except (Halt, Fault) as ending:
            next_address, stop = None, self._stop_for(ending)
        if tapes.values_read and not waiting:
            next_address, stop = None, self._stop_for(NeedsInput())
        return Effects(tuple(dict.fromkeys(reads)), writes, next_address, stop)

    def read(self, place: Place) -> int:
        if place == PC:
            return self.pc
        cells, index = self.storage(place)
        return cells[index]

    def storage(self, place: Place) -> tuple[Cells, int]:
        return (
            (self.cells, place)
            if isinstance(place, int)
            else (self.register_file, self.register_names.index(place))
        )

    def write(self, place: Place, value: int) -> None:
        layout = self.program.layout
        allowed = self.allowed_values(place)
        if value not in allowed:
            low, high = sorted((allowed[0], allowed[-1]))
            stride = f", in steps of {abs(allowed.step)}" if abs(allowed.step) > 1 else ""
            raise Refusal(f"{layout.place(place)} holds {low} to {high}{stride}, so it cannot be {value}.")
        if place == PC:
            self.pc, self.halt = value, None
        else:
            cells, index = self.storage(place)
            cells[index] = value

    def allowed_values(self, place: Place) -> range:
        return range(len(self.program.instructions)) if place == PC else self.program.layout.word.values

    @property
    def memory(self) -> Sequence[int]:
        return self.cells

    def used_cells(self) -> list[int]:
        return self._paged.used()

    @property
    def depth(self) -> int:
        return self.calls.depth

    # Saving

    def save(self) -> Snapshot:
        pages, calls, tapes = self._paged.save(), self.calls.save(), self.tapes.mark()
        state = _State(self.pc, self.previous_pc, self.register_file[:], pages, calls, tapes, self.halt)
        size = sum(map(getsizeof, [*pages.values(), *calls])) + _BYTES_PER_EVENT * len(tapes.tail)
        return Snapshot(self.steps, size, state)

    def restore(self, snapshot: Snapshot) -> None:
        state = snapshot.state
        assert isinstance(state, _State)
        self.steps, self.pc, self.previous_pc = snapshot.steps, state.pc, state.previous_pc
        self.halt = state.halt
        self.register_file[:] = state.registers
        self._paged.restore(state.pages)
        self.calls.restore(state.calls)
        self.tapes.rewind(state.tapes)
        self.touches.clear()

    def differences(self, snapshot: Snapshot) -> Iterator[tuple[Place, int]]:
        state = snapshot.state
        assert isinstance(state, _State)
        for name, saved, now in zip(self.register_names, state.registers, self.register_file, strict=True):
            if saved != now:
                yield name, saved
        yield from self._paged.differences(state.pages)


def _ignore() -> None:
    pass
