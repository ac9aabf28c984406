"""Activation records, found by following the dynamic links."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from vmtui.machines.pm0.execution import BP, SP
from vmtui.protocol import Frame, Region

if TYPE_CHECKING:
    from vmtui.machines.pm0.machine import Pm0Machine


class Record(NamedTuple):
    base: int
    address: int
    """Where its code is: PC for the newest record, the pending call for the others."""
    name: str


def records(machine: "Pm0Machine") -> Iterator[Record]:
    """Newest first. Each link must lead towards main's base, so the walk ends however corrupt they are."""
    program = machine.program
    dialect, stack = program.parameters, program.stack
    base, address = machine.register_file[BP], machine.pc
    if machine.halt and machine.previous_pc is not None:
        address = machine.previous_pc
    while base != stack[0]:
        dynamic_link = base + stack.step * (dialect.static_link + 1)
        if base not in stack or dynamic_link + stack.step not in stack:
            yield Record(base, address, "(corrupt link)")
            return
        caller, call = machine.cells[dynamic_link], machine.cells[dynamic_link + stack.step] - dialect.pc_step
        yield Record(base, address, program.procedure_name(address, call))
        if (base - caller) * stack.step <= 0:
            yield Record(stack[0], call, "(corrupt link)")
            return
        base, address = caller, call
    yield Record(base, address, "main")


def frames(machine: "Pm0Machine") -> list[Frame]:
    stack = machine.program.stack
    end = machine.register_file[SP] + stack.step
    found: list[Frame] = []
    for base, address, name in records(machine):
        if base not in stack:
            base = stack[0]
        if not found and base != stack[0]:  # Just after CAL the links are written, but not yet below SP.
            end = max(
                end, base + stack.step * machine.program.parameters.record, key=lambda cell: cell * stack.step
            )
        found.append(Frame(name, address, stack[stack.index(base) : max(0, (end - stack[0]) * stack.step)]))
        end = base
    return found


def regions(machine: "Pm0Machine") -> list[Region]:
    program, call_stack = machine.program, machine.frames()
    dialect, stack = program.parameters, program.stack
    names = {frame.cells[0]: frame.name for frame in call_stack if frame.cells}
    found = [
        Region(f"frame {index}: {frame.name}", frame.cells, _notes(machine, frame, names), follow=index == 0)
        for index, frame in enumerate(call_stack)
    ][::-1]
    shown = sum(len(frame.cells) for frame in call_stack)
    found.append(Region("free", stack[shown:], fold=True))
    if code := dialect.code_cells(len(program.code)):
        found.append(Region("code", code, _code_notes(machine)))
    for beyond in _elsewhere(dialect.cells, stack, code):
        found.append(Region("off the stack", beyond, fold=True))
    return found


def _notes(machine: "Pm0Machine", frame: Frame, names: dict[int, str]) -> dict[int, str]:
    program, cells = machine.program, frame.cells
    roles = ["return value", "static link", "dynamic link", "return address"][4 - program.parameters.record :]
    notes = dict(zip(cells, roles, strict=False))
    if frame.name != "main":
        for cell, role in notes.items():
            if role.endswith("link") and machine.cells[cell] in names:
                notes[cell] = f"{role}: {names[machine.cells[cell]]}"
    for offset, name in program.variable_names(frame.address).items():
        if offset < len(cells):
            notes[cells[offset]] = name
    for register, name in ((SP, "SP"), (BP, "BP")):
        if (cell := machine.register_file[register]) in cells:
            notes[cell] = f"◂{name} {notes.get(cell, '')}".strip()
    return notes


def _code_notes(machine: "Pm0Machine") -> dict[int, str]:
    return {instruction.address: instruction.text for instruction in machine.program.instructions}


def _elsewhere(cells: int, *taken: range) -> list[range]:
    """The parts of memory that are in none of the ranges."""
    gaps = []
    start = 0
    for low, high in sorted(sorted((span[0], span[-1])) for span in taken if span):
        gaps.append(range(start, low))
        start = high + 1
    return [gap for gap in (*gaps, range(start, cells)) if gap]
