"""The operators of the effects language: how each is computed, compiled, bounded and shown."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

Bounds = tuple[int, int]
"""The least and the greatest that a value can be."""

UNBOUNDED = (-1 << 200, 1 << 200)


class Operator(NamedTuple):
    sign: str
    """As people write it."""
    compute: Callable[[int, Any], int]
    python: str = ""
    """Python's own sign for it. Without one, compiled code calls `compute`."""
    bounds: Callable[[Bounds, Bounds], Bounds] = lambda left, right: UNBOUNDED


def _truncated_quotient(left: int, right: int) -> int:
    return left // right if (left < 0) == (right < 0) else -(-left // right)


def _truncated_remainder(left: int, right: int) -> int:
    return left - _truncated_quotient(left, right) * right


def _wrap(value: int, values: range) -> int:
    return (value - values.start) % (values.stop - values.start) + values.start


def _is_within(value: int, values: range) -> bool:
    return value in values


def _sum_bounds(left: Bounds, right: Bounds) -> Bounds:
    return left[0] + right[0], left[1] + right[1]


def _difference_bounds(left: Bounds, right: Bounds) -> Bounds:
    return left[0] - right[1], left[1] - right[0]


def _product_bounds(left: Bounds, right: Bounds) -> Bounds:
    corners = [a * b for a in left for b in right]
    return min(corners), max(corners)


def _dividend_bounds(left: Bounds, right: Bounds) -> Bounds:
    size = max(map(abs, left))
    return -size, size


def _bitwise_bounds(left: Bounds, right: Bounds) -> Bounds:
    if left[0] < 0 or right[0] < 0:
        return UNBOUNDED
    return 0, (1 << max(left[1], right[1]).bit_length()) - 1


ADD = Operator("+", operator.add, "+", _sum_bounds)
SUBTRACT = Operator("−", operator.sub, "-", _difference_bounds)
MULTIPLY = Operator("×", operator.mul, "*", _product_bounds)
QUOTIENT = Operator("/", _truncated_quotient, bounds=_dividend_bounds)
REMAINDER = Operator("mod", _truncated_remainder, bounds=_dividend_bounds)
AND = Operator("and", operator.and_, "&", _bitwise_bounds)
OR = Operator("or", operator.or_, "|", _bitwise_bounds)
XOR = Operator("xor", operator.xor, "^", _bitwise_bounds)
AT_LEAST = Operator("but at least", max)
WRAP = Operator("wrapped", _wrap)
KEEPING_IN_RANGE = (WRAP, AT_LEAST)

EQUAL = Operator("=", operator.eq, "==")
UNEQUAL = Operator("≠", operator.ne, "!=")
LESS = Operator("<", operator.lt, "<")
AT_MOST = Operator("≤", operator.le, "<=")
GREATER = Operator(">", operator.gt, ">")
NOT_LESS = Operator("≥", operator.ge, ">=")
WITHIN = Operator("within", _is_within)
BOTH = Operator("and", operator.and_, "and")

OPPOSITES = {
    EQUAL: UNEQUAL,
    UNEQUAL: EQUAL,
    LESS: NOT_LESS,
    NOT_LESS: LESS,
    GREATER: AT_MOST,
    AT_MOST: GREATER,
}
"""Each comparison, with the one that holds when it does not."""
