"""What a PL/0 program does, straight from its tree, so that no dialect or layout comes into it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from vmtui.machines.engine import operators
from vmtui.machines.numbers import signed32
from vmtui.machines.pl0 import tree
from vmtui.machines.pl0.tree import Assign, Block, Call, Constant, If, Read, Statement, While, Write

Kind = Literal["assign", "call", "read", "write", "halt", "fault", "loop"]

_BINARY = {
    "add": operators.ADD,
    "sub": operators.SUBTRACT,
    "mul": operators.MULTIPLY,
    "div": operators.QUOTIENT,
    "mod": operators.REMAINDER,
    "eql": operators.EQUAL,
    "neq": operators.UNEQUAL,
    "lss": operators.LESS,
    "leq": operators.AT_MOST,
    "gtr": operators.GREATER,
    "geq": operators.NOT_LESS,
}
_UNARY: dict[str, Callable[[int], int]] = {
    "neg": lambda value: -value,
    "odd": lambda value: value % 2,
    "even": lambda value: 1 - value % 2,
}


@dataclass(eq=False)
class Activation:
    block: Block
    enclosing: "Activation | None" = None
    caller: "Activation | None" = None
    values: dict[int, int] = field(default_factory=dict)
    base: int = 0
    """Where the checked code keeps its record."""

    def call_stack(self) -> Iterator["Activation"]:
        """Itself, and then its callers."""
        activation: Activation | None = self
        while activation:
            yield activation
            activation = activation.caller

    def at_level(self, level: int) -> "Activation":
        return self.enclosing.at_level(level) if self.enclosing and self.block.level > level else self


class Slot(NamedTuple):
    """A variable of one activation."""

    owner: Activation
    position: int

    @property
    def name(self) -> str:
        return self.owner.block.variables[self.position]

    @property
    def declaration(self) -> tuple[Block, int]:
        return self.owner.block, self.position


class Load(NamedTuple):
    slot: Slot
    value: int


@dataclass
class Evaluation:
    """Of one expression or condition."""

    line: int
    activation: Activation
    expression: tree.Expression
    loads: list[Load] = field(default_factory=list)
    value: int = 0


class Event(NamedTuple):
    kind: Kind
    line: int
    activation: Activation
    tests: list[Evaluation]
    """The conditions since the last event."""
    evaluation: Evaluation | None = None
    value: int = 0
    target: Slot | None = None
    callee: Activation | None = None

    def loads(self) -> list[tuple[Activation, Slot]]:
        """Each variable that was used on the way here, and by whom."""
        evaluations = [*self.tests, self.evaluation] if self.evaluation else self.tests
        return [(each.activation, load.slot) for each in evaluations for load in each.loads]


class Reference:
    def __init__(self, main: Block, read: Callable[[], int], unset: Callable[[Slot, int], int]) -> None:
        """`unset` gives the value of a procedure's variable that is used, on a line, before it has one."""
        self.main = Activation(main)
        self._read = read
        self._unset = unset

    def events(self) -> Iterator[Event]:
        """The last is a halt, a fault or a loop, if there is a last."""
        to_do = [(self.main, statement) for statement in reversed(self.main.block.body)]
        tests: list[Evaluation] = []
        while to_do:
            activation, statement = to_do.pop()
            event = Event("fault", statement.line, activation, tests)
            following: list[Statement] = []
            try:
                match statement:
                    case While(line, condition, _) if _is_among(tests, condition, activation):
                        yield event._replace(kind="loop")
                        return
                    case While(line, condition, body):
                        tests.append(self._evaluate(condition, line, activation))
                        following = [*body, statement] if tests[-1].value else []
                    case If(line, condition, then, otherwise):
                        tests.append(self._evaluate(condition, line, activation))
                        following = then if tests[-1].value else otherwise
                    case Call(_, procedure):
                        activation = Activation(
                            procedure, activation.at_level(procedure.level - 1), activation
                        )
                        yield event._replace(kind="call", callee=activation)
                        following, tests = procedure.body, []
                    case _:
                        yield from self._simple(statement, event)
                        tests = []
            except ZeroDivisionError:
                yield event
                return
            to_do += [(activation, each) for each in reversed(following)]
        yield Event("halt", self.main.block.end_line, self.main, tests)

    def _simple(self, statement: Assign | Read | Write, event: Event) -> Iterator[Event]:
        if isinstance(statement, Read):
            yield event._replace(kind="read", target=_slot(statement.target, event.activation))
            event = event._replace(tests=[], value=self._read())
        else:
            evaluation = self._evaluate(statement.value, statement.line, event.activation)
            event = event._replace(evaluation=evaluation, value=evaluation.value)
        if isinstance(statement, Write):
            yield event._replace(kind="write")
        else:
            slot = _slot(statement.target, event.activation)
            slot.owner.values[slot.position] = event.value
            yield event._replace(kind="assign", target=slot)

    def _evaluate(self, expression: tree.Expression, line: int, activation: Activation) -> Evaluation:
        evaluation = Evaluation(line, activation, expression)
        stack: list[int] = []
        for item in expression:
            if isinstance(item, Constant):
                stack.append(item.value)
            elif isinstance(item, tree.Variable):
                slot = _slot(item, activation)
                if (value := slot.owner.values.get(slot.position)) is None:
                    value = self._unset(slot, line) if slot.owner.caller else 0
                evaluation.loads.append(Load(slot, value))
                stack.append(value)
            elif item in _UNARY:
                stack.append(signed32(_UNARY[item](stack.pop())))
            else:
                right = stack.pop()
                stack.append(signed32(_BINARY[item].compute(stack.pop(), right)))
        evaluation.value = stack.pop()
        return evaluation


def _slot(variable: tree.Variable, activation: Activation) -> Slot:
    return Slot(activation.at_level(variable.level), variable.index)


def _is_among(tests: list[Evaluation], condition: tree.Expression, activation: Activation) -> bool:
    """If a loop comes round with nothing changed, it always will."""
    return any(test.expression is condition and test.activation is activation for test in tests)
