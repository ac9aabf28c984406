"""The calls that have not yet returned."""

from array import array
from typing import NamedTuple

MOST_PENDING = 65_536
_FORGOTTEN_AT_ONCE = 1024


class PendingCall(NamedTuple):
    return_address: int
    base: int
    """The caller's frame register."""
    callee: int


FIELDS = len(PendingCall._fields)


class SavedCalls(NamedTuple):
    numbers: "array[int]"
    forgotten: int


class CallStack:
    def __init__(self) -> None:
        self.numbers: list[int] = []
        """The fields of each pending call, oldest first. One flat list is quickest for compiled code."""
        self._forgotten = 0

    @property
    def depth(self) -> int:
        return self._forgotten + len(self.numbers) // FIELDS

    @property
    def newest_return_address(self) -> int | None:
        return self.numbers[-FIELDS] if self.numbers else None

    def enter(self, call: PendingCall) -> None:
        if len(self.numbers) == FIELDS * MOST_PENDING:
            del self.numbers[: FIELDS * _FORGOTTEN_AT_ONCE]
            self._forgotten += _FORGOTTEN_AT_ONCE
        self.numbers += call

    def arrive(self, callee: int) -> None:
        if self.numbers:
            self.numbers[-1] = callee

    def leave(self) -> None:
        del self.numbers[-FIELDS:]

    def newest_first(self, field: str) -> list[int]:
        return self.numbers[PendingCall._fields.index(field) :: FIELDS][::-1]

    def save(self) -> SavedCalls:
        return SavedCalls(array("q", self.numbers), self._forgotten)

    def restore(self, saved: SavedCalls) -> None:
        self.numbers[:] = saved.numbers
        self._forgotten = saved.forgotten
