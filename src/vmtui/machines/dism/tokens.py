"""DISM source is a stream of tokens: neither lines nor spaces separate instructions."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from vmtui.machines.dism.opcodes import OPERANDS

SPACE = r"[ \t\n\f\v]*+"
LABEL = r"#[A-Za-z0-9]++"
OPERAND = rf"(?:-?[0-9]++|{LABEL})"

_COMMENT = re.compile(r";[^\n]*")
_TOKEN = re.compile(
    rf"{SPACE}(?:(?P<opcode>{'|'.join(OPERANDS)})|(?P<label>{LABEL})|(?P<number>-?[0-9]+)"
    r"|(?P<colon>:)|(?P<end>\Z)|(?P<illegal>.))"
)


class Token(NamedTuple):
    kind: str
    text: str
    offset: int


def without_comments(code: str) -> str:
    return _COMMENT.sub("", code)


def tokens(code: str, offset: int) -> Iterator[Token]:
    """The tokens from `offset` on, ending with one of the kind `end`."""
    while True:
        match = _TOKEN.match(code, offset)
        assert match and match.lastgroup
        yield Token(match.lastgroup, match[match.lastgroup], match.start(match.lastgroup))
        offset = match.end()


def first_misfit(code: str, offset: int) -> tuple[Token, list[Token]]:
    """The token that spoils the instruction at `offset`, and the tokens before it."""
    stream = tokens(code, offset)
    accepted: list[Token] = []
    token = next(stream)
    if token.kind == "label":
        accepted.append(token)
        if (token := next(stream)).kind != "colon":
            return token, accepted
        accepted.append(token)
        token = next(stream)
    if token.kind != "opcode":
        return token, accepted
    while token.kind in ("number", "label") or not any(seen.kind == "opcode" for seen in accepted):
        accepted.append(token)
        token = next(stream)
    return token, accepted
