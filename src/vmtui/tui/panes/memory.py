"""Memory, drawn from the regions that the machine describes."""

from collections.abc import Sequence

from textual.content import Content

from vmtui.protocol import Place, Region
from vmtui.protocol.text import visible
from vmtui.tui.panes.memory_map import Block, Kind, MemoryMap, Occupancy
from vmtui.tui.panes.values import ValuesPane
from vmtui.tui.spans import Row, Span, fitted, length, padded
from vmtui.tui.view import View

_LEAST_ROWS = 2
_GRID_MARGIN = 4
_ROW_LENGTHS = (16, 12, 8, 6, 4, 3, 2, 1)


class MemoryPane(ValuesPane):
    COMPONENT_CLASSES = {"comment", "attention"}
    CENTRES_FAR_ROWS = False  # Several cells are revealed in turn, and all should stay in sight if they can.

    def __init__(self) -> None:
        super().__init__("Memory")
        self._map = MemoryMap((), b"", self._per_row)
        self._occupancy = Occupancy()
        self.rows_wanted = 0
        self._value_width = 0
        """Neither shrinks, so that the panes and the columns stay put."""

    @property
    def has_grid(self) -> bool:
        return self.view is not None and any(region.grid for region in self.view.regions)

    def regions(self, view: View) -> Sequence[Region]:
        return [region for region in view.regions if not region.window]

    def show(self, view: View) -> None:
        previous = self.take_view(view)
        if not previous or (previous.program, previous.radix) != (view.program, view.radix):
            self.rows_wanted, self._value_width = _LEAST_ROWS, len(str(view.program.layout.cells - 1))
        self._map_out(view)
        widths = (len(view.number(view.values.read(cell))) for cell in self._cells_in_sight())
        self._value_width = max((self._value_width, *widths))
        if not previous or previous.moment != view.moment:
            self._follow(view)
        self.redraw()

    def lay_out(self) -> None:
        if self.view:
            self._map_out(self.view)
            self._follow(self.view)

    def _map_out(self, view: View) -> None:
        places = view.places_in_play
        places += [self.selected] if self.is_active and self.selected is not None else []
        kept = self._occupancy.of(view.values.memory, (place for place in places if isinstance(place, int)))
        self._map = MemoryMap(self.regions(view), kept, self._per_row)
        self.set_row_count(len(self._map))
        self.rows_wanted = max(self.rows_wanted, self.row_count)

    def _cells_in_sight(self) -> list[int]:
        top = self.scroll_offset.y
        blocks = (self._map[index] for index in range(top, min(self.row_count, top + self.room.height)))
        return [block.cells[0] for block in blocks if block.kind is Kind.CELLS]

    def _per_row(self, region: Region) -> int:
        if not (region.grid and self.view):
            return 1
        room = (self.width - _GRID_MARGIN) // _cell_width(self.view)
        return next((count for count in _ROW_LENGTHS if count <= room and len(region.cells) % count == 0), 1)

    def _follow(self, view: View) -> None:
        """Bring what matters into sight, the most important last."""
        if view.frame:
            self._reveal_places(view, view.frames[view.frame].cells[-1:])
            self._reveal_places(view, view.frames[view.frame].cells[:1], margin=1)
        elif self.is_active:
            self._reveal_places(view, [self.selected])
        else:
            followed = next((region.cells for region in view.regions if region.follow), range(0))
            changed = [place for place in view.starred if isinstance(place, int)]
            self._keep_free_cells_few(followed)
            self._reveal_places(view, followed[:1], margin=1)
            places = (*followed[-1:], *(changed if len(changed) == 1 else ()))
            self._reveal_places(view, [*places, *view.effects.reads, *view.effects.writes])

    def _keep_free_cells_few(self, stack: range) -> None:
        """The callers' cells, above, tell more than the free ones below."""
        if stack and (row := self.row_of(stack[-1])) is not None:
            below = self.scroll_offset.y + self.size.height - 1 - row
            if not 0 <= below <= self.size.height // 2:
                self.scroll_rows_to(row + 1 + self.size.height // 4 - self.size.height)

    def _reveal_places(self, view: View, places: Sequence[Place | None], margin: int = 0) -> None:
        elsewhere = (each.cells for each in view.regions if each.window and each not in self.regions(view))
        pinned = next(elsewhere, range(0))
        self.reveal_places((each for each in places if isinstance(each, int) and each not in pinned), margin)

    def row_of(self, place: Place) -> int | None:
        return self._map.row_of(place) if isinstance(place, int) else None

    def row(self, index: int) -> Row:
        view, block = self.view, self._map[index]
        assert view
        if block.kind is Kind.TITLE:
            chosen = view.frame > 0 and block.cells[0] in view.frames[view.frame].cells
            title = f"{'▷' if chosen else '─'} {visible(block.region.title)} "
            return Row([Span(title, "attention" if chosen else "label"), Span("─" * self.width, "muted")])
        if block.kind is Kind.ZEROS:
            first, last = (view.program.layout.short_address(block.cells[end]) for end in (0, -1))
            title = f"{visible(block.region.title)}: " if block.cells == block.region.cells else ""
            return Row([Span(f" ⋯ {title.lstrip(': ')}{first}..{last} all 0", "muted")])
        if block.kind is Kind.NAMES:
            return self._names_row(view, block)
        return self._grid_row(view, block) if block.region.grid else self._cell_row(view, block)

    def _address(self, view: View, cell: int) -> Span:
        layout = view.program.layout
        return Span(f" {layout.short_address(cell):>{len(layout.short_address(layout.cells - 1))}}:", "muted")

    def _cell_row(self, view: View, block: Block) -> Row:
        cell = block.cells[0]
        spans = [self._address(view, cell), Span(" "), *self.marked(view, cell, self._value_width)]
        note = _shortened(f" {visible(block.region.notes.get(cell, ''))}", self.width - length(spans))
        return Row([*spans, Span(note, "comment")])

    def _names_row(self, view: View, block: Block) -> Row:
        """Each name hangs under its cell."""
        text = ""
        for cell in block.named:
            column = _GRID_MARGIN + 1 + block.cells.index(cell) * _cell_width(view)
            text = f"{padded(text, column)}└{visible(block.region.notes[cell])}"
        return Row([Span(fitted(text, self.width), "label")])

    def _grid_row(self, view: View, block: Block) -> Row:
        spans = [self._address(view, block.cells[0])]
        for cell in block.cells:
            spans += self.marked(view, cell, _cell_width(view) - 1)
        decimal = Span(f" ({block.cells[0]})".ljust(6), "muted")
        wanted = view.program.layout.radix != 10 and length([*spans, decimal]) <= self.width
        return Row([*spans, decimal] if wanted else spans)


class WindowPane(MemoryPane):
    """The cells that stay in view while the rest scrolls."""

    def regions(self, view: View) -> Sequence[Region]:
        return [region for region in view.regions if region.window]

    def show(self, view: View) -> None:
        windows = self.regions(view)
        if windows and not (self.view and self.regions(self.view) == windows):
            first, last = windows[0].cells[0], windows[0].cells[-1]
            short = view.program.layout.short_address
            self.border_title = Content(f"M[{short(first)}..{short(last)}] · {first}..{last}")
        if windows or self.row_count:
            super().show(view)


def _shortened(note: str, width: int) -> str:
    """What follows a comma tells one such note from another, so the cut comes before it."""
    head, comma, tail = note.rpartition(",")
    if comma and len(tail) < width < len(note):
        return fitted(head + comma, width - len(tail)) + tail
    return fitted(note, width)


def _cell_width(view: View) -> int:
    """In a grid: a space, the value, and room for a star."""
    return len(view.number(0)) + 2
