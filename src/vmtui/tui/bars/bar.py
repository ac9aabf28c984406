"""A widget of one row."""

from textual.strip import Strip
from textual.widget import Widget

from vmtui.tui.ink import Row, Span, draw


class Bar(Widget):
    COMPONENT_CLASSES = {"muted"}

    def __init__(self) -> None:
        super().__init__()
        self._drawn: list[Span] = []

    def spans(self, width: int) -> list[Span]:
        raise NotImplementedError

    def redraw(self) -> None:
        if self.spans(self.size.width) != self._drawn:
            self.refresh()

    def render_line(self, y: int) -> Strip:
        self._drawn = self.spans(self.size.width)
        return draw(self, Row(self._drawn), self.size.width)
