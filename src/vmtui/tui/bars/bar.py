"""A widget of one row."""

from textual.strip import Strip
from textual.widget import Widget

from vmtui.tui.spans import Painter, Row, Span


class Bar(Widget):
    COMPONENT_CLASSES = {"muted"}

    def __init__(self) -> None:
        super().__init__()
        self._painter = Painter(self)
        self._drawn: list[Span] = []

    def spans(self, width: int) -> list[Span]:
        raise NotImplementedError

    def redraw(self) -> None:
        if self.spans(self.size.width) != self._drawn:
            self.refresh()

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._painter = Painter(self)

    def render_line(self, y: int) -> Strip:
        self._drawn = self.spans(self.size.width)
        return self._painter.draw(Row(self._drawn), self.size.width)
