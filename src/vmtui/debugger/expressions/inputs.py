"""Numbers typed as a program's input."""

import re

from vmtui.protocol import Refusal
from vmtui.protocol.text import integer, quoted

_WHOLE_NUMBER = re.compile(r"[+-]?[0-9]+")
_THOUSANDS = re.compile(r"[0-9]{1,3},0[0-9]{2}")


def parse_numbers(text: str) -> list[int]:
    if grouped := _THOUSANDS.search(text):
        raise Refusal(f"{quoted(grouped[0])} could be one number or two: leave out the comma.")
    words = text.replace(",", " ").split()
    if not words:
        raise Refusal("Type a number.")
    for word in words:
        if not _WHOLE_NUMBER.fullmatch(word):
            raise Refusal(f"{quoted(word)} is not a whole number.")
    return [integer(word) for word in words]
