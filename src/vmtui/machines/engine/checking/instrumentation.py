"""From an instruction's effects to a Python function that runs it over values and shadows at once.

No text from a user's file gets into the source.
"""

from collections.abc import Callable
from typing import Any

from vmtui.machines.engine import operators
from vmtui.machines.engine.checking.checker import Checker
from vmtui.machines.engine.checking.shadows import NUMBER, Shadow
from vmtui.machines.engine.effects import (
    HERE,
    INPUT,
    Assign,
    Cell,
    Choice,
    Condition,
    Effect,
    Ending,
    Jump,
    Operand,
    Operation,
    Output,
    Register,
)
from vmtui.machines.engine.evaluation import Plan
from vmtui.machines.engine.interpreter import Interpreter

Step = Callable[[int, int, Shadow], int | None]
"""Takes the instruction's address, the one that follows it, and its `Checker.constant`.

Returns the next address, or None if the instruction cannot complete, and then it has changed nothing.
"""

_PARAMETERS = "here, following, made"
_HOOKS = ("load", "store", "point", "combine", "decide", "output", "jump")


def instrument(plan: Plan, machine: Interpreter, checker: Checker) -> Step:
    writer = _Writer(plan, checker)
    names = {
        **writer.objects,
        **{hook: getattr(checker, hook) for hook in _HOOKS},
        "NUMBER": NUMBER,
        "r": machine.register_file,
        "m": machine.cells,
        "shadows": checker.registers,
        "tapes": machine.tapes,
        "follow_call": machine.follow_call,
    }
    exec(f"def step({_PARAMETERS}):\n " + "\n ".join(writer.lines), names)
    step: Step = names["step"]
    return step


class _Writer:
    """Values come first, with the checks that can end the run; then shadows; and last the changes."""

    def __init__(self, plan: Plan, checker: Checker) -> None:
        self.lines: list[str] = []
        self.objects: dict[str, Any] = {}
        self._pointers = checker.pointers
        self._values = {id(HERE): "here"}
        self._shadows: dict[int, str] = {}
        self._shadows_of_registers: dict[int, str] = {}
        self._changes: list[str] = []
        self._next = "following"
        for effect in plan.effects:
            if isinstance(effect, Ending):
                self._check(effect)
        if plan.takes_input:
            self.lines += ["number = tapes.next_input", "if number is None: return None"]
            self._values[id(INPUT)] = "number"
            self._changes.append("tapes.consume()")
        # Every shadow is that of before the instruction, so all are read before any is written.
        updates = [update for effect in plan.effects for update in self._add(effect)]
        self.lines += updates
        if plan.call or plan.returns or plan.arrives:
            back = self._value(plan.call.return_address) if plan.call else "0"
            self.lines.append(f"follow_call({self._object(plan)}, {back}, {self._next})")
        self.lines += [*self._changes, f"return {self._next}"]

    def _check(self, ending: Ending) -> None:
        holds = "True" if ending.condition is None else f"({self._expression(ending.condition)})"
        self.lines.append(f"if {'' if ending.ends_if else 'not '}{holds}: return None")

    def _add(self, effect: Effect) -> list[str]:
        """Returns the statements that tell the checker of it."""
        match effect:
            case Assign(Register() as register, value):
                index, new, shadow = register.index, self._value(value), self._shadow(value)
                self._changes.append(f"r[{index}] = {new}")
                if index in self._pointers:
                    return [f"point({index}, {new}, {shadow})"]
                if shadow == self._shadows_of_registers.get(index):
                    return []  # It only moves by a constant.
                copied = ".through(here)" if isinstance(value, Register) else ""
                return [f"shadows[{index}] = {shadow}{copied}"]
            case Assign(Cell() as cell, value):
                address, new = self._value(cell.address), self._value(value)
                self._changes.append(f"m[{address}] = {new}")
                return [f"store({address}, {self._shadow(cell.address)}, {new}, {self._shadow(value)})"]
            case Output(value):
                self._changes.append(f"tapes.events.append({self._value(value)})")
                return [f"output({self._value(value)}, {self._shadow(value)})"]
            case Jump(target, when):
                return self._jump(target, when)
        return []

    def _jump(self, target: Operand, when: Condition | None) -> list[str]:
        address = self._next = self._value(target)
        updates = []
        if when is not None:
            self._next = self._local(f"{address} if {self._value(when)} else following")
            if not isinstance(when.right, range):
                left, right = self._shadow(when.left), self._shadow(when.right)
                sides = f"{self._value(when.left)}, {left}, {self._value(when.right)}, {right}"
                decide = f"decide({self._object(when.operator)}, {sides})"
                updates.append(f"if not ({_are_numbers(left, right)}): {decide}")
        if not isinstance(target, int):
            taken = "" if when is None else f"if {self._value(when)}: "
            updates.append(f"{taken}jump({address}, {self._shadow(target)})")
        return updates

    def _value(self, operand: Operand | range) -> str:
        if isinstance(operand, int):
            return str(operand)
        if isinstance(operand, range):
            return self._object(operand)
        if id(operand) not in self._values:
            self._values[id(operand)] = self._local(self._expression(operand))
        return self._values[id(operand)]

    def _expression(self, value: Operand) -> str:
        if isinstance(value, Register):
            return f"r[{value.index}]"
        if isinstance(value, Cell):
            return f"m[{self._value(value.address)}]"
        if isinstance(value, Choice):
            then, otherwise = self._value(value.then), self._value(value.otherwise)
            return f"{then} if {self._value(value.condition)} else {otherwise}"
        if not isinstance(value, Operation):
            return "tapes.next_input or 0"  # A check may look at the input.
        left, operator = self._value(value.left), value.operator
        if operator.python:
            return f"{left} {operator.python} {self._value(value.right)}"
        computed = f"{self._object(operator.compute)}({left}, {self._value(value.right)})"
        if not isinstance(value.right, range):
            return computed
        is_within = f"{value.right.start} <= {left} < {value.right.stop}"
        return is_within if operator is operators.WITHIN else f"{left} if {is_within} else {computed}"

    def _shadow(self, operand: Operand | range) -> str:
        if id(operand) not in self._shadows:
            self._shadows[id(operand)] = self._follow(operand)
        return self._shadows[id(operand)]

    def _follow(self, operand: Operand | range) -> str:
        if isinstance(operand, Register):
            if operand.index not in self._shadows_of_registers:
                self._shadows_of_registers[operand.index] = self._local(f"shadows[{operand.index}]")
            return self._shadows_of_registers[operand.index]
        if isinstance(operand, Cell):
            return self._local(f"load({self._value(operand.address)}, {self._shadow(operand.address)})")
        if isinstance(operand, Choice):
            return self._shadow(operand.condition)
        if not isinstance(operand, Operation):
            return "made"
        operator, left = operand.operator, self._shadow(operand.left)
        is_offset = operator in (operators.ADD, operators.SUBTRACT) and isinstance(operand.right, int)
        if is_offset or operator in operators.KEEPING_IN_RANGE:
            return left
        right = self._shadow(operand.right)
        combined = f"combine({self._object(operator)}, {left}, {right}, made)"
        return self._local(f"made if {_are_numbers(left, right)} else {combined}")

    def _local(self, expression: str) -> str:
        name = f"t{len(self.lines)}"
        self.lines.append(f"{name} = {expression}")
        return name

    def _object(self, thing: object) -> str:
        name = f"object{len(self.objects)}"
        self.objects[name] = thing
        return name


def _are_numbers(left: str, right: str) -> str:
    return f"{left}.sort is NUMBER and {right}.sort is NUMBER"
