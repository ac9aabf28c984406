"""What each instruction of the register machine does, where that differs from the stack machine."""

from vmtui.machines.engine.effects import INPUT, Effect, R, Register, assign, jump, output
from vmtui.machines.pm0.opcodes import SIGNS, UNARY, Decoded
from vmtui.machines.pm0.semantics import Semantics, unary


def register(number: int) -> Register:
    return R[2 + number]  # BP and SP come first.


class RegisterSemantics(Semantics):
    def describe(self, instruction: Decoded | None) -> list[Effect]:
        if not instruction:
            return super().describe(instruction)
        name, level, m = instruction.name, instruction.level, instruction.m
        r = register(instruction.r or 0)
        sources = map(register, self.dialect.sources(instruction))
        match name:
            case "lit":
                return [assign(r, m)]
            case "lod":
                checks, variable = self.variable(level, m)
                return [*checks, assign(r, variable)]
            case "sto":
                checks, variable = self.variable(level, m)
                return [*checks, assign(variable, r)]
            case "jpc":
                return [jump(self.dialect.jump_address(m), when=r == self.dialect.jump_on)]
            case "write":
                return [output(r)]
            case "read":
                return [assign(r, INPUT)]
            case str() if name in UNARY:
                return [assign(r, unary(name, *sources))]
            case str() if name in SIGNS:
                checks, result = self.binary(name, *sources)
                return [*checks, assign(r, result)]
            case _:
                return super().describe(instruction)
