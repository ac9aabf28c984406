"""Rows of text that name their inks, which the stylesheet colours. Text never passes through markup."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip
from textual.widget import Widget

from vmtui.protocol import Place


class Span(NamedTuple):
    text: str
    inks: str = ""
    """Component classes of the widget that draws it, separated by spaces."""
    place: Place | None = None
    """What a click on it selects."""


class Row(NamedTuple):
    spans: Sequence[Span] = ()
    backdrop: str = ""
    """An ink for the whole width."""


def length(spans: Iterable[Span]) -> int:
    return sum(cell_len(span.text) for span in spans)


def fitted(text: str, width: int) -> str:
    """Cut to a width, with a sign that it was."""
    return text if cell_len(text) <= width else set_cell_size(text, max(0, width - 1)) + "…" * (width > 0)


def draw(widget: Widget, row: Row, width: int, skip: int = 0) -> Strip:
    plain = widget.rich_style

    def inked(style: Style, inks: str) -> Style:
        for ink in inks.split():
            style += _difference(widget.get_component_rich_style(ink), plain)
        return style

    backdrop = inked(plain, row.backdrop)
    strip = Strip(Segment(span.text, inked(backdrop, span.inks)) for span in row.spans if span.text)
    return strip.crop_extend(skip, skip + width, backdrop)


@lru_cache(256)
def _difference(style: Style, plain: Style) -> Style:
    """A component's style has both colours filled in, which would hide the inks beneath it."""
    color = None if style.color == plain.color else style.color
    background = None if style.bgcolor == plain.bgcolor else style.bgcolor
    return style.without_color + Style.from_color(color, background)
