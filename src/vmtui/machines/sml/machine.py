"""A running SML program."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from vmtui.machines.engine.effects import Effect
from vmtui.machines.engine.processor import Processor
from vmtui.machines.sml import explanation, semantics
from vmtui.machines.sml.dialects import Dialect
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import CELLS, WINDOW, word_at
from vmtui.protocol import NO_SCREEN, Effects, Instruction, Place, Program, Region

if TYPE_CHECKING:
    from vmtui.machines.engine.checking.checker import Checker


class SmlMachine(Processor):
    def __init__(
        self, program: Program, image: Image, dialect: Dialect, screen: int, inputs: list[int]
    ) -> None:
        super().__init__(program, inputs, [0] * CELLS)
        self._image = image
        self._dialect = dialect
        self._screen = screen
        self.cells[:] = image.memory()
        self.pc = image.start

    def fetch(self, address: int) -> tuple[int, bool]:
        """The word, and whether it would now store to the screen."""
        word = word_at(self.cells, address)
        return word, self._screen != NO_SCREEN and self._stored_cell(word) == self._screen

    def _stored_cell(self, word: int) -> int | None:
        decoded = self._dialect.decode(word)
        if decoded.name == "store@":
            return self.register_file[decoded.s]
        return decoded.xy if decoded.name == "store" else None

    def code_cells(self, address: int) -> Sequence[int]:
        return address, (address + 1) % CELLS

    def following(self, address: int) -> int:
        return (address + 2) % CELLS

    def describe(self, instruction: tuple[int, bool]) -> Sequence[Effect]:
        word, stores_to_screen = instruction
        return semantics.describe(word, self._dialect, self._screen, stores_to_screen)

    def instructions(self) -> Sequence[Instruction]:
        listed = [self._as_it_is_now(instruction) for instruction in self.program.instructions]
        if not (self.halt or self.program.instruction_at(self.pc)):
            listed.append(self._as_it_is_now(Instruction(self.pc, None, 1, ""))._replace(overwritten=False))
        return listed

    def _as_it_is_now(self, instruction: Instruction) -> Instruction:
        word = word_at(self.cells, instruction.address)
        if instruction.encoding == f"{word:04X}":
            return instruction
        text, target = self._dialect.disassemble(word), self._dialect.decode(word).target
        return instruction._replace(text=text, encoding=f"{word:04X}", target=target, overwritten=True)

    def allowed_values(self, place: Place) -> range:
        return range(256)

    def instruction_register(self) -> str:
        return f"{0 if self.previous_pc is None else word_at(self.cells, self.previous_pc):04X}"

    def checker(self) -> "Checker":
        from vmtui.machines.sml.checker import SmlChecker

        return SmlChecker(self, self._image, self._dialect, self._screen)

    def explain(self, effects: Effects) -> str:
        prints = bool(self.plan_at(self.pc).outputs)
        return explanation.explain(self, word_at(self.cells, self.pc), self._dialect, effects, prints)

    def regions(self) -> Sequence[Region]:
        notes = {cell: label for label, cell in reversed(list(self.program.data_labels.items()))}
        if self._screen != NO_SCREEN:
            notes.setdefault(self._screen, "screen")
        in_window = {cell: note for cell, note in notes.items() if cell in WINDOW}
        return [
            Region("", WINDOW, in_window, grid=True, window=True),
            Region("", range(CELLS), notes, grid=True),
        ]

    def result(self) -> Mapping[str, int]:
        """Only the cells that have changed, since the rest tell no more than where the code lies."""
        loaded, place = self._image.memory(), self.program.layout.place
        changed = {place(cell): byte for cell, byte in enumerate(self.cells) if byte != loaded[cell]}
        return {**super().result(), **changed}
