"""Copies of memory that leave out the pages of zeros, which is most of a 64K-word machine."""

from collections.abc import Iterator, MutableSequence
from itertools import compress
from operator import ne

PAGE = 1024

Pages = dict[int, MutableSequence[int]]


class PagedMemory:
    def __init__(self, zeroed: MutableSequence[int]) -> None:
        self.cells = zeroed
        whole_page = zeroed[:PAGE]
        self._blanks = {
            start: whole_page if start + PAGE <= len(zeroed) else zeroed[start:]
            for start in range(0, len(zeroed), PAGE)
        }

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
