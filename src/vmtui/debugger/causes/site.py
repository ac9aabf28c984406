"""A step of the run, and the code that it executed."""

from typing import NamedTuple

from vmtui.protocol import Machine


class Site(NamedTuple):
    step: int
    address: int | None
    """None for an edit."""
    code: str = ""
    """The instruction as it was then, or the line of a compiled language."""

    @classmethod
    def of(cls, machine: Machine) -> "Site":
        program, instruction = machine.program, machine.instruction_at(machine.pc)
        code = instruction.text if instruction else ""
        if instruction and program.is_compiled:
            code = " ".join(program.source.line(instruction.line).split())
        return cls(machine.steps, machine.pc, code)
