"""The language in which a machine says what an instruction does.

    case "lod": return [require(within(address, MEMORY), bad_address, address), assign(R[d], M[address])]
    case "beq": return [jump(n, when=R[s1] == R[s2])]

Every value is that of the state before the instruction, and nothing changes until every check has passed.
A cell's address must be checked before the cell is used, and whatever is assigned must fit the word.
"""

from collections.abc import Callable
from typing import NamedTuple, NoReturn

from vmtui.machines.engine import operators
from vmtui.machines.engine.operators import Operator


class Value:
    """A number that is known only when the instruction runs. A comparison of two is a condition."""

    __slots__ = ()

    def __add__(self, other: "Operand") -> "Value":
        return Operation(operators.ADD, self, other)

    def __sub__(self, other: "Operand") -> "Value":
        return Operation(operators.SUBTRACT, self, other)

    def __rsub__(self, other: int) -> "Value":
        return Operation(operators.SUBTRACT, other, self)

    def __mul__(self, other: "Operand") -> "Value":
        return Operation(operators.MULTIPLY, self, other)

    def __and__(self, other: "Operand") -> "Value":
        return Operation(operators.AND, self, other)

    def __or__(self, other: "Operand") -> "Value":
        return Operation(operators.OR, self, other)

    def __xor__(self, other: "Operand") -> "Value":
        return Operation(operators.XOR, self, other)

    def __eq__(self, other: "Operand") -> "Operation":  # type: ignore[override]
        return Operation(operators.EQUAL, self, other)

    def __ne__(self, other: "Operand") -> "Operation":  # type: ignore[override]
        return Operation(operators.UNEQUAL, self, other)

    def __lt__(self, other: "Operand") -> "Operation":
        return Operation(operators.LESS, self, other)

    def __le__(self, other: "Operand") -> "Operation":
        return Operation(operators.AT_MOST, self, other)

    def __gt__(self, other: "Operand") -> "Operation":
        return Operation(operators.GREATER, self, other)

    def __ge__(self, other: "Operand") -> "Operation":
        return Operation(operators.NOT_LESS, self, other)

    def __bool__(self) -> NoReturn:
        raise TypeError("this is not known until the instruction runs: use `choose`, `when=` or `require`")


Operand = Value | int


class Register(Value):
    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index


class Cell(Value):
    __slots__ = ("address",)

    def __init__(self, address: Operand) -> None:
        self.address = address


class Operation(Value):
    __slots__ = ("left", "operator", "right")

    def __init__(self, operator: Operator, left: Operand, right: Operand | range) -> None:
        self.operator = operator
        self.left = left
        self.right = right


Condition = Operation


class Choice(Value):
    __slots__ = ("condition", "otherwise", "then")

    def __init__(self, condition: Condition, then: Operand, otherwise: Operand) -> None:
        self.condition = condition
        self.then = then
        self.otherwise = otherwise


class _Registers:
    def __getitem__(self, index: int) -> Register:
        return Register(index)


class _Memory:
    def __getitem__(self, address: Operand) -> Cell:
        return Cell(address)


R = _Registers()
"""By position in the layout, not counting PC."""
M = _Memory()
HERE = Value()
"""The instruction's own address."""
INPUT = Value()
"""The next number of the input."""


def wrapped(value: Operand, values: range) -> Value:
    """Brought into the range by modular arithmetic."""
    return Operation(operators.WRAP, value, values)


def at_least(value: Operand, least: int) -> Value:
    return Operation(operators.AT_LEAST, value, least)


def quotient(left: Operand, right: Operand) -> Value:
    """As in C. Check the divisor first."""
    return Operation(operators.QUOTIENT, left, right)


def remainder(left: Operand, right: Operand) -> Value:
    return Operation(operators.REMAINDER, left, right)


def computed(
    sign: str, function: Callable[[int, int], int], left: Operand, right: Operand, results: range
) -> Value:
    """An operator of the machine's own, such as floating-point addition."""
    return Operation(Operator(sign, function, bounds=lambda *_: (results[0], results[-1])), left, right)


def choose(condition: Condition, then: Operand, otherwise: Operand) -> Value:
    return Choice(condition, then, otherwise)


def within(value: Operand, values: range) -> Condition:
    """The range may count up or down, by one."""
    return Operation(operators.WITHIN, value, values if values.step > 0 else values[::-1])


def both(first: Condition, second: Condition) -> Condition:
    return Operation(operators.BOTH, first, second)


class Fault(NamedTuple):
    message: str
    course_wording: str = ""
    blames_previous: bool = False


class Halt(NamedTuple):
    message: str
    code: int | None = None
    hint: str = ""
    pc_stays: bool = False


Outcome = Callable[..., Fault | Halt]
"""Words an ending, given the values that were listed with it."""


class Ending(NamedTuple):
    outcome: Outcome
    values: tuple[Operand, ...]
    condition: Condition | None
    ends_if: bool


class Assign(NamedTuple):
    target: Register | Cell
    value: Operand


class Output(NamedTuple):
    value: Operand


class Jump(NamedTuple):
    target: Operand
    when: Condition | None


class Call(NamedTuple):
    return_address: Operand
    frame_register: Register | None


class Return(NamedTuple):
    only_to_caller: bool


class Arrival:
    pass


Effect = Arrival | Ending | Assign | Output | Jump | Call | Return


def require(condition: Condition, otherwise: Outcome, *values: Operand) -> Effect:
    return Ending(otherwise, values, condition, ends_if=False)


def end(outcome: Outcome, *values: Operand, when: Condition | None = None) -> Effect:
    """Halt or fault, in place of every other effect."""
    return Ending(outcome, values, when, ends_if=True)


def assign(target: Register | Cell, value: Operand) -> Effect:
    return Assign(target, value)


def output(value: Operand) -> Effect:
    return Output(value)


def jump(target: Operand, when: Condition | None = None) -> Effect:
    return Jump(target, when)


def calls(return_address: Operand, frame_register: Register | None = None) -> Effect:
    """The jump is a call. The call stack keeps the caller's frame register, which does not count as read."""
    return Call(return_address, frame_register)


def returns(only_to_caller: bool = False) -> Effect:
    """The jump is a return: always, or only if it lands on the newest return address. Then it is no call."""
    return Return(only_to_caller)


def arrives() -> Effect:
    """The newest call has come here by way of a dispatcher, so this is what it calls."""
    return Arrival()
