"""The call stack."""

from collections.abc import Callable

from textual.binding import Binding

from vmtui.protocol.text import visible
from vmtui.tui.panes.rows import CursorPane
from vmtui.tui.spans import Row, Span, length, padded
from vmtui.tui.view import View

_LEAST_ROWS = 3
_ROOM_FOR_ADDRESSES = 44


class CallsPane(CursorPane):
    COMPONENT_CLASSES = {"label", "good"}
    BINDINGS = [Binding("enter", "show_line", priority=True)]

    def __init__(self, command: Callable[[str], None]) -> None:
        super().__init__("Calls")
        self.border_subtitle = "enter shows its line"
        self.rows_wanted = _LEAST_ROWS
        """It never shrinks, so that the panes stay put."""
        self._command = command
        self._view: View | None = None

    def show(self, view: View) -> None:
        previous, self._view = self._view, view
        self.set_row_count(len(view.frames))
        self.rows_wanted = max(self.rows_wanted, self.row_count)
        if not previous or previous.moment != view.moment:
            self.put_cursor(view.frame)
        self.redraw()

    def row(self, index: int) -> Row:
        view = self._view
        assert view
        name, address, _ = view.frames[index]
        line, at = view.program.line_at(address), f"at {view.program.layout.short_address(address)}"
        where = f"line {line}" if line else at
        if line and self.width >= _ROOM_FOR_ADDRESSES:
            where = f"{at}, {where}"
        lead = [Span("▶" if index == view.frame else " ", "good"), Span(f" {index} ", "muted")]
        name = padded(visible(name), self.width - length(lead) - len(where) - 1)
        return Row([*lead, Span(name, "label"), Span(f" {where}", "muted")], "cursor" * (index == view.frame))

    def action_move(self, rows: int) -> None:
        self.clicked(self.cursor + rows, 0)

    def action_show_line(self) -> None:
        if self._view:
            self._command(f"show {self._view.frames[self.cursor].address:#x}")

    def clicked(self, index: int, column: int) -> None:
        self.put_cursor(index)
        self._command(f"frame {self.cursor}")
