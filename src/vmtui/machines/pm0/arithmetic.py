"""What each OPR computes, as C does."""

import operator
from collections.abc import Callable

from vmtui.machines.engine import Fault
from vmtui.machines.numbers import signed32


def _divide(a: int, b: int) -> int:
    if b == 0:
        raise Fault(f"division by zero: {a} / 0")
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _remainder(a: int, b: int) -> int:
    if b == 0:
        raise Fault(f"division by zero: {a} mod 0")
    return a - _divide(a, b) * b


OF_ONE: dict[str, Callable[[int], int]] = {
    "neg": lambda a: signed32(-a),
    "odd": lambda a: _remainder(a, 2),
    "even": lambda a: 1 - a % 2,
}
OF_TWO: dict[str, Callable[[int, int], int]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": _divide,
    "mod": _remainder,
    "eql": operator.eq,
    "neq": operator.ne,
    "lss": operator.lt,
    "leq": operator.le,
    "gtr": operator.gt,
    "geq": operator.ge,
}
