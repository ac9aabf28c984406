"""Copies of memory that leave out the pages of zeros, which is most of a 64K-word machine."""

from collections.abc import Iterator, MutableSequence
from functools import cached_property
from itertools import compress
from operator import ne

PAGE = 1024

Pages = dict[int, MutableSequence[int]]


class PagedMemory:
    def __init__(self, zeroed: MutableSequence[int]) -> None:
        self.cells = zeroed
        self._blank = zeroed[:PAGE]

    @cached_property
    def _blanks(self) -> Pages:
        starts = range(0, len(self.cells), PAGE)
        blanks = dict.fromkeys(starts, self._blank)
        blanks[starts[-1]] = self._blank[: len(self.cells) - starts[-1]]
        return blanks

    def save(self) -> Pages:
        pages = ((start, self.cells[start : start + PAGE]) for start in self._blanks)
        return {start: page for start, page in pages if page != self._blanks[start]}

    def restore(self, pages: Pages) -> None:
        for start, blank in self._blanks.items():
            self.cells[start : start + PAGE] = pages.get(start, blank)

    def differences(self, pages: Pages) -> Iterator[tuple[int, int]]:
        """The address and the saved value of each cell that has changed."""
        for start, blank in self._blanks.items():
            saved, now = pages.get(start, blank), self.cells[start : start + PAGE]
            if saved != now:
                yield from compress(enumerate(saved, start), map(ne, saved, now))

    def used(self) -> list[int]:
        return [
            address
            for start, page in self.save().items()
            for address in compress(range(start, start + PAGE), page)
        ]
