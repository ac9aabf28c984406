"""A random program is built twice over: as text for the compiler, and as a function that evaluates it."""

import operator
import random

import pytest

from tests.support import load, output, run
from vmtui.machines.pm0.dialect_files import names
from vmtui.protocol import LoadError, Reason


def wrapped(value):
    return (value + 2**31) % 2**32 - 2**31


def divided(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divided,
    "mod": lambda a, b: a - divided(a, b) * b,
}
RELATIONS = dict(zip(["=", "<>", "<", "<=", ">", ">="], ["eq", "ne", "lt", "le", "gt", "ge"], strict=True))


class Writer:
    """At run time, a scope maps each name to a one-item list or to a procedure."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.printed = []

    def expression(self, variables, depth=2):
        choose = self.random.choice
        match choose(["number", "name", "name"] + ["binary", "binary", "minus"] * depth):
            case "number":
                number = choose([0, 1, 2, 7, 100, 99_999])
                return str(number), lambda scope: number
            case "name":
                name = choose(variables)
                return name, lambda scope: scope[name][0]
            case "minus":
                text, value = self.expression(variables, depth - 1)
                return f"(-{text})", lambda scope: wrapped(-value(scope))
        sign = choose(list(ARITHMETIC))
        (left, a), (right, b) = (self.expression(variables, depth - 1) for _ in "ab")
        return f"({left} {sign} {right})", lambda scope: wrapped(ARITHMETIC[sign](a(scope), b(scope)))

    def condition(self, variables):
        sign = self.random.choice([*RELATIONS, "odd", "even"])
        (left, a), (right, b) = (self.expression(variables, 1) for _ in "ab")
        if sign in RELATIONS:
            return f"{left} {sign} {right}", lambda s: getattr(operator, RELATIONS[sign])(a(s), b(s))
        return f"{sign} {left}", lambda scope: a(scope) % 2 == (sign == "odd")

    def statement(self, variables, procedures, depth=1):
        kind = self.random.choice(
            ["set", "write"] + ["call"] * bool(procedures) * 2 + ["if", "while"] * depth
        )
        if kind == "call":
            name = self.random.choice(procedures)
            return f"if fuel > 0 then call {name}", lambda scope: scope["fuel"][0] > 0 and scope[name]()
        if kind in ("set", "write"):
            name, (text, value) = self.random.choice(variables), self.expression(variables)
            if kind == "write":
                return f"write {text}", lambda scope: self.printed.append(value(scope))
            return f"{name} := {text}", lambda scope: scope[name].__setitem__(0, value(scope))
        (first, then), (second, otherwise) = (self.statement(variables, procedures, 0) for _ in "ab")
        if kind == "if":
            test, holds = self.condition(variables)
            text = f"if {test} then begin {first} end else {second}"
            return text, lambda scope: then(scope) if holds(scope) else otherwise(scope)

        def loop(scope):
            while scope["fuel"][0] > 3:
                scope["fuel"][0] -= 1
                then(scope)

        return f"while fuel > 3 do begin fuel := fuel - 1; {first} end", loop

    def block(self, variables, procedures, level):
        own = self.random.sample("abc", 1 if level else 2)
        variables, inner = sorted({*variables, *own}), {}
        text = f"var {', '.join(own)}{', fuel' * (level == 0)};\n"
        if level < 2 and self.random.random() < 0.7:
            procedures = [*procedures, name := f"p{level}"]
            body, inner[name] = self.block(variables, procedures, level + 1)
            text += f"procedure {name};\n{body};\n"
        starts = {name: self.random.randrange(-9, 10) for name in own}
        statements = [self.statement(variables, procedures) for _ in range(2)]
        lines = ["fuel := fuel - 1" if level else "fuel := 6", *(f"{n} := {v}" for n, v in starts.items())]
        lines += [*(line for line, _ in statements), f"write {variables[0]}"]

        def evaluate(outer):
            scope = outer | {name: [value] for name, value in starts.items()}
            scope |= {name: lambda call=call: call(scope) for name, call in inner.items()}
            scope["fuel"][0] -= 1
            for _, execute in statements:
                execute(scope)
            self.printed.append(scope[variables[0]][0])

        return text + "begin\n" + ";\n".join(lines) + "\nend", evaluate


@pytest.mark.parametrize("seed", range(60))
def test_every_dialect_prints_what_the_evaluator_does(seed):
    writer = Writer(seed)
    text, evaluate = writer.block([], [], 0)
    try:
        evaluate({"fuel": [7]})
        ending = Reason.HALTED
    except ZeroDivisionError:
        ending = Reason.FAULT
    compared = 0
    for dialect in names():
        try:
            machine, stop = run(load(text + ".", dialect=dialect))
        except LoadError as error:
            assert "has room for only" in str(error)
            continue
        if "stack overflow" not in stop.message:
            assert (output(machine), stop.reason) == (writer.printed, ending), f"{dialect}\n{text}"
            compared += 1
    assert compared >= 5
