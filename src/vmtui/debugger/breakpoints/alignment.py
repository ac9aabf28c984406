"""Which line of a new text stands for a line of the old one, as a diff would have it."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

_LABEL = re.compile(r"#\w+")
_DIGITS = re.compile(r"\d+")
_MOST_PAIRS = 20_000_000  # Beyond this, common lines are left out of the search for matches.
_NEARBY = 500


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
    if len(left) * len(right) > _MOST_PAIRS and (hunk := _hunk_nearby(index, old, new)):
        return hunk
    matcher = SequenceMatcher(None, old, new, autojunk=len(left) * len(right) > _MOST_PAIRS)
    while (match := matcher.find_longest_match(left.start, left.stop, right.start, right.stop)).size:
        if index < match.a:
            left, right = range(left.start, match.a), range(right.start, match.b)
        elif index >= match.a + match.size:
            left, right = range(match.a + match.size, left.stop), range(match.b + match.size, right.stop)
        else:
            return Hunk(range(match.a, match.a + match.size), range(match.b, match.b + match.size), True)
    return Hunk(left, right, False)


def _hunk_nearby(index: int, old: Sequence[str], new: Sequence[str]) -> Hunk | None:
    """A huge text is slow to align whole, so look where the lines on one side of this one now are."""
    text, width = " ".join(new), len(new[0]) + 1  # Fingerprints are all of one length.
    first, shifts = max(0, index - _NEARBY), []
    for start in (first, index + 1):
        if start + _NEARBY <= len(old):
            landmark, was_at = " ".join(old[start : start + _NEARBY]), start * width
            places = text.rfind(landmark, 0, was_at + len(landmark)), text.find(landmark, was_at)
            shifts += [place // width - start for place in places if place >= 0]
    shift = min(shifts, key=abs, default=None)
    if shift is None or abs(shift) > abs(len(new) - len(old)) + _NEARBY:  # That far off, it may be a twin.
        return None
    new_first, span = max(0, first + shift), 2 * _NEARBY
    hunk = hunk_of(index - first, old[first : first + span], new[new_first : new_first + span])
    return Hunk(_shifted(hunk.old, first), _shifted(hunk.new, new_first), hunk.is_same)


def _shifted(lines: range, by: int) -> range:
    return range(lines.start + by, lines.stop + by)


def likeness(first: str, second: str) -> float:
    from difflib import SequenceMatcher

    return SequenceMatcher(None, first[:200], second[:200]).ratio()
