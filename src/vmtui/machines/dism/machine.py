"""A running DISM program."""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING

from vmtui.machines.dism import execution, explanation, stack
from vmtui.machines.dism.conventions import FP
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine import Fault, Operation, Ports, TableMachine, raising
from vmtui.protocol import Effects, Frame, Region

if TYPE_CHECKING:
    from vmtui.machines.dism.program import DismProgram


class DismMachine(TableMachine):
    program: "DismProgram"

    def __init__(self, program: "DismProgram", inputs: list[int]) -> None:
        super().__init__(program, inputs, array("I", [0]) * CELLS, addresses=len(program.code) + 1)

    def build(self, address: int, ports: Ports) -> Operation:
        code, conventions = self.program.code, self.program.conventions
        if address >= len(code):
            return raising(lambda: execution.past_the_end(address, len(code)))
        opcode, values, flaw = code[address]
        if flaw:
            return raising(lambda: Fault(flaw.message, flaw.course_wording.format(pc=address)))
        site = execution.Site(
            address, len(code), conventions.is_call(address), self._frame_pointer, conventions.halt_hint
        )
        return execution.build(opcode, values, site, ports)

    def _frame_pointer(self) -> int:
        return self.register_file[FP]

    def explain(self, effects: Effects) -> str:
        instruction = self.program.code[self.pc]
        is_return = instruction.values[0] != 0 and effects.next_address in self.calls.returns[-1:]
        is_call = self.program.conventions.is_call(self.pc)
        return explanation.explain(self, instruction, is_call, is_return, effects)

    def frames(self) -> Sequence[Frame]:
        return stack.Frames(self)

    def regions(self) -> Sequence[Region]:
        return stack.regions(self)
