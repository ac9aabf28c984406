"""gdb's `/x` and `/8d`, after `print` and `memory`."""

import re
from typing import NamedTuple

from vmtui.protocol import Refusal, Word
from vmtui.protocol.text import integer, quoted

NUMBER_LETTERS = "xduotc"
INSTRUCTIONS = "i"

_FORMAT = re.compile(r"/([0-9]*)([A-Za-z]*)\s*(.*)", re.DOTALL)
_UNIT_SIZES = re.compile("[bhwg]")  # Cells have only one size.


class Formatted(NamedTuple):
    subject: str
    letter: str = ""
    repeats: int | None = None


def split_format(argument: str, letters: str) -> Formatted:
    if not (match := _FORMAT.fullmatch(argument)):
        return Formatted(argument)
    letter = _UNIT_SIZES.sub("", match[2])
    if letter not in ("", *letters):
        known = " ".join(f"/{each}" for each in letters)
        raise Refusal(f"There is no format {quoted('/' + match[2])}. The formats are {known}.")
    return Formatted(match[3], letter, integer(match[1]) if match[1] else None)


def in_format(value: int, letter: str, word: Word) -> str:
    """`d` and `u` read a word's bits with and without a sign. A value too large for a word stays whole."""
    half = 1 << (word.bits - 1)
    bits = value + 2 * half if -half <= value < 0 else value
    match letter:
        case "x":
            return f"{bits:#x}"
        case "o":
            return f"{bits:#o}".replace("o", "")
        case "t":
            return f"{bits:b}"
        case "u":
            return str(bits)
        case "c":
            return f"{value} {chr(value)!r}" if 0 <= value < 128 else str(value)
        case _:
            return str(bits - 2 * half if half <= bits < 2 * half else bits)
