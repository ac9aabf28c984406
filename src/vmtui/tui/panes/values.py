"""What the register and memory panes share: marks on values, and selecting one by key or mouse."""

from collections.abc import Iterable

from textual.binding import Binding

from vmtui.protocol import Place
from vmtui.tui.messages import SelectionMoved
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.spans import Row, Span, length
from vmtui.tui.view import View


class ValuesPane(RowsPane):
    COMPONENT_CLASSES = {"changed", "read", "written", "selected", "label"}
    BINDINGS = [
        Binding("left", "sidestep(-1)", priority=True),
        Binding("right", "sidestep(1)", priority=True),
    ]

    def __init__(self, title: str = "") -> None:
        super().__init__(title)
        self.view: View | None = None
        self.selected: Place | None = None

    def row_of(self, place: Place) -> int | None:
        raise NotImplementedError

    def take_view(self, view: View) -> View | None:
        """Returns the view before. A reloaded file may be for another machine, so the selection goes."""
        previous, self.view = self.view, view
        if previous and previous.program is not view.program:
            self.selected = None
        return previous

    def marked(self, view: View, place: Place, width: int, text: str = "") -> list[Span]:
        """A value, flush right in its column, and a column for its star."""
        value, starred = view.values.read(place), place in view.starred
        text = text or view.number(value).strip()
        use = "written" if place in view.effects.writes else "read" * (place in view.effects.reads)
        style = f"{use} changed" if starred else use or "muted" * (value == 0)
        return [
            Span(" " * (width - len(text))),
            Span(text, style + " selected" * (place == self.selected and self.is_active), place),
            Span("*" if starred else " ", "changed" * starred),
        ]

    def reveal_places(self, places: Iterable[Place | None], margin: int = 0) -> None:
        for place in places:
            if place is not None and (row := self.row_of(place)) is not None:
                self.reveal(row, margin)

    def copied(self) -> tuple[str, str]:
        assert self.view
        place = self.fallback if self.selected is None else self.selected
        text = self.view.number(self.view.values.read(place)).strip()
        return text, text

    def select(self, place: Place) -> None:
        self.selected = place
        self.lay_out()
        if (row := self.row_of(place)) is not None:
            self.reveal(row, margin=1)
        self.redraw()
        self.post_message(SelectionMoved())

    def select_in_sight(self) -> None:
        """Keep the selection if it can be seen; else take the likeliest value that can."""
        top = self.scroll_offset.y
        rows = range(top, min(self.row_count, top + max(1, self.room.height)))
        seen = [place for index in rows for place in _columns(self.row(index))]
        if self.view and self.selected not in seen:
            likely = (*self.view.operands, *self.view.effects.reads, *self.view.starred)
            self.select(next((place for place in (*likely, *seen) if place in seen), self.fallback))

    @property
    def fallback(self) -> Place:
        """What to select when no value is in sight."""
        return 0

    def action_move(self, rows: int) -> None:
        if self.selected is None or (start := self.row_of(self.selected)) is None:
            self.select_in_sight()
            return
        column, step = _columns(self.row(start)).get(self.selected, 0), 1 if rows > 0 else -1
        goal = max(0, min(start + rows, self.row_count - 1))
        onward, back = range(goal, self.row_count if step > 0 else -1, step), range(goal, start, -step)
        found = next(filter(None, (_columns(self.row(i)) for span in (onward, back) for i in span)), None)
        if found and self.selected not in found:
            self.select(min(found, key=lambda place: abs(found[place] - column)))
        else:
            super().action_move(rows)

    def action_sidestep(self, step: int) -> None:
        if self.selected is not None and (start := self.row_of(self.selected)) is not None:
            rows = range(max(0, start - 1), min(start + 2, self.row_count))
            places = [place for index in rows for place in _columns(self.row(index))]
            self.select(places[max(0, min(places.index(self.selected) + step, len(places) - 1))])

    def clicked(self, index: int, column: int) -> None:
        if columns := _columns(self.row(index)):
            self.select(next((place for place, end in columns.items() if column < end), list(columns)[-1]))

    def on_focus(self) -> None:
        self.select_in_sight()


def _columns(row: Row) -> dict[Place, int]:
    """The column at which each of a row's values ends."""
    return {
        span.place: length(row.spans[: index + 1])
        for index, span in enumerate(row.spans)
        if span.place is not None
    }
