"""A machine's state: looking at it, changing it, saving it and bringing it back."""

from collections.abc import Iterator, MutableSequence, Sequence
from sys import getsizeof
from typing import NamedTuple

from vmtui.machines.engine.calls import CallStack, SavedCalls
from vmtui.machines.engine.pages import PagedMemory, Pages
from vmtui.protocol import PC, Machine, Place, Program, Refusal, Snapshot, Stop, Tapes
from vmtui.protocol.tapes import TapeMark

_BYTES_PER_EVENT = 40


class _Saved(NamedTuple):
    pc: int
    previous_pc: int | None
    registers: list[int]
    pages: Pages
    calls: SavedCalls
    tapes: TapeMark
    halt: Stop | None


class MachineState(Machine):
    """Compiled code holds on to the registers, the cells and the calls, so they change only in place."""

    def __init__(self, program: Program, inputs: list[int], zeroed: MutableSequence[int]) -> None:
        self.program = program
        self.tapes = Tapes(inputs)
        self.pc = self.steps = 0
        self.previous_pc = None
        self.halt = None
        self.register_names = [register.name for register in program.layout.registers[1:]]
        self.register_file = [0] * len(self.register_names)
        self.cells = zeroed
        self.calls = CallStack()
        self._paged = PagedMemory(zeroed)

    def read(self, place: Place) -> int:
        if isinstance(place, int):
            return self.cells[place]
        return self.pc if place == PC else self.register_file[self.register_names.index(place)]

    def write(self, place: Place, value: int) -> None:
        layout = self.program.layout
        allowed = self.allowed_values(place)
        if value not in allowed:
            low, high = sorted((allowed[0], allowed[-1]))
            stride = f", in steps of {abs(allowed.step)}" if abs(allowed.step) > 1 else ""
            raise Refusal(f"{layout.place(place)} holds {low} to {high}{stride}, so it cannot be {value}.")
        if place == PC:
            self.pc, self.halt = value, None
        elif isinstance(place, int):
            self.cells[place] = value
        else:
            self.register_file[self.register_names.index(place)] = value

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

    def save(self) -> Snapshot:
        pages, calls, tapes = self._paged.save(), self.calls.save(), self.tapes.mark()
        saved = _Saved(self.pc, self.previous_pc, self.register_file[:], pages, calls, tapes, self.halt)
        size = sum(map(getsizeof, [*pages.values(), *calls])) + _BYTES_PER_EVENT * len(tapes.tail)
        return Snapshot(self.steps, size, saved)

    def restore(self, snapshot: Snapshot) -> None:
        saved = snapshot.state
        assert isinstance(saved, _Saved)
        self.steps, self.pc, self.previous_pc = snapshot.steps, saved.pc, saved.previous_pc
        self.halt = saved.halt
        self.register_file[:] = saved.registers
        self._paged.restore(saved.pages)
        self.calls.restore(saved.calls)
        self.tapes.rewind(saved.tapes)
        self.touches = []

    def differences(self, snapshot: Snapshot) -> Iterator[tuple[Place, int]]:
        saved = snapshot.state
        assert isinstance(saved, _Saved)
        for name, old, now in zip(self.register_names, saved.registers, self.register_file, strict=True):
            if old != now:
                yield name, old
        yield from self._paged.differences(saved.pages)
