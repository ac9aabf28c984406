"""A running DISM program."""

from array import array
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from vmtui.machines.dism import endings, explanation, semantics, stack
from vmtui.machines.dism.conventions import Conventions
from vmtui.machines.dism.linking import Linked
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.dism.semantics import Fetched
from vmtui.machines.engine.effects import HERE, Effect, end
from vmtui.machines.engine.processor import Processor
from vmtui.protocol import Effects, Frame, Program, Region

if TYPE_CHECKING:
    from vmtui.machines.engine.checking.checker import Checker


class DismMachine(Processor):
    def __init__(
        self, program: Program, code: Sequence[Linked], conventions: Conventions, inputs: list[int]
    ) -> None:
        super().__init__(program, inputs, array("I", [0]) * CELLS)
        self.code = code
        self.conventions = conventions

    def fetch(self, address: int) -> Fetched | None:
        if address >= len(self.code):
            return None
        return Fetched(
            self.code[address], address in self.conventions.calls, address in self.conventions.methods
        )

    def describe(self, instruction: Fetched | None) -> Sequence[Effect]:
        if not instruction:
            return [end(partial(endings.past_the_end, len(self.code)), HERE)]
        return semantics.describe(instruction, self.conventions.compiled)

    def checker(self) -> "Checker":
        from vmtui.machines.dism.checking.by_hand import HandwrittenChecker
        from vmtui.machines.dism.checking.compiled import CompiledChecker

        kind = CompiledChecker if self.conventions.compiled else HandwrittenChecker
        return kind(self, self.code, self.conventions)

    def explain(self, effects: Effects) -> str:
        instruction = self.code[self.pc]
        is_return = instruction.values[0] != 0 and effects.next_address == self.calls.newest_return_address
        is_call = self.pc in self.conventions.calls and not is_return
        return explanation.explain(self, instruction, is_call, is_return, effects)

    def frames(self) -> Sequence[Frame]:
        return stack.Frames(self, self.conventions)

    def regions(self) -> Sequence[Region]:
        return stack.regions(self, self.conventions)
