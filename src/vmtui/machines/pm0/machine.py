"""A running PM/0 program."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from vmtui.machines.engine import Operation, Ports, TableMachine, raising
from vmtui.machines.pm0 import execution, explanation, stack
from vmtui.protocol import PC, Effects, Frame, Place, Refusal, Region

if TYPE_CHECKING:
    from vmtui.machines.pm0.program import Pm0Program


class Pm0Machine(TableMachine):
    program: "Pm0Program"

    def __init__(self, program: "Pm0Program", inputs: list[int]) -> None:
        dialect, count = program.parameters, len(program.code)
        addresses = max(dialect.first_pc, dialect.address_of(count)) + 1
        super().__init__(program, inputs, [0] * dialect.cells, addresses)
        self.pc = dialect.first_pc
        self.register_file[:] = program.stack[0], program.stack[0] - program.stack.step
        numbers = (number for decoded in program.code for number in decoded[1:])
        for cell, number in zip(dialect.code_cells(count), numbers, strict=False):
            self.cells[cell] = number

    def build(self, address: int, ports: Ports) -> Operation:
        dialect, count = self.program.parameters, len(self.program.code)
        if not (instruction := self.program.decoded_at(address)):
            return raising(lambda: execution.outside_code(address, dialect, count))
        return execution.Builder(dialect, count, self.program.stack, address, ports).build(instruction)

    def allowed_values(self, place: Place) -> range:
        dialect, count = self.program.parameters, len(self.program.code)
        if place == PC:
            return range(dialect.first_pc, dialect.address_of(count), dialect.pc_step)
        if isinstance(place, str):
            return range(dialect.cells) if place == "BP" else range(-1, dialect.cells + 1)
        if place in dialect.code_cells(count):
            raise Refusal(f"M[{place}] is part of the code, which never changes.")
        return super().allowed_values(place)

    def instruction_register(self) -> str:
        last = None if self.previous_pc is None else self.program.instruction_at(self.previous_pc)
        return last.encoding if last else "0 0 0"

    def explain(self, effects: Effects) -> str:
        instruction = self.program.decoded_at(self.pc)
        assert instruction
        return explanation.explain(self, instruction, effects)

    def frames(self) -> Sequence[Frame]:
        return stack.frames(self)

    def regions(self) -> Sequence[Region]:
        return stack.regions(self)
