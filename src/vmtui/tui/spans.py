"""Rows of text that name their styles, which the stylesheet colours. Text never passes through markup."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip
from textual.widget import Widget

from vmtui.protocol import Place


class Span(NamedTuple):
    text: str
    styles: str = ""
    """Component classes of the widget that draws it, separated by spaces."""
    place: Place | None = None
    """What a click on it selects."""


class Row(NamedTuple):
    spans: Sequence[Span] = ()
    backdrop: str = ""
    """A style for the whole width."""


def length(spans: Iterable[Span]) -> int:
    return sum(cell_len(span.text) for span in spans)


def fitted(text: str, width: int) -> str:
    """Cut to a width, with a sign that it was."""
    return text if cell_len(text) <= width else set_cell_size(text, max(0, width - 1)) + "…" * (width > 0)


def padded(text: str, width: int) -> str:
    """Cut or filled to a width."""
    return set_cell_size(fitted(text, width), width)


class Painter:
    """Draws one widget's rows. It remembers styles, so a widget takes a new one when its styles change."""

    def __init__(self, widget: Widget) -> None:
        self._widget = widget
        self._styles: dict[str, Style] = {}

    def draw(self, row: Row, width: int, skip: int = 0) -> Strip:
        style = backdrop = self._style(row.backdrop)
        segments = []
        for text, styles, _ in row.spans:
            # Blanks keep the style before them where that looks the same: there is less to send.
            if text.strip() or style.reverse or style.underline:
                style = self._style(f"{row.backdrop} {styles}")
            segments.append(Segment(text, style))
        return Strip(segments).simplify().crop_extend(skip, skip + width, backdrop)

    def _style(self, names: str) -> Style:
        if names not in self._styles:
            style = plain = self._widget.rich_style
            for layer in map(self._widget.get_component_rich_style, names.split()):
                # A component's style has both colours filled in, which would hide the styles beneath it.
                color = None if layer.color == plain.color else layer.color
                background = None if layer.bgcolor == plain.bgcolor else layer.bgcolor
                style += layer.without_color + Style.from_color(color, background)
            self._styles[names] = style
        return self._styles[names]
