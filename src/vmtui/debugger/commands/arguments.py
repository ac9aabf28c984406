"""The pieces that commands' arguments are made of."""

import re

from vmtui.protocol import Refusal
from vmtui.protocol.text import integer, quoted

_COUNT = re.compile(r"0[xX][0-9A-Fa-f]+|[0-9]+(?:[,_][0-9]{3})*")
_IF = re.compile(r"(?:^|\s)if(?![\w.])")


def natural(text: str, default: int | None = None) -> int:
    if not text and default is not None:
        return default
    if not _COUNT.fullmatch(text):
        raise Refusal(f"Expected a number, 0 or more, but found {quoted(text) if text else 'nothing'}.")
    return integer(re.sub("[,_]", "", text))


def with_condition(text: str) -> tuple[str, str | None]:
    subject, *condition = _IF.split(text, maxsplit=1)
    return subject.strip(), condition[0] if condition else None


def required(text: str, example: str) -> str:
    if not text:
        raise Refusal(f"Something must follow the command, as in `{example}`.")
    return text
