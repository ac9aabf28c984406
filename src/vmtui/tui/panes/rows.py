"""What all panes share: any number of rows, of which only those in sight are ever worked out."""

from collections.abc import Iterable

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from vmtui.tui.spans import Painter, Row

_FAR = 10**9
_MOST_ROWS_KEPT = 500


def put(widget: Widget, region: Region | None, frame: int) -> Size:
    """Show a widget in a region of its parent, or else hide it. Returns the room inside its border."""
    widget.display = region is not None
    if region is None:
        return Size(0, 0)
    widget.styles.offset = region.offset
    widget.styles.width, widget.styles.height = region.size
    return Size(region.width - 2 * (frame - 1), region.height - frame)


class RowsPane(ScrollView, can_focus=True, inherit_bindings=False):
    COMPONENT_CLASSES = {"muted"}
    CENTRES_FAR_ROWS = True
    BINDINGS = [
        Binding("up", "move(-1)", priority=True),
        Binding("down", "move(1)", priority=True),
        Binding("pageup", "page(-1)", priority=True),
        Binding("pagedown", "page(1)", priority=True),
        Binding("home", f"move(-{_FAR})", priority=True),
        Binding("end", f"move({_FAR})", priority=True),
    ]

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.border_title = title
        self.row_count = 0
        self.columns_skipped = 0
        self.room = Size(0, 0)
        """Inside the border, of a pane that is placed. Textual's own size comes only with the next paint."""
        self._painter = Painter(self)
        self._drawn: dict[int, Row] = {}

    def row(self, index: int) -> Row:
        raise NotImplementedError

    def lay_out(self) -> None:
        """Fit the contents to the pane's size, which has changed."""

    def clicked(self, index: int, column: int) -> None:
        """The mouse was clicked in a row."""

    def copied(self) -> tuple[str, str]:
        """What `copy` takes from this pane: its name, and its text."""
        return "these rows", self.text_of(range(self.row_count))

    def text_of(self, indexes: Iterable[int]) -> str:
        return "\n".join("".join(span.text for span in self.row(index).spans).rstrip() for index in indexes)

    def place(self, region: Region | None, frame: int) -> None:
        self.fit(put(self, region, frame))

    def fit(self, room: Size) -> None:
        if room and room != self.room:
            self.room = room
            self.lay_out()

    @property
    def width(self) -> int:
        """Less the scroll bar."""
        return self.room.width - 1 if self.room else self.scrollable_content_region.width

    def set_titles(self, title: Content, subtitle: Content) -> None:
        """Only if they differ, since that repaints the whole pane."""
        if (self.border_title or "") != title.markup:
            self.border_title = title
        if (self.border_subtitle or "") != subtitle.markup:
            self.border_subtitle = subtitle

    @property
    def is_active(self) -> bool:
        """Unlike `has_focus`, this changes at once, and holds while the terminal is in the background."""
        return self.screen.focused is self

    def set_row_count(self, count: int) -> None:
        if count == self.row_count:
            return
        self.row_count = count
        self.virtual_size = Size(0, count)
        if self.scroll_y > self.max_scroll_y:
            self.scroll_rows_to(self.max_scroll_y)

    def redraw(self) -> None:
        """Repaint only the rows that have changed: there may be a slow link to the terminal."""
        drawn, self._drawn = self._drawn, {}
        if not self.display:
            return
        top, (width, height) = self.scroll_offset.y, self.size
        changed = [y for y in range(height) if self._row_at(top + y) != drawn.get(top + y)]
        if changed:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def reveal(self, index: int, margin: int = 0) -> None:
        """Scroll as little as will show a row, or else centre it."""
        top, height = self.scroll_offset.y, self.size.height
        margin = min(margin, max(0, height - 1) // 3)
        if self.CENTRES_FAR_ROWS and not top - height // 2 <= index < top + height + height // 2:
            self.scroll_rows_to(index - height // 2)
        else:
            self.scroll_rows_to(max(index + margin + 1 - height, min(top, index - margin)))

    def scroll_rows_to(self, top: int) -> None:
        if top != self.scroll_offset.y and self.size.height:
            self.scroll_to(y=top, animate=False, force=True, immediate=True)

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._painter = Painter(self)

    def render_line(self, y: int) -> Strip:
        return self._painter.draw(
            self._row_at(self.scroll_offset.y + y), self.size.width, self.columns_skipped
        )

    def _row_at(self, index: int) -> Row:
        if index not in self._drawn:
            if len(self._drawn) > _MOST_ROWS_KEPT:
                self._drawn.clear()
            self._drawn[index] = self.row(index) if index < self.row_count else Row()
        return self._drawn[index]

    def action_move(self, rows: int) -> None:
        self.scroll_rows_to(self.scroll_offset.y + rows)

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(1, self.size.height - 1))

    def on_resize(self) -> None:
        self.lay_out()
        self.redraw()

    def on_focus(self) -> None:
        self.redraw()

    def on_blur(self) -> None:
        self.redraw()

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and (index := self.scroll_offset.y + offset.y) < self.row_count:
            self.clicked(index, offset.x + self.columns_skipped)


class CursorPane(RowsPane):
    """A pane in which the arrow keys move from row to row."""

    COMPONENT_CLASSES = {"cursor"}
    cursor = 0

    def put_cursor(self, index: int, margin: int = 2) -> None:
        self.cursor = max(0, min(index, self.row_count - 1))
        self.reveal(self.cursor, margin)
        self.redraw()

    def action_move(self, rows: int) -> None:
        self.put_cursor(self.cursor + rows)

    def lay_out(self) -> None:
        self.put_cursor(self.cursor)
