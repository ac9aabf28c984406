"""The call stack."""

from textual.binding import Binding

from vmtui.protocol.text import visible
from vmtui.tui.messages import CommandRequested
from vmtui.tui.panes.rows import CursorPane
from vmtui.tui.spans import Row, Span
from vmtui.tui.view import View


class CallsPane(CursorPane):
    COMPONENT_CLASSES = {"label", "good"}
    BINDINGS = [Binding("enter", "move(0)", priority=True)]

    def __init__(self) -> None:
        super().__init__("Calls")
        self._view: View | None = None

    def show(self, view: View) -> None:
        previous, self._view = self._view, view
        self.set_row_count(len(view.frames))
        if not previous or previous.moment != view.moment:
            self.put_cursor(view.frame)
        self.redraw()

    def row(self, index: int) -> Row:
        view = self._view
        assert view
        name, address, _ = view.frames[index]
        line = view.program.line_at(address)
        where = f" at {view.program.layout.short_address(address)}" + (f", line {line}" if line else "")
        spans = [
            Span("▶" if index == view.frame else " ", "good"),
            Span(f" {index} ", "muted"),
            Span(visible(name), "label"),
            Span(where, "muted"),
        ]
        return Row(spans, "cursor" * (index == view.frame))

    def action_move(self, rows: int) -> None:
        self.clicked(self.cursor + rows, 0)

    def clicked(self, index: int, column: int) -> None:
        self.put_cursor(index)
        self.post_message(CommandRequested(f"frame {self.cursor}"))
