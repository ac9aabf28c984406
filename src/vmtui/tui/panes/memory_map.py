"""Which row of a memory pane shows which cells. A row is never made for each cell: there may be 65,536."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from vmtui.protocol import Region

_FEWEST_FOLDED = 3


class Kind(Enum):
    TITLE = auto()
    CELLS = auto()
    ZEROS = auto()


class Block(NamedTuple):
    kind: Kind
    region: Region
    cells: range
    per_row: int


class MemoryMap:
    def __init__(
        self, regions: Sequence[Region], kept: Sequence[int], per_row: Callable[[Region], int]
    ) -> None:
        """`kept` is the cells that are never folded away, in order."""
        self._blocks: list[Block] = []
        self._starts = [0]
        for region in regions:
            for block in _blocks(region, kept, per_row(region)):
                self._blocks.append(block)
                self._starts.append(self._starts[-1] + -(-len(block.cells) // block.per_row))

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, row: int) -> Block:
        """The part of a block that is on this row."""
        index = bisect_right(self._starts, row) - 1
        block = self._blocks[index]
        start = (row - self._starts[index]) * block.per_row
        return block._replace(cells=block.cells[start : start + block.per_row])

    def row_of(self, cell: int) -> int | None:
        for block, start in zip(self._blocks, self._starts, strict=False):
            if block.kind is Kind.CELLS and cell in block.cells:
                return start + block.cells.index(cell) // block.per_row
        return None


def _blocks(region: Region, kept: Sequence[int], per_row: int) -> Iterator[Block]:
    if not (cells := region.cells):
        return
    runs = _runs(cells, kept) if region.fold else [range(len(cells))]
    if region.title and runs:
        yield Block(Kind.TITLE, region, cells, len(cells))
    done = 0
    for run in (*runs, range(len(cells), len(cells))):
        if zeros := cells[done : run.start]:
            yield Block(Kind.ZEROS, region, zeros, len(zeros))
        if run:
            yield Block(Kind.CELLS, region, cells[run.start : run.stop], per_row)
        done = run.stop


def _runs(cells: range, kept: Sequence[int]) -> list[range]:
    """The stretches to show, as indexes into `cells`. A gap too short to be worth folding joins them."""
    low, high = sorted((cells[0], cells[-1]))
    inside = kept[bisect_left(kept, low) : bisect_right(kept, high)][:: cells.step]
    indexes = [(cell - cells.start) * cells.step for cell in inside]
    if not indexes:
        return [] if len(cells) >= _FEWEST_FOLDED else [range(len(cells))]
    runs = []
    start = previous = indexes[0] if indexes[0] >= _FEWEST_FOLDED else 0
    for index in indexes:
        if index - previous > _FEWEST_FOLDED:
            runs.append(range(start, previous + 1))
            start = index
        previous = index
    return [*runs, range(start, previous + 1 if len(cells) - previous > _FEWEST_FOLDED else len(cells))]
