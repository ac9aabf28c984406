"""C's integer expressions over registers, cells and names, parsed into closures."""

import operator
import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from vmtui.debugger.expressions.scope import Scope, unknown_name
from vmtui.protocol import Place, Program, Refusal
from vmtui.protocol.text import clipped, integer, quoted, visible, width

MOST_TOKENS = 200
_LARGEST_NUMBER = 1 << 64

Value = Callable[[Scope], int]
Locator = Callable[[Scope], Place | None]

_TOKEN = re.compile(r"[#$]?\w+(?:\.\w+)*|<<|>>|<=|>=|==|!=|&&|\|\||\S")
_NUMBER = re.compile(r"0[xX][0-9A-Fa-f]+|[0-9]+")
_NAME = re.compile(r"(?:[#$]\w+|[^\W\d]\w*)(?:\.\w+)*")


def _divide(a: int, b: int) -> int:
    if b == 0:
        raise Refusal("division by zero.")
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _shift_count(count: int) -> int:
    if not 0 <= count <= 64:
        raise Refusal(f"a shift must be by 0 to 64 bits, not {count}.")
    return count


# Loosest first. `&&` and `||` have no function, as they do not always evaluate their right side.
_LEVELS: list[dict[str, Callable[[int, int], int] | None]] = [
    {"||": None},
    {"&&": None},
    {"|": operator.or_},
    {"^": operator.xor},
    {"&": operator.and_},
    {"==": operator.eq, "!=": operator.ne},
    {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    {"<<": lambda a, b: a << _shift_count(b), ">>": lambda a, b: a >> _shift_count(b)},
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": _divide, "%": lambda a, b: a - _divide(a, b) * b},
]
_BINARY = {sign: (level, apply) for level, signs in enumerate(_LEVELS) for sign, apply in signs.items()}
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_UNARY: dict[str, Callable[[int], int]] = {
    "-": operator.neg,
    "+": operator.pos,
    "!": operator.not_,
    "~": operator.inv,
}


class _Node(NamedTuple):
    value: Value
    locate: Locator | None = None
    compared: Value | None = None


class Expression:
    def __init__(self, text: str) -> None:
        """Raises `Refusal`, with the column, if the text is not an expression."""
        self.text = text.strip()
        parser = _Parser(self.text)
        self._root = parser.whole()
        self.names = parser.names
        self.may_be_place = self._root.locate is not None

    def checked(self, program: Program, address: int) -> "Expression":
        """Refuse names that mean nothing to the code at this address."""
        for name, column in self.names.items():
            if problem := unknown_name(program, name, address):
                _refuse(self.text, column, problem)
        return self

    def value(self, scope: Scope) -> int:
        return int(self._root.value(scope))

    def left_side(self, scope: Scope) -> int | None:
        """For a comparison, the value that was compared."""
        return int(self._root.compared(scope)) if self._root.compared else None

    def place(self, scope: Scope) -> Place | None:
        """The register or cell that the expression names, if it is no more than that."""
        return self._root.locate(scope) if self._root.locate else None


class _Parser:
    def __init__(self, text: str) -> None:
        self.names: dict[str, int] = {}
        self._text = text
        self._tokens = [(match[0], match.start() + 1) for match in _TOKEN.finditer(text[: MOST_TOKENS * 100])]
        if len(self._tokens) > MOST_TOKENS or len(text) > MOST_TOKENS * 100:
            raise Refusal(f"This expression is too long: the limit is {MOST_TOKENS} tokens.")
        self._tokens.append(("", len(text) + 1))
        self._tokens.reverse()

    @property
    def _next(self) -> str:
        return self._tokens[-1][0]

    def whole(self) -> _Node:
        node = self._binary(0)
        if self._next:
            self._fail("an operator", " To compare, write `==`." * (self._next == "="))
        return node

    def _binary(self, loosest: int) -> _Node:
        node = self._operand()
        while self._next in _BINARY and _BINARY[self._next][0] >= loosest:
            sign, _ = self._tokens.pop()
            value = _combine(sign, node.value, self._binary(_BINARY[sign][0] + 1).value)
            node = _Node(value, compared=node.value if sign in _COMPARISONS else None)
        return node

    def _operand(self) -> _Node:
        text, column = self._tokens[-1]
        if not (text in _UNARY or text in ("(", "*") or _NUMBER.fullmatch(text) or _NAME.fullmatch(text)):
            self._fail("a value", " Hex starts with `0x`." * bool(re.fullmatch(r"[0-9A-Fa-f]+", text)))
        self._tokens.pop()
        if text in _UNARY:
            apply, operand = _UNARY[text], self._operand().value
            return _Node(lambda scope: apply(operand(scope)))
        if text == "*":
            return _cell_at(self._operand().value)
        if text == "(":
            return self._until(")")
        if _NUMBER.fullmatch(text):
            if (number := integer(text)) > _LARGEST_NUMBER:
                _refuse(self._text, column, "this number is too large.")
            return _Node(lambda _: number)
        if text in ("M", "m") and self._next == "[":
            self._tokens.pop()
            return _cell_at(self._until("]").value)
        self.names.setdefault(text, column)
        return _Node(lambda scope: scope.value(text), lambda scope: scope.place(text))

    def _until(self, closer: str) -> _Node:
        node = self._binary(0)
        if self._next != closer:
            self._fail(f"`{closer}`")
        self._tokens.pop()
        return node

    def _fail(self, wanted: str, hint: str = "") -> NoReturn:
        text, column = self._tokens[-1]
        _refuse(self._text, column, f"expected {wanted}, found {quoted(text) if text else 'the end'}.{hint}")


def _cell_at(address: Value) -> _Node:
    def cell(scope: Scope) -> int:
        return scope.cell(int(address(scope)))

    return _Node(lambda scope: scope.machine.read(cell(scope)), cell)


def _combine(sign: str, left: Value, right: Value) -> Value:
    if apply := _BINARY[sign][1]:
        return lambda scope: apply(left(scope), right(scope))
    if sign == "&&":
        return lambda scope: bool(left(scope) and right(scope))
    return lambda scope: bool(left(scope) or right(scope))


def _refuse(text: str, column: int, problem: str) -> NoReturn:
    shown = max(0, column - 60)
    indent = " " * width(visible(text[shown : column - 1]))
    raise Refusal(f"  {visible(clipped(text[shown:], 70))}\n  {indent}^\nColumn {column}: {problem}")
