"""Activation records, found by following the dynamic links."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.symbols import Symbols
from vmtui.protocol import Frame, Machine, Refusal, Region, Symbol


class Record(NamedTuple):
    base: int
    address: int
    """Where its code is: PC for the newest record, the pending call for the others."""
    name: str


class Stack:
    """A view of a machine's stack, as it is whenever it is asked."""

    def __init__(self, machine: Machine, code: Code, symbols: Symbols) -> None:
        self.code = code
        self.symbols = symbols
        self._machine = machine

    def records(self) -> Iterator[Record]:
        """Newest first. Each link must lead towards main's base, so even a corrupt walk ends."""
        machine, dialect, stack = self._machine, self.code.dialect, self.code.stack
        base, address = machine.read("BP"), machine.pc
        if machine.halt and machine.previous_pc is not None:
            address = machine.previous_pc
        while base != stack[0]:
            dynamic_link = base + stack.step * (dialect.static_link + 1)
            if base not in stack or dynamic_link + stack.step not in stack:
                yield Record(base, address, "(corrupt link)")
                return
            caller = machine.read(dynamic_link)
            call = machine.read(dynamic_link + stack.step) - dialect.pc_step
            yield Record(base, address, self.symbols.procedure_at(address) or self._callee(call))
            if (base - caller) * stack.step <= 0:
                yield Record(stack[0], call, "(corrupt link)")
                return
            base, address = caller, call
        yield Record(base, address, "main")

    def _callee(self, call: int) -> str:
        instruction = self.code.at(call)
        if not instruction or instruction.name != "cal":
            return "(unknown)"
        return self._machine.program.address_name(self.code.dialect.jump_address(instruction.m))

    def frames(self) -> list[Frame]:
        stack = self.code.stack
        height = (self._machine.read("SP") - stack[0]) * stack.step + 1
        found: list[Frame] = []
        for record in self.records():
            start = stack.index(record.base) if record.base in stack else 0
            if start and not found:  # Just after CAL the links are written, but not yet below SP.
                height = max(height, start + self.code.dialect.record)
            found.append(Frame(record.name, record.address, stack[start : max(0, height)]))
            height = start
        return found

    def resolve(self, name: str, frame: int) -> Symbol | None:
        record = next(islice(self.records(), frame, None))
        meaning = self.symbols.visible(record.address).get(name)
        if meaning is None or isinstance(meaning, int):
            return None if meaning is None else Symbol(None, meaning)
        base, d = record.base, self.code.stack.step
        for _ in range(meaning.levels_up):
            base = self._machine.read(self._on_stack(base + d * self.code.dialect.static_link, name))
        cell = self._on_stack(base + d * meaning.offset, name)
        return Symbol(cell, depth=0 if meaning.is_global else self._depth_of(base))

    def _depth_of(self, base: int) -> int:
        depth = self._machine.depth
        newer = (count for count, record in enumerate(self.records()) if record.base == base)
        return max(0, depth - next(newer, depth))

    def _on_stack(self, cell: int, name: str) -> int:
        if cell not in self.code.stack:
            raise Refusal(f"`{name}` cannot be found: the way to it leads to cell {cell}, off the stack.")
        return cell

    def regions(self) -> list[Region]:
        code, frames = self.code, self.frames()
        names = {
            frame.cells[0]: frame.name + f", frame {index}" * (frame is not frames[-1])
            for index, frame in enumerate(frames)
            if frame.cells
        }
        found = [
            Region(f"frame {index}: {frame.name}", frame.cells, self._notes(frame, names), follow=index == 0)
            for index, frame in enumerate(frames)
        ][::-1]
        shown = sum(len(frame.cells) for frame in frames)
        found.append(Region("free", code.stack[shown:], fold=True))
        if code.cells:
            texts = {each.address: each.text for each in self._machine.program.instructions}
            found.append(Region("code", code.cells, texts))
        for beyond in _elsewhere(code.dialect.cells, code.stack, code.cells):
            found.append(Region("off the stack", beyond, fold=True))
        return found

    def _notes(self, frame: Frame, names: dict[int, str]) -> dict[int, str]:
        machine, cells = self._machine, frame.cells
        notes = dict(zip(cells, self.code.dialect.links, strict=False))
        if frame.name != "main":
            for cell, role in notes.items():
                if role.endswith("link") and machine.read(cell) in names:
                    notes[cell] = f"{role}: {names[machine.read(cell)]}"
        for offset, name in self.symbols.variables(frame.address).items():
            if offset < len(cells):
                notes[cells[offset]] = name
        for register in ("SP", "BP"):
            if (cell := machine.read(register)) in cells:
                notes[cell] = f"◂{register} {notes.get(cell, '')}".strip()
        return notes


def _elsewhere(cells: int, *taken: range) -> list[range]:
    """The parts of memory that are in none of the ranges."""
    gaps = []
    start = 0
    for low, high in sorted(sorted((span[0], span[-1])) for span in taken if span):
        gaps.append(range(start, low))
        start = high + 1
    return [gap for gap in (*gaps, range(start, cells)) if gap]
