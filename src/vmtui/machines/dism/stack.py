"""The call stack, and memory divided into heap and frames for compiler output."""

from collections.abc import Sequence
from typing import overload

from vmtui.machines.dism.conventions import FP, HP, SP, Conventions
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.state import MachineState
from vmtui.protocol import Frame, Region

_FRAMES_SET_APART = 200


class Frames(Sequence[Frame]):
    """Innermost first. A frame is worked out only when asked for, since there may be tens of thousands."""

    def __init__(self, machine: MachineState, conventions: Conventions) -> None:
        self._program = machine.program
        self._conventions = conventions
        self._pc = machine.pc
        self._returns = machine.calls.newest_first("return_address")
        self._callees = machine.calls.newest_first("callee")
        self._bases = machine.calls.newest_first("base")
        self._bases.insert(0, machine.register_file[FP])
        self._sp = machine.register_file[SP]
        self._memory = machine.cells[:]
        self._reaches_main = machine.depth == len(self._returns)

    def __len__(self) -> int:
        return len(self._returns) + 1

    @overload
    def __getitem__(self, index: int) -> Frame: ...
    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...
    def __getitem__(self, index: int | slice) -> Frame | list[Frame]:
        chosen = range(len(self))[index]
        return self._frame(chosen) if isinstance(chosen, int) else [self._frame(each) for each in chosen]

    def _frame(self, index: int) -> Frame:
        address = self._returns[index - 1] - 1 if index else self._pc
        return Frame(self._name(index), address, self._cells(index))

    def _name(self, index: int) -> str:
        if index == len(self._returns):
            return "main" if self._reaches_main else "(older calls are not kept)"
        return self._program.address_name(self._callees[index])

    def _cells(self, index: int) -> range:
        if not self._conventions.compiled:
            return range(0)
        base = self._bases[index]
        if index + 1 < len(self._bases) and base == self._bases[index + 1] and not self._took_over(index):
            return range(0)  # Called, but FP is still the caller's.
        if index and base == self._bases[index - 1] and self._took_over(index - 1):
            return range(0)
        inner = next(
            (self._bases[i] for i in range(index - 1, max(index - 4, -1), -1) if self._bases[i] != base), 0
        )
        return range(min(base, CELLS - 1), max(inner, self._sp), -1)

    def _took_over(self, index: int) -> bool:
        """A caller with nothing on the stack shares its FP with the callee, whose return address is there."""
        own, *callers = self._returns[index : index + 2]
        return own not in callers and own in self._memory[self._bases[index] : self._bases[index] + 1]


def regions(machine: MachineState, conventions: Conventions) -> list[Region]:
    hp, sp, fp = (machine.register_file[register] for register in (HP, SP, FP))
    if not (conventions.compiled and hp <= sp < CELLS):
        return [Region("", range(CELLS), fold=True)]
    pointers = "◂SP ◂FP" if fp == sp else "◂SP"
    return [
        Region("heap", range(hp), fold=True),
        Region("", range(hp, hp + 1) if hp < sp else range(0), {hp: "◂HP (free)"}),
        *_frame_regions(machine, conventions, sp),
        Region("free stack", range(sp, sp + 1), {sp: pointers}, follow=True),
        Region("", range(sp - 1, hp, -1), fold=True),
    ]


def _frame_regions(machine: MachineState, conventions: Conventions, sp: int) -> list[Region]:
    """The stack from its base to its top, cut wherever a frame begins. Every cell appears once."""
    program, frames = machine.program, machine.frames()
    regions = []
    low = sp
    for index, frame in enumerate(frames[:_FRAMES_SET_APART]):
        if frame.cells and (base := frame.cells[0]) > low:
            notes = {base: "◂FP"} if base == machine.register_file[FP] else {}
            if conventions.is_return_address(back_to := machine.cells[base]):
                notes[base] = f"{notes.get(base, '')} return to {program.address_name(back_to)}".strip()
            regions.append(Region(f"frame {index}: {frame.name}", range(base, low, -1), notes))
            low = base
    regions.append(Region("older frames" if regions else "stack", range(CELLS - 1, low, -1)))
    return regions[::-1]
