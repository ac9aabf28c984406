"""What the names in an expression stand for."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from types import MappingProxyType
from typing import NamedTuple

from vmtui.protocol import Machine, Place, Program, Refusal, Symbol
from vmtui.protocol.text import did_you_mean, quoted

STEPS = "steps"


def find_label(program: Program, name: str) -> str | None:
    """The label as the program spells it. The `#` is optional, since a shell takes it for a comment."""
    spellings = (name, f"#{name}", name.removeprefix("#"))
    return next((spelling for spelling in spellings if spelling in program.labels), None)


def find_register(program: Program, name: str) -> str | None:
    """The register as the machine spells it. With gdb's `$`, no variable can hide it."""
    return program.register_names.get(name.removeprefix("$").upper())


def unknown_name(program: Program, name: str, address: int) -> str | None:
    """Why the name means nothing to the code at this address; None if it does mean something."""
    variables, registers = program.names(address), program.register_names
    if name in variables or find_register(program, name) or name == STEPS or find_label(program, name):
        return None
    known = [*variables, *registers, STEPS, *program.labels]
    here = " here" if program.is_compiled else ""
    return f"nothing is called {quoted(name)}{here}.{did_you_mean(name, known)}"


class Variable(NamedTuple):
    name: str
    cell: int
    owner: str
    """The frame that holds it, in words, if there are several."""


class Scope:
    """A machine, seen from one of its frames. Source-level names hide registers, and those hide labels."""

    def __init__(
        self, machine: Machine, frame: int = 0, bound: Mapping[str, Symbol] = MappingProxyType({})
    ) -> None:
        self.machine = machine
        self._frame = frame
        self._bound = bound

    def symbol(self, name: str) -> Symbol | None:
        return self._bound.get(name) or self.machine.resolve(name, self._frame)

    def value(self, name: str) -> int:
        machine = self.machine
        if symbol := self.symbol(name):
            return symbol.constant if symbol.cell is None else machine.read(symbol.cell)
        if register := find_register(machine.program, name):
            return machine.read(register)
        if name == STEPS:
            return machine.steps
        if label := find_label(machine.program, name):
            return machine.program.labels[label]
        raise Refusal(f"nothing is called {quoted(name)} here.")

    def place(self, name: str) -> Place | None:
        if symbol := self.symbol(name):
            return symbol.cell
        return find_register(self.machine.program, name)

    def variables(self) -> Iterator[Variable]:
        """This frame's own, then those of each block around it."""
        machine, frames = self.machine, self.machine.frames()
        found = []
        for name in machine.program.names(frames[self._frame].address):
            with suppress(Refusal):
                if (symbol := self.symbol(name)) and symbol.cell is not None:
                    found.append(
                        (max(0, min(machine.depth - symbol.depth, len(frames) - 1)), symbol.cell, name)
                    )
        for index, cell, name in sorted(found, key=lambda each: each[0]):
            is_main = index == len(frames) - 1
            yield Variable(name, cell, frames[index].name + ("" if is_main else f", frame {index}"))
        for label, cell in machine.program.data_labels.items():
            yield Variable(label, cell, "")

    def name_of(self, cell: int) -> str | None:
        """What the next instruction's source calls a cell."""
        program = self.machine.program
        for name in program.names(self.machine.pc):
            with suppress(Refusal):
                if self.place(name) == cell:
                    return name
        return next((label for label, address in program.data_labels.items() if address == cell), None)

    def cell(self, address: int) -> int:
        cells = self.machine.program.layout.cells
        if not 0 <= address < cells:
            raise Refusal(f"M[{address}] is outside memory, which is 0 to {cells - 1}.")
        return address
