"""A shadow value goes wherever its value goes, and says what sort of thing that is and where it came from."""

from collections.abc import Callable, Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

_LONGEST_PATH = 6
_MOST_CACHED = 2048


class Sort(Enum):
    NUMBER = "number"
    STACK = "stack address"
    HEAP = "heap address"
    CODE = "code address"
    GARBAGE = "garbage"
    ANY = "value"
    """Set by the user, or made from a value that has been complained of. Every use of it is right."""


NUMBER, STACK, HEAP, CODE, GARBAGE, ANY = Sort
ADDRESSES = (STACK, HEAP, CODE)


class Explanation(NamedTuple):
    sentences: Sequence[str]
    addresses: Sequence[int | None]
    """Those of the instructions to read, most telling first."""


class Shadow:
    """It never changes, and holds no other shadow, so a run of any length needs the same memory."""

    __slots__ = ("origin", "path", "sort", "why")

    def __init__(
        self,
        sort: Sort,
        origin: int | None = None,
        path: tuple[int, ...] = (),
        why: Callable[[], Explanation] | None = None,
    ) -> None:
        self.sort = sort
        self.origin = origin
        """The address of the instruction that made the value. None if it has been there from the start."""
        self.path = path
        """Those of the last few instructions that had a hand in it, newest first."""
        self.why = why
        """Words what is wrong with a piece of garbage. Most garbage is never used, so this is put off."""

    @lru_cache(maxsize=_MOST_CACHED)  # noqa: B019 (A loop makes the same copies lap after lap.)
    def through(self, address: int) -> "Shadow":
        """The shadow of a copy that the instruction at this address makes."""
        return Shadow(self.sort, self.origin, (address, *self.path[: _LONGEST_PATH - 1]), self.why)


UNSET = Shadow(NUMBER)
TRUSTED = Shadow(ANY)
