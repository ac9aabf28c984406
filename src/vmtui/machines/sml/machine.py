"""A running SML program."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from vmtui.machines.engine import Operation, Ports, TableMachine
from vmtui.machines.sml import execution, explanation
from vmtui.machines.sml.opcodes import CELLS, WINDOW, disassemble, jump_target
from vmtui.protocol import Effects, Instruction, Place, Region, Snapshot

if TYPE_CHECKING:
    from vmtui.machines.sml.program import SmlProgram


class SmlMachine(TableMachine):
    program: "SmlProgram"

    def __init__(self, program: "SmlProgram", inputs: list[int]) -> None:
        super().__init__(program, inputs, [0] * CELLS, addresses=CELLS)
        self.cells[:] = program.image.memory()
        self.pc = program.image.start

    def word_at(self, address: int) -> int:
        return self.cells[address] << 8 | self.cells[(address + 1) % CELLS]

    def build(self, address: int, ports: Ports) -> Operation:
        return execution.build(self.word_at(address), address, ports, self.table)

    # Code and data share memory, so whatever changes memory may change the code.

    def write(self, place: Place, value: int) -> None:
        super().write(place, value)
        self.forget_code()

    def restore(self, snapshot: Snapshot) -> None:
        super().restore(snapshot)
        self.forget_code()

    def instructions(self) -> Sequence[Instruction]:
        listed = [self._as_it_is_now(instruction) for instruction in self.program.instructions]
        if not (self.halt or self.program.instruction_at(self.pc)):
            listed.append(self._as_it_is_now(Instruction(self.pc, None, 1, ""))._replace(overwritten=False))
        return listed

    def _as_it_is_now(self, instruction: Instruction) -> Instruction:
        word = self.word_at(instruction.address)
        if instruction.encoding == f"{word:04X}":
            return instruction
        return instruction._replace(
            text=disassemble(word), encoding=f"{word:04X}", target=jump_target(word), overwritten=True
        )

    def allowed_values(self, place: Place) -> range:
        return range(256)

    def instruction_register(self) -> str:
        return f"{0 if self.previous_pc is None else self.word_at(self.previous_pc):04X}"

    def explain(self, effects: Effects) -> str:
        return explanation.explain(self, self.word_at(self.pc), effects)

    def regions(self) -> Sequence[Region]:
        return [Region("", WINDOW, grid=True, window=True), Region("", range(CELLS), grid=True)]
