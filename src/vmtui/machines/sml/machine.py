"""A running SML program."""

from collections.abc import Sequence

from vmtui.machines.engine.effects import Effect
from vmtui.machines.engine.processor import Processor
from vmtui.machines.sml import explanation, semantics
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import CELLS, WINDOW, disassemble, jump_target
from vmtui.protocol import Effects, Instruction, Place, Program, Region


class SmlMachine(Processor):
    def __init__(self, program: Program, image: Image, inputs: list[int]) -> None:
        super().__init__(program, inputs, [0] * CELLS)
        self.cells[:] = image.memory()
        self.pc = image.start

    def fetch(self, address: int) -> int:
        return self.cells[address] << 8 | self.cells[(address + 1) % CELLS]

    def code_cells(self, address: int) -> Sequence[int]:
        return address, (address + 1) % CELLS

    def following(self, address: int) -> int:
        return (address + 2) % CELLS

    def describe(self, instruction: int) -> Sequence[Effect]:
        return semantics.describe(instruction)

    def instructions(self) -> Sequence[Instruction]:
        listed = [self._as_it_is_now(instruction) for instruction in self.program.instructions]
        if not (self.halt or self.program.instruction_at(self.pc)):
            listed.append(self._as_it_is_now(Instruction(self.pc, None, 1, ""))._replace(overwritten=False))
        return listed

    def _as_it_is_now(self, instruction: Instruction) -> Instruction:
        word = self.fetch(instruction.address)
        if instruction.encoding == f"{word:04X}":
            return instruction
        return instruction._replace(
            text=disassemble(word), encoding=f"{word:04X}", target=jump_target(word), overwritten=True
        )

    def allowed_values(self, place: Place) -> range:
        return range(256)

    def instruction_register(self) -> str:
        return f"{0 if self.previous_pc is None else self.fetch(self.previous_pc):04X}"

    def explain(self, effects: Effects) -> str:
        return explanation.explain(self, self.fetch(self.pc), effects)

    def regions(self) -> Sequence[Region]:
        return [Region("", WINDOW, grid=True, window=True), Region("", range(CELLS), grid=True)]
