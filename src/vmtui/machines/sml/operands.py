"""The values in SimpSim and Sussex assembly: numbers, characters, names, and arithmetic modulo 256."""

import operator
import re
from collections.abc import Sequence

from vmtui.machines.language import Token
from vmtui.machines.sml.notations import Notation
from vmtui.protocol import Report
from vmtui.protocol.text import quoted

_LEVELS = ({"+": operator.add, "-": operator.sub}, {"*": operator.mul, "/": operator.floordiv})
_LONGEST_OPERAND = 60  # In tokens. With the next, this bounds the recursion.
_DEEPEST_CONSTANT = 4


class Mistake(Exception):
    def __init__(self, message: str, token: Token, fix: str = "") -> None:
        self.message = message
        self.token = token
        self.fix = fix

    def tell(self, report: Report) -> None:
        report.error(self.message, *self.token.place, self.fix)


def register_number(text: str) -> int | None:
    return int(text[1], 16) if re.fullmatch("[Rr][0-9A-Fa-f]", text) else None


def is_text(token: Token) -> bool:
    return token.text[0] in "\"'"


def text_bytes(token: Token) -> bytes:
    if len(token.text) < 2 or token.text[-1] != token.text[0]:
        raise Mistake("this text has no closing quote", token)
    try:
        return token.text[1:-1].encode("cp1252")
    except UnicodeEncodeError as error:
        raise Mistake(f"{quoted(error.object[error.start])} does not fit in a byte", token) from None


class Scope:
    """A file's names, and the value of any operand among them."""

    def __init__(self, notation: Notation, report: Report) -> None:
        self._notation = notation
        self._report = report
        self._names: dict[str, int | Sequence[Token]] = {}
        self._depth = 0

    def define(self, label: Token, value: int | Sequence[Token]) -> None:
        """A constant is given as its tokens, since it may use a label that comes later."""
        name = label.text
        if register_number(name) is not None:
            raise Mistake(f"{quoted(name)} is a register, so it cannot be a label", label)
        if name[0] in "0123456789$" and self.number(name) is not None:
            raise Mistake(f"{quoted(name)} is a number, so it cannot be a label", label)
        if self._key(name) in self._names:
            raise Mistake(f"the label {quoted(name)} is defined twice", label)
        self._names[self._key(name)] = value

    def _key(self, name: str) -> str:
        return name.lower() if self._notation.labels_ignore_case else name

    def number(self, text: str) -> int | None:
        for pattern, radix in self._notation.numbers:
            if match := re.fullmatch(pattern, text, re.IGNORECASE | re.ASCII):
                return int(match[1].lstrip("0")[:20] or "0", radix)
        return None

    def byte(self, tokens: Sequence[Token]) -> int:
        if len(tokens) > _LONGEST_OPERAND:
            raise Mistake("this operand is too long", tokens[0])
        rest = list(tokens)
        value = self._expression(rest, tokens[-1])
        if rest:
            raise Mistake(f"{quoted(rest[0].text)} is not expected here", rest[0])
        return value

    def _expression(self, rest: list[Token], last: Token, level: int = 0) -> int:
        if level == len(_LEVELS):
            return self._factor(rest, last)
        value = self._expression(rest, last, level + 1)
        while rest and rest[0].text in _LEVELS[level]:
            sign = rest.pop(0)
            right = self._expression(rest, last, level + 1)
            if sign.text == "/" and right == 0:
                raise Mistake("this divides by zero", sign)
            value = _LEVELS[level][sign.text](value, right) % 256
        return value

    def _factor(self, rest: list[Token], last: Token) -> int:
        if not rest:
            raise Mistake(f"a value must follow {quoted(last.text)}", last)
        token = rest.pop(0)
        if token.text in ("+", "-"):
            if rest:
                self._check_signed(token, rest[0])
            size = self._factor(rest, last)
            return size if token.text == "+" else -size % 256
        if token.text == "(":
            value = self._expression(rest, last)
            if not rest or rest.pop(0).text != ")":
                raise Mistake("this `(` is not closed", token)
            return value
        return self._character(token) if is_text(token) else self._word(token)

    def _check_signed(self, sign: Token, digits: Token) -> None:
        size, written = self.number(digits.text), quoted(sign.text + digits.text)
        if size is None or not digits.text[0].isdigit():
            return
        if sign.text == "-" and size > 128:
            raise Mistake(f"{written} is out of range: a byte is -128 to 255", digits)
        if re.fullmatch("[0-9]{2}", digits.text) and size != int(digits.text):
            message = f"{written} is read as hex, which is {sign.text}{size}"
            self._report.warn(message, *digits.place, self._notation.number_help)

    def _character(self, token: Token) -> int:
        characters = text_bytes(token)
        if len(characters) != 1:
            raise Mistake(f"{quoted(token.text)} is not one character, so it is not a byte", token)
        return characters[0]

    def _word(self, token: Token) -> int:
        if (named := self._names.get(self._key(token.text))) is not None:
            return named if isinstance(named, int) else self._constant(token, named)
        if (value := self.number(token.text)) is None:
            raise self._unknown(token)
        if value > 255:
            message = f"{quoted(token.text)} is out of range: it does not fit in a byte"
            raise Mistake(message, token, self._notation.number_help)
        return value

    def _constant(self, name: Token, definition: Sequence[Token]) -> int:
        if self._depth == _DEEPEST_CONSTANT:
            raise Mistake(f"{quoted(name.text)} depends on itself, or on too many later constants", name)
        self._depth += 1
        try:
            value = self._names[self._key(name.text)] = self.byte(definition)
        finally:
            self._depth -= 1
        return value

    def _unknown(self, token: Token) -> Mistake:
        text = token.text
        if re.fullmatch("[Rr][0-9]+|[Rr][A-Fa-f]", text):
            return Mistake(f"{quoted(text)} cannot be used here", token, "The registers are R0 to RF.")
        if re.match(r"#[0-9]|[0-9$]", text):
            return Mistake(f"{quoted(text)} is not a number", token, self._notation.number_help)
        if not re.fullmatch(self._notation.word, text):
            return Mistake(f"{quoted(text)} is not expected here", token)
        return Mistake(
            f"the label {quoted(text)} is not defined", token, self._report.suggest(text, self._names)
        )
