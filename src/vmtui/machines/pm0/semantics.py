"""What each PM/0 instruction does. `d` is the direction in which the stack grows."""

import operator
from functools import partial

from vmtui.machines.engine.effects import (
    HERE,
    INPUT,
    Cell,
    Effect,
    M,
    Operand,
    R,
    Value,
    assign,
    both,
    calls,
    choose,
    end,
    jump,
    output,
    quotient,
    remainder,
    require,
    returns,
    within,
    wrapped,
)
from vmtui.machines.pm0 import endings
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.opcodes import COMPARISONS, SIGNS, UNARY, Decoded

BP, SP = R[0], R[1]
WORD = range(-1 << 31, 1 << 31)

_ARITHMETIC = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": quotient,
    "mod": remainder,
}
_RELATIONS = {
    "eql": operator.eq,
    "neq": operator.ne,
    "lss": operator.lt,
    "leq": operator.le,
    "gtr": operator.gt,
    "geq": operator.ge,
}


class Semantics:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.dialect = code.dialect
        self.d = code.stack.step
        self.memory = range(code.dialect.cells)

    def describe(self, instruction: Decoded | None) -> list[Effect]:
        if not instruction:
            return [end(partial(endings.outside_code, self.code), HERE)]
        name, level, m, d = instruction.name, instruction.level, instruction.m, self.d
        top = M[SP]
        pop = [self.on_stack(SP), assign(SP, SP - d)]
        match name:
            case "lit":
                return self.push(m)
            case "lod":
                checks, variable = self.variable(level, m)
                return [*checks, *self.push(variable)]
            case "sto":
                checks, variable = self.variable(level, m)
                return [*checks, *pop, assign(variable, top)]
            case "cal":
                return self.call(level, m)
            case "ret":
                return self.ret()
            case "inc":
                stack_or_empty = range(self.code.stack.start - d, self.code.stack.stop, d)
                outside = partial(endings.outside_stack, self.code.stack)
                return [
                    require(within(SP + d * m, stack_or_empty), outside, SP + d * m),
                    assign(SP, SP + d * m),
                ]
            case "jmp":
                return [jump(self.dialect.jump_address(m))]
            case "jpc":
                return [*pop, jump(self.dialect.jump_address(m), when=top == self.dialect.jump_on)]
            case "write":
                return [*pop, output(top)]
            case "read":
                return self.push(INPUT)
            case "halt":
                return [end(endings.halted, HERE)]
            case str() if name in UNARY:
                return [self.on_stack(SP), assign(top, unary(name, top))]
            case str() if name in SIGNS:
                under = M[SP - d]
                has_two = within(SP, self.code.stack[1:])
                checks, result = self.binary(name, under, top)
                too_few = partial(endings.outside_stack, self.code.stack)
                return [require(has_two, too_few, SP), *checks, assign(under, result), assign(SP, SP - d)]
            case _:
                return [end(partial(endings.unknown_instruction, instruction, self.dialect))]

    def on_stack(self, cell: Value) -> Effect:
        return require(within(cell, self.code.stack), partial(endings.outside_stack, self.code.stack), cell)

    def push(self, value: Operand) -> list[Effect]:
        new_top = SP + self.d
        return [self.on_stack(new_top), assign(M[new_top], value), assign(SP, new_top)]

    def base(self, level: int) -> tuple[list[Effect], Value]:
        """The handout's `base(L)`, with the checks on the way there."""
        if level > len(self.memory):
            return [end(partial(endings.chain_too_long, level))], BP
        checks: list[Effect] = []
        base: Value = BP
        for hops in range(level):
            link = base + self.d * self.dialect.static_link
            checks.append(
                require(within(link, self.memory), partial(endings.broken_chain, level, hops), link)
            )
            base = M[link]
        return checks, base

    def variable(self, level: int, offset: int) -> tuple[list[Effect], Cell]:
        checks, base = self.base(level)
        address = base + self.d * offset
        no_variable = partial(endings.no_variable, self.code)
        checks.append(require(within(address, self.memory), no_variable, base, address))
        if self.code.cells:
            checks.append(end(no_variable, base, address, when=within(address, self.code.cells)))
        return checks, M[address]

    def call(self, level: int, m: int) -> list[Effect]:
        checks, static_link = self.base(level)
        return_address = HERE + self.dialect.pc_step
        links: list[Operand] = [static_link, BP, return_address]
        record = [0, *links] if self.dialect.record == 4 else links  # The return value comes first.
        first, last = SP + self.d, SP + self.d * len(record)
        return [
            self.on_stack(last),
            self.on_stack(first),
            *checks,
            *(assign(M[first + self.d * offset], value) for offset, value in enumerate(record)),
            assign(BP, first),
            jump(self.dialect.jump_address(m)),
            calls(return_address),
        ]

    def ret(self) -> list[Effect]:
        last = BP + self.d * (self.dialect.record - 1)
        dynamic_link, return_address, main = M[last - self.d], M[last], self.code.stack[0]
        # A call made on an empty stack also has its record at main's base, but links to it.
        in_main = both(BP == main, dynamic_link != main)  # noqa: SIM300
        return [
            require(within(BP, self.memory), endings.record_outside_memory, BP, last),
            require(within(last, self.memory), endings.record_outside_memory, BP, last),
            end(endings.returned_from_main, HERE, when=in_main),
            assign(SP, BP - self.d),
            assign(BP, dynamic_link),
            jump(return_address),
            returns(),
        ]

    def binary(self, name: str, a: Value, b: Value) -> tuple[list[Effect], Value]:
        if name in COMPARISONS:
            return [], choose(_RELATIONS[name](a, b), self.dialect.true, 1 - self.dialect.true)
        divides = name in ("div", "mod")
        checks = [require(b != 0, partial(endings.division_by_zero, name), a, b)] if divides else []
        return checks, wrapped(_ARITHMETIC[name](a, b), WORD)


def unary(name: str, a: Value) -> Value:
    match name:
        case "neg":
            return wrapped(0 - a, WORD)
        case "odd":
            return remainder(a, 2)
        case _:
            return choose(remainder(a, 2) == 0, 1, 0)
