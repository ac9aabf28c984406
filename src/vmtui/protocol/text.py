"""Small helpers for putting users' text and numbers into messages."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]",
)
_CONTROL_PICTURES = 0x2400
_TAB = 4
_WIDEST_COLUMN = 60


def visible(text: str) -> str:
    """One line of text with every character that a terminal would obey made harmless and visible."""
    text = _UNPRINTABLE.sub(_picture, text)
    if text.isascii():
        return text.expandtabs(_TAB)
    *tabbed, last = text.split("\t")  # `expandtabs` takes every character to be one column wide.
    return "".join(part + " " * (_TAB - width(part) % _TAB) for part in tabbed) + last


def visible_lines(text: str) -> str:
    """Like `visible`, but line ends stay."""
    return "\n".join(map(visible, text.split("\n")))


def _picture(match: re.Match[str]) -> str:
    code = ord(match[0])
    return chr(_CONTROL_PICTURES + code) if code < 0x20 else "\ufffd"


def width(text: str) -> int:
    """How many terminal columns the text takes."""
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )


def clipped(text: str, most: int = 40) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def quoted(text: str) -> str:
    return f"`{visible(clipped(text))}`"


def quoted_for_windows(word: str) -> str:
    """A word of a command line. Double quotes are the only ones that both cmd and PowerShell know."""
    if re.fullmatch(r"[\w./\\:+-]+", word, re.ASCII):
        return word
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2", word).replace('"', '\\"') + '"'


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"


def table(rows: Sequence[Sequence[str]]) -> str:
    """In columns. One very long entry does not widen its column."""
    columns = zip(*rows, strict=True)
    widths = [
        max((len(text) for text in column if len(text) <= _WIDEST_COLUMN), default=0) for column in columns
    ]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def spans(numbers: Iterable[int]) -> str:
    """`1-3, 7` for 1, 2, 3 and 7."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `word` is most likely a misspelling of."""
    from difflib import get_close_matches  # Slow to import, and needed only after a mistake.

    def bare(name: str) -> str:
        return name.lstrip("#").lower()[:40]

    spellings = {bare(candidate): candidate for candidate in candidates}
    wanted = bare(word)
    swapped = [name for name in spellings if len(name) == len(wanted) and sorted(name) == sorted(wanted)]
    matches = get_close_matches(wanted, swapped, 1, 0.5) or get_close_matches(wanted, spellings, 1, 0.6)
    return spellings[matches[0]] if matches else None


def did_you_mean(word: str, candidates: Iterable[str]) -> str:
    """A sentence to append to a complaint about `word`, or nothing."""
    guess = nearest(word, candidates)
    return f" Did you mean {quoted(guess)}?" if guess else ""


def integer(text: str) -> int:
    """A signed decimal or `0x` number of any length. Absurdly long ones come out as ±10**30."""
    digits = text.lstrip("+-").lower()
    base = 16 if digits.startswith("0x") else 10
    digits = digits.removeprefix("0x").lstrip("0") or "0"
    size = int(digits, base) if len(digits) <= 30 else 10**30
    return -size if text.startswith("-") else size
