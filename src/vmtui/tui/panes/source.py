"""The user's own text, with a cursor that follows execution."""

from textual.binding import Binding
from textual.content import Content

from vmtui.protocol import Refusal
from vmtui.protocol.text import quoted
from vmtui.tui.messages import CommandRequested
from vmtui.tui.panes.highlighting import SYNTAX_STYLES, WIDEST_LINE
from vmtui.tui.panes.rows import CursorPane
from vmtui.tui.panes.source_rows import SourceRows
from vmtui.tui.spans import Row, length
from vmtui.tui.view import View

_ROOM_FOR_LINE_NUMBERS = 36
_SIDESTEP = 8


class SourcePane(CursorPane):
    COMPONENT_CLASSES = {*SYNTAX_STYLES.values(), "current", "good", "bad", "attention", "unrun", "address"}
    BINDINGS = [
        Binding("left", f"sidestep(-{_SIDESTEP})", priority=True),
        Binding("right", f"sidestep({_SIDESTEP})", priority=True),
    ]
    _rows: SourceRows

    def __init__(self) -> None:
        super().__init__("Source")
        self._view: View | None = None
        self._sought = ""
        self._browsing = False
        """The user has moved the cursor during this run, so it is left alone until the run stops."""

    def show(self, view: View) -> None:
        previous, self._view = self._view, view
        if previous and previous.shows_code != view.shows_code:
            previous = None
        if previous and previous.program is view.program:
            self._rows.show(view)
        else:
            self._rows = SourceRows(view)
        self.set_row_count(len(self._rows.listing.entries))
        self._browsing &= bool(previous and previous.running and view.running)
        follows = not (self._browsing or (previous and previous.moment == view.moment))
        if not (
            follows and self.show_address(view.frames[view.frame].address if view.frame else view.current)
        ):
            self.cursor = min(self.cursor, self.row_count - 1)
            self.redraw()

    @property
    def location(self) -> str:
        return self._rows.listing.location(self.cursor)

    @property
    def line(self) -> int:
        return self._rows.listing.entries[self.cursor].line or 1

    @property
    def _is_numbered(self) -> bool:
        return self.width >= _ROOM_FOR_LINE_NUMBERS

    def copied(self) -> tuple[str, str]:
        return f"line {self.line}", self._rows.program.source.line(self.line)

    def show_address(self, address: int) -> bool:
        if (row := self._rows.listing.row_of(address)) is not None:
            self.put_cursor(row, margin=3)
        return row is not None

    def show_line(self, line: int) -> None:
        self.put_cursor(self._rows.listing.row_of_line(line))

    def search(self, text: str) -> None:
        self._sought = text or self._sought
        if not self._sought:
            raise Refusal("Say what to search for, as in `search loop`.")
        if (row := self._rows.listing.find(self._sought, self.cursor)) is None:
            raise Refusal(f"{quoted(self._sought)} is not in the source.")
        self.action_move(row - self.cursor)

    def action_move(self, rows: int) -> None:
        self._browsing = True
        super().action_move(rows)

    def action_sidestep(self, columns: int) -> None:
        self.columns_skipped = max(0, min(self.columns_skipped + columns, WIDEST_LINE))
        self.refresh()

    def clicked(self, index: int, column: int) -> None:
        self.cursor, self._browsing = index, True
        self.redraw()
        if column < length(self._rows.gutter(index, True, self._is_numbered)):
            self.post_message(CommandRequested(f"toggle {self.location}"))

    def redraw(self) -> None:
        if self._view:
            captions = self._rows.captions(self._is_numbered)
            line = "" if self._is_numbered else f"line {self.line}"
            subtitle = " · ".join(filter(None, ("counting…" * self._view.counts_lag, line)))
            self.set_titles(Content.assemble((captions, "not bold"), " · Source"), Content(subtitle))
        super().redraw()

    def row(self, index: int) -> Row:
        return self._rows.row(index, index == self.cursor, self._is_numbered)
