"""What a reload did to the user's set-up. It stays under the header, where output cannot scroll it away."""

from collections.abc import Sequence
from textwrap import wrap

from vmtui.protocol.text import visible
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.spans import Row, Span, padded

_MOST_ROWS = 3
_HINT = "esc"


class Notice(RowsPane, can_focus=False):
    COMPONENT_CLASSES = {"attention", "key"}
    news: Sequence[str] = ()

    def show(self, news: Sequence[str]) -> None:
        self.news = news
        self.lay_out()
        self.redraw()

    def lay_out(self) -> None:
        self._room = max(20, self.app.size.width - len(_HINT) - 3)
        text = visible(" ".join(self.news))
        self._lines = wrap(text, self._room, max_lines=_MOST_ROWS, placeholder=" …")
        if len(self._lines) != self.row_count:
            self.set_row_count(len(self._lines))
            self.display, self.styles.height = bool(self._lines), self.row_count

    def row(self, index: int) -> Row:
        text = Span(f" {padded(self._lines[index], self._room)} ", "attention")
        return Row([text, Span(_HINT * (index == 0), "key")])
