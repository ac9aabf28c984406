"""The calls that have not yet returned."""

from array import array
from typing import NamedTuple

MOST_PENDING = 65_536
_FORGOTTEN_AT_ONCE = 1024


class SavedCalls(NamedTuple):
    returns: "array[int]"
    bases: "array[int]"
    forgotten: int


class CallStack:
    """Each pending call's return address and its caller's frame base, oldest first."""

    def __init__(self) -> None:
        self.returns: list[int] = []
        self.bases: list[int] = []
        self._forgotten = 0

    @property
    def depth(self) -> int:
        return self._forgotten + len(self.returns)

    def enter(self, return_address: int, base: int) -> None:
        if len(self.returns) == MOST_PENDING:
            del self.returns[:_FORGOTTEN_AT_ONCE], self.bases[:_FORGOTTEN_AT_ONCE]
            self._forgotten += _FORGOTTEN_AT_ONCE
        self.returns.append(return_address)
        self.bases.append(base)

    def leave(self) -> None:
        del self.returns[-1], self.bases[-1]

    def save(self) -> SavedCalls:
        return SavedCalls(array("i", self.returns), array("q", self.bases), self._forgotten)

    def restore(self, saved: SavedCalls) -> None:
        self.returns[:] = saved.returns
        self.bases[:] = saved.bases
        self._forgotten = saved.forgotten
