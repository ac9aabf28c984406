"""Running effects over terms instead of numbers, which writes the Python that does the same."""

from vmtui.machines.engine import operators
from vmtui.machines.engine.body import Body
from vmtui.machines.engine.effects import Cell, Choice, Condition, Operand, Operation, Register
from vmtui.machines.engine.operators import OPPOSITES, Bounds
from vmtui.machines.engine.terms import Term, Terms, Test


class SymbolicState:
    """Registers live in locals until the path is left. Cells are written at once, and remembered."""

    def __init__(self, word: Bounds) -> None:
        self.body = Body()
        self.terms = Terms(self.body)
        self.loaded: list[int] = []
        """The registers whose first values are needed."""
        self.written: dict[int, Term] = {}
        self._word = word
        self._zero: int | None = None
        self._cells: dict[Term, Term] = {}
        self._address = 0
        self._values: dict[int, Term] = {}

    def begin(self, address: int) -> None:
        """Start on an instruction."""
        self._address, self._values = address, {}

    def assume_zero(self, index: int) -> None:
        """The register is 0 as the path starts. That says nothing of later laps, if a loop writes it."""
        if index not in self.written:
            self._zero = index

    def assign(self, index: int, value: Term) -> None:
        if index in self.written or (index, value) != (self._zero, Term("", 0)):
            self.written[index] = value

    def register(self, index: int) -> Term:
        if index in self.written:
            return self.terms.simplest(self.written[index])
        if index == self._zero:
            return Term("", 0)
        if index not in self.loaded:
            self.loaded.append(index)
            self.terms.declare(f"r{index}", self._word)
        return self.terms.simplest(Term(f"r{index}"))

    def load(self, address: Term) -> Term:
        address = self.terms.simplest(address)
        if address not in self._cells:
            self._cells[address] = self.terms.capture(f"m[{self.terms.text(address)}]", self._word)
        return self._cells[address]

    def store(self, address: Term, value: Term) -> None:
        terms, address = self.terms, self.terms.simplest(address)
        self.body.add_store(terms.text(address), terms.text(value))
        self._cells = {cell: known for cell, known in self._cells.items() if self._apart(cell, address)}
        self._cells[address] = value

    def _apart(self, first: Term, second: Term) -> bool:
        if first.name == second.name:
            return first.offset != second.offset
        (first_low, first_high), (second_low, second_high) = map(self.terms.bounds, (first, second))
        return first_high < second_low or second_high < first_low

    def value(self, operand: Operand | range) -> Term:
        if isinstance(operand, int):
            return Term("", operand)
        if id(operand) not in self._values:
            self._values[id(operand)] = self._compute(operand)
        return self.terms.simplest(self._values[id(operand)])

    def _compute(self, value: Operand | range) -> Term:
        match value:
            case Register():
                return self.register(value.index)
            case Cell():
                return self.load(self.value(value.address))
            case Choice():
                test = self.test(value.condition, True)
                return self.terms.choose(test, self.value(value.then), self.value(value.otherwise))
            case Operation(right=range() as values):
                return self.terms.wrap(self.value(value.left), values)
            case Operation():
                return self.terms.apply(value.operator, self.value(value.left), self.value(value.right))
        return Term("", self._address)

    def test(self, condition: Condition, wanted: bool) -> Test:
        """Whether the condition comes out as wanted."""
        operator, left, right = condition.operator, condition.left, condition.right
        if isinstance(right, range):
            return self.terms.is_within(self.value(left), (right.start, right.stop - 1), wanted)
        if operator is operators.BOTH:
            assert isinstance(left, Condition) and isinstance(right, Condition)
            joint = "and" if wanted else "or"
            return f"({self.test(left, wanted)}) {joint} ({self.test(right, wanted)})"
        return self.terms.compare(
            operator if wanted else OPPOSITES[operator], self.value(left), self.value(right)
        )

    def assume(self, condition: Condition, holds: bool) -> None:
        operator, left, right = condition.operator, condition.left, condition.right
        if isinstance(right, range) and holds:
            self.terms.narrow(self.value(left), (right.start, right.stop - 1))
        elif operator in OPPOSITES:
            self.terms.assume(operator if holds else OPPOSITES[operator], self.value(left), self.value(right))


def without_wrapping(condition: Condition) -> Condition:
    """A stricter check, which will do for leaving a path: a value in range needs no wrapping."""
    match condition:
        case Operation(left=Operation(right=range() as word) as wrapping, right=range() as values):
            return Operation(
                operators.WITHIN,
                wrapping.left,
                range(max(word.start, values.start), min(word.stop, values.stop)),
            )
    return condition
