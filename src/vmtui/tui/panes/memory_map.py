"""Which row of a memory pane shows which cells. A row is never made for each cell: there may be 65,536."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from vmtui.protocol import Region
from vmtui.tui.view import differing_stretches

_LEAST_CELL_WIDTH = 4
_ZEROS = re.compile(b"\0{3,}")  # Fewer are not worth folding.


class Kind(Enum):
    TITLE = auto()
    CELLS = auto()
    NAMES = auto()
    """Of the cells in the row of a grid above."""
    ZEROS = auto()


class Block(NamedTuple):
    kind: Kind
    region: Region
    cells: range
    per_row: int
    named: tuple[int, ...] = ()


class MemoryMap:
    def __init__(self, regions: Sequence[Region], kept: bytes, per_row: Callable[[Region], int]) -> None:
        """`kept` has a byte for each cell, which is 0 if the cell may be folded away."""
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


def _blocks(region: Region, kept: bytes, per_row: int) -> Iterator[Block]:
    if not (cells := region.cells):
        return
    low, high = sorted((cells[0], cells[-1]))
    folds = (
        [run.span() for run in _ZEROS.finditer(kept[low : high + 1][:: cells.step])] if region.fold else []
    )
    if region.title and folds != [(0, len(cells))]:
        yield Block(Kind.TITLE, region, cells, len(cells))
    done = 0
    for start, end in (*folds, (len(cells), len(cells))):
        if shown := cells[done:start]:
            yield from _with_names(Block(Kind.CELLS, region, shown, per_row))
        if zeros := cells[start:end]:
            yield Block(Kind.ZEROS, region, zeros, len(zeros))
        done = end


def _with_names(block: Block) -> Iterator[Block]:
    """A row of a grid has no room for notes, so they get rows below it."""
    notes, per_row = block.region.notes, block.per_row
    if not (block.region.grid and notes):
        yield block
        return
    for start in range(0, len(block.cells), per_row):
        yield (row := block._replace(cells=block.cells[start : start + per_row]))
        waiting = [cell for cell in row.cells if cell in notes]
        while waiting:
            named = waiting[:1]
            for cell in waiting[1:]:
                if (cell - named[-1]) * _LEAST_CELL_WIDTH >= len(notes[named[-1]]) + 2:
                    named.append(cell)
            yield row._replace(kind=Kind.NAMES, named=tuple(named))
            waiting = [cell for cell in waiting if cell not in named]


class Occupancy:
    """Which cells are not zero, kept up to date by looking only at the stretches that change."""

    def __init__(self) -> None:
        self._memory: Sequence[int] = ()
        self._mask = bytearray()

    def of(self, memory: Sequence[int], also: Iterable[int]) -> bytes:
        if len(memory) != len(self._mask):
            self._memory, self._mask = (), bytearray(len(memory))
        for stretch in differing_stretches(self._memory, memory):
            self._mask[stretch] = bytes(map(bool, memory[stretch]))
        self._memory, mask = memory, self._mask.copy()
        for cell in also:
            mask[cell] = 1
        return bytes(mask)
