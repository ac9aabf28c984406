"""Which line of a new text stands for a line of the old one, as a diff would have it."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

_LABEL = re.compile(r"#\w+")
_DIGITS = re.compile(r"\d+")
_MOST_PAIRS = 20_000_000  # Beyond this, common lines are left out of the search for matches.


class Hunk(NamedTuple):
    """Old lines, and the new ones in their place. Indexes count from 0."""

    old: range
    new: range
    is_same: bool


def without_serials(text: str) -> str:
    """A compiler numbers its labels afresh each time."""
    return _LABEL.sub(lambda label: _DIGITS.sub("", label[0]), text) if "#" in text else text


def fingerprint(text: str) -> str:
    return f"{crc32(text.encode(errors='replace')) & 0xFFFFFF:06x}"


def hunk_of(index: int, old: Sequence[str], new: Sequence[str]) -> Hunk:
    """Only the part of the diff that has this old line is worked out."""
    from difflib import SequenceMatcher  # Slow to import, and needed only after an edit.

    shorter = min(len(old), len(new))
    head = next((at for at in range(shorter) if old[at] != new[at]), shorter)
    tail = next((at for at in range(shorter - head) if old[-1 - at] != new[-1 - at]), shorter - head)
    left, right = range(head, len(old) - tail), range(head, len(new) - tail)
    if index < head:
        return Hunk(range(head), range(head), True)
    if index >= left.stop:
        return Hunk(range(left.stop, len(old)), range(right.stop, len(new)), True)
    matcher = SequenceMatcher(None, old, new, autojunk=len(left) * len(right) > _MOST_PAIRS)
    while (match := matcher.find_longest_match(left.start, left.stop, right.start, right.stop)).size:
        if index < match.a:
            left, right = range(left.start, match.a), range(right.start, match.b)
        elif index >= match.a + match.size:
            left, right = range(match.a + match.size, left.stop), range(match.b + match.size, right.stop)
        else:
            return Hunk(range(match.a, match.a + match.size), range(match.b, match.b + match.size), True)
    return Hunk(left, right, False)


def likeness(first: str, second: str) -> float:
    from difflib import SequenceMatcher

    return SequenceMatcher(None, first[:200], second[:200]).ratio()
