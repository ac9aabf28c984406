"""Values while a path is compiled: what is known of each, and the Python that computes it."""

from collections.abc import Callable
from typing import NamedTuple

from vmtui.machines.engine import operators
from vmtui.machines.engine.body import Body
from vmtui.machines.engine.operators import UNBOUNDED, Bounds, Operator

_QUICK = (1 << 30) - 1  # CPython compares integers quickly only up to here.

_DIFFERENCES: dict[Operator, Bounds] = {
    operators.EQUAL: (0, 0),
    operators.LESS: (UNBOUNDED[0], -1),
    operators.AT_MOST: (UNBOUNDED[0], 0),
    operators.GREATER: (1, UNBOUNDED[1]),
    operators.NOT_LESS: (0, UNBOUNDED[1]),
}
"""What left minus right is when a comparison holds."""

Test = str | bool
"""Python for a condition, or its value if that is known already."""


class Term(NamedTuple):
    """A local variable plus a constant. With no name, it is just the constant."""

    name: str
    offset: int = 0

    def plus(self, amount: int) -> "Term":
        return Term(self.name, self.offset + amount)

    def __str__(self) -> str:
        if not self.name:
            return str(self.offset)
        return f"{self.name} {self.offset:+}" if self.offset else self.name


class Terms:
    """Each local is assigned once, so what a passed check has shown stays true for the rest of the path."""

    def __init__(self, body: Body) -> None:
        self.functions: dict[str, Callable[[int, int], int]] = {}
        self._body = body
        self._bounds: dict[str, Bounds] = {"": (0, 0)}
        self._differences: dict[tuple[str, str], Bounds] = {}
        self._locals: dict[str, str] = {}
        self._floors: dict[str, tuple[Term, int]] = {}

    def declare(self, name: str, bounds: Bounds) -> Term:
        self._bounds[name] = bounds
        return Term(name)

    def define(self, python: str, bounds: Bounds) -> Term:
        if python not in self._locals:
            self._locals[python] = name = self._new_local(bounds)
            self._body.defer(name, python)
        return Term(self._locals[python])

    def capture(self, python: str, bounds: Bounds) -> Term:
        """For a value that may be different later."""
        name = self._new_local(bounds)
        self._body.add(f"{name} = {python}")
        return Term(name)

    def _new_local(self, bounds: Bounds) -> str:
        return self.declare(f"t{len(self._bounds)}", bounds).name

    def text(self, term: Term) -> str:
        """A name or a number."""
        term = self.simplest(term)
        if term.name and term.offset:
            return self.define(str(term), UNBOUNDED).name
        return str(term)

    def bounds(self, term: Term) -> Bounds:
        low, high = self._bounds[term.name]
        return low + term.offset, high + term.offset

    def simplest(self, term: Term) -> Term:
        low, high = self._bounds[term.name]
        if low == high:
            return Term("", low + term.offset)
        if term.name in self._floors:
            unfloored, floor = self._floors[term.name]
            if low > floor:
                self.narrow(unfloored, (low, high))
                self._locals.setdefault(str(unfloored), term.name)
                return self.simplest(unfloored.plus(term.offset))
        return term

    def narrow(self, term: Term, bounds: Bounds) -> None:
        if term.name:
            shifted = bounds[0] - term.offset, bounds[1] - term.offset
            self._bounds[term.name] = _overlap(self._bounds[term.name], shifted)

    # Arithmetic

    def apply(self, operator: Operator, left: Term, right: Term) -> Term:
        if not (left.name or right.name):
            return Term("", operator.compute(left.offset, right.offset))
        if operator is operators.ADD and not (left.name and right.name):
            return Term(left.name or right.name, left.offset + right.offset)
        if operator is operators.SUBTRACT and not right.name:
            return left.plus(-right.offset)
        if operator is operators.AT_LEAST:
            return self._at_least(left, right.offset)
        bounds = operator.bounds(self.bounds(left), self.bounds(right))
        if operator.python:
            return self.define(f"{self.text(left)} {operator.python} {self.text(right)}", bounds)
        function = f"f{len(self.functions)}"
        self.functions[function] = operator.compute
        return self.define(f"{function}({self.text(left)}, {self.text(right)})", bounds)

    def _at_least(self, term: Term, floor: int) -> Term:
        low, high = self.bounds(term)
        if low >= floor:
            return term
        value = self.text(term)
        result = self.define(f"{value} if {value} > {floor} else {floor}", (floor, max(floor, high)))
        self._floors[result.name] = term, floor
        return result

    def wrap(self, term: Term, values: range) -> Term:
        first, last, size = values.start, values.stop - 1, values.stop - values.start
        if not term.name:
            return Term("", operators.WRAP.compute(term.offset, values))
        if self.is_within(term, (first, last), True) is True:
            return term
        value = self.text(term)
        python = f"({value} - {first}) % {size} + {first}" if first else f"{value} % {size}"
        if last > _QUICK:
            low = first if self.bounds(term)[0] >= first else max(first, -_QUICK)
            python = f"{value} if {self._range_test(term, (low, _QUICK))} else {python}"
        return self.define(python, (first, last))

    def choose(self, test: Test, then: Term, otherwise: Term) -> Term:
        if isinstance(test, bool):
            return then if test else otherwise
        ends = self.bounds(then) + self.bounds(otherwise)
        return self.define(f"{then} if {test} else {otherwise}", (min(ends), max(ends)))

    # Conditions

    def is_within(self, term: Term, bounds: Bounds, wanted: bool) -> Test:
        if (verdict := _verdict(self.bounds(term), bounds)) is not None:
            return verdict == wanted
        return self._range_test(term, bounds) if wanted else f"not ({self._range_test(term, bounds)})"

    def _range_test(self, term: Term, bounds: Bounds) -> str:
        outside = " or ".join(f"{limit} {number}" for limit, number in self.limits(term, bounds))
        return f"not ({outside})" if outside else "True"

    def limits(self, term: Term, bounds: Bounds) -> list[tuple[str, int]]:
        """The ways in which the term could be out of bounds, such as `r6 >` and 65534."""
        low, high = self.bounds(term)
        ways = []
        if low < bounds[0]:
            ways.append((f"{term.name} <", bounds[0] - term.offset))
        if high > bounds[1]:
            ways.append((f"{term.name} >", bounds[1] - term.offset))
        return ways

    def compare(self, operator: Operator, left: Term, right: Term) -> Test:
        wanted = operator is not operators.UNEQUAL
        verdict = _verdict(
            self._difference(left, right), _DIFFERENCES[operator if wanted else operators.EQUAL]
        )
        if verdict is not None:
            return verdict == wanted
        if not right.name:
            return f"{left.name} {operator.python} {right.offset - left.offset}"
        return f"{self.text(left)} {operator.python} {self.text(right)}"

    def assume(self, operator: Operator, left: Term, right: Term) -> None:
        """The comparison holds from here on."""
        if operator is operators.UNEQUAL:
            return
        low, high = _overlap(self._difference(left, right), _DIFFERENCES[operator])
        self.narrow(left, operators.ADD.bounds(self.bounds(right), (low, high)))
        self.narrow(right, operators.SUBTRACT.bounds(self.bounds(left), (low, high)))
        left, right = self.simplest(left), self.simplest(right)
        shift = left.offset - right.offset
        self._differences[left.name, right.name] = low - shift, high - shift

    def _difference(self, left: Term, right: Term) -> Bounds:
        shift = left.offset - right.offset
        if left.name == right.name:
            return shift, shift
        low, high = self._differences.get((left.name, right.name), UNBOUNDED)
        by_bounds = operators.SUBTRACT.bounds(self.bounds(left), self.bounds(right))
        return _overlap((low + shift, high + shift), by_bounds)


def _overlap(first: Bounds, second: Bounds) -> Bounds:
    return max(first[0], second[0]), min(first[1], second[1])


def _verdict(possible: Bounds, wanted: Bounds) -> bool | None:
    """Whether a value is sure to be within the wanted bounds, or sure not to be."""
    low, high = _overlap(possible, wanted)
    if low > high:
        return False
    return True if (low, high) == possible else None
