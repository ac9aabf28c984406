"""A running PM/0 program."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from vmtui.machines.engine.effects import Effect
from vmtui.machines.engine.processor import Processor
from vmtui.machines.pm0 import explanation
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.opcodes import Decoded
from vmtui.machines.pm0.register_semantics import RegisterSemantics
from vmtui.machines.pm0.semantics import Semantics
from vmtui.machines.pm0.stack import Stack
from vmtui.machines.pm0.symbols import Symbols
from vmtui.protocol import PC, Effects, Frame, Place, Program, Refusal, Region, Symbol

if TYPE_CHECKING:
    from vmtui.machines.engine.checking.checker import Checker


class Pm0Machine(Processor):
    def __init__(self, program: Program, code: Code, symbols: Symbols, inputs: list[int]) -> None:
        super().__init__(program, inputs, [0] * code.dialect.cells)
        self.code = code
        self.stack = Stack(self, code, symbols)
        self.pc = code.addresses[0]
        self.register_file[:2] = code.stack[0], code.stack[0] - code.stack.step
        numbers = (number for each in code.instructions for number in (each.op, each.level, each.m))
        for cell, number in zip(code.cells, numbers, strict=False):
            self.cells[cell] = number

    def fetch(self, address: int) -> Decoded | None:
        return self.code.at(address)

    def describe(self, instruction: Decoded | None) -> Sequence[Effect]:
        semantics = RegisterSemantics if self.code.dialect.registers else Semantics
        return semantics(self.code).describe(instruction)

    def following(self, address: int) -> int:
        return address + self.code.addresses.step

    def allowed_values(self, place: Place) -> range:
        cells = self.code.dialect.cells
        if place == PC:
            return self.code.addresses
        if place in ("BP", "SP"):
            return range(cells) if place == "BP" else range(-1, cells + 1)
        if place in self.code.cells:
            raise Refusal(f"M[{place}] is part of the code, which never changes.")
        return super().allowed_values(place)

    def instruction_register(self) -> str:
        last = None if self.previous_pc is None else self.program.instruction_at(self.previous_pc)
        if last:
            return last.encoding
        return "0 0 0 0" if self.code.dialect.registers else "0 0 0"

    def general_registers(self) -> dict[str, int]:
        """R0 and so on, which the stack machine lacks."""
        return {name: self.read(name) for name in self.register_names[2:]}

    def result(self) -> Mapping[str, int]:
        main = self.stack.frames()[-1]
        names = self.stack.symbols.variables(main.address)
        cells = {
            names.get(offset, f"offset {offset}"): self.cells[at] for offset, at in enumerate(main.cells)
        }
        # Terms differ in how many registers they have, and those that the code never names are no result.
        used = {f"R{each.r}" for each in self.code.instructions}
        return cells | {name: value for name, value in self.general_registers().items() if name in used}

    def checker(self) -> "Checker":
        from vmtui.machines.pm0.checking.checker import Pm0Checker

        return Pm0Checker(self, self.code, self.stack.symbols)

    def explain(self, effects: Effects) -> str:
        return explanation.explain(self, self.stack, effects)

    def frames(self) -> Sequence[Frame]:
        return self.stack.frames()

    def regions(self) -> Sequence[Region]:
        return self.stack.regions()

    def resolve(self, name: str, frame: int) -> Symbol | None:
        return self.stack.resolve(name, frame)
