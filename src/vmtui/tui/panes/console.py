"""The program's input and output, among the debugger's replies."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from rich.cells import cell_len, chop_cells
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Static

from vmtui.debugger.commands.session import Tone
from vmtui.debugger.commands.transcript import Line
from vmtui.protocol.text import visible
from vmtui.tui.field import Field
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.spans import Row, Span
from vmtui.tui.status import Status

_STYLES = {
    None: "strong",
    Tone.PLAIN: "",
    Tone.WARNING: "attention",
    Tone.DONE: "muted",
    Tone.STOP: "attention",
    Tone.PROBLEM: "bad",
    Tone.HALT: "good",
    Tone.FAULT: "bad",
}
_SHORT_REPLY = 3  # A longer one is shown from its start if it does not fit.
_NUMBER_CHARACTERS = "0123456789+- "


class Log(RowsPane):
    COMPONENT_CLASSES = set(filter(None, _STYLES.values()))

    def __init__(self) -> None:
        super().__init__()
        self._lines: Sequence[Line] = ()
        self._rows: list[tuple[str, Tone | None]] = []

    def show(self, lines: Sequence[Line]) -> None:
        if lines != self._lines:
            self._lines = lines
            self.lay_out()
            self.redraw()

    def lay_out(self) -> None:
        width = max(20, self.width)
        self._rows, newest = [], 0
        for text, tone, continues, _ in self._lines:
            newest = newest if continues else len(self._rows)
            self._rows += ((part, tone) for part in _wrapped(text, width))
        self.set_row_count(len(self._rows))
        self.scroll_rows_to(newest if self.row_count - newest > _SHORT_REPLY else self.row_count)

    def row(self, index: int) -> Row:
        text, tone = self._rows[index]
        return Row([Span(text, _STYLES[tone])])


@lru_cache(2048)
def _wrapped(text: str, width: int) -> list[str]:
    rows, rest = [], visible(text)
    while cell_len(rest[: 2 * width]) > width:
        fitting = chop_cells(rest[: 2 * width], width)[0]
        end = fitting.rfind(" ", width // 2) + 1 or len(fitting)
        rows.append(rest[:end])
        rest = rest[end:]
    return [*rows, rest]


class NumberField(Field):
    """Takes only what a number is made of, so that every other key keeps its command."""

    def on_mount(self) -> None:
        self.restrict = f"[{re.escape(_NUMBER_CHARACTERS)}]*"

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character in set(_NUMBER_CHARACTERS)


class ConsolePane(Vertical):
    def __init__(self, answer: Callable[[str], None]) -> None:
        super().__init__()
        self.border_title = "Console"
        self.log_pane = Log()
        self.field = NumberField(answer)
        self._prompt = Static()
        self._replayed = ""

    @property
    def asking(self) -> bool:
        return self.has_class("-asking")

    def compose(self) -> ComposeResult:
        yield self.log_pane
        yield Horizontal(self._prompt, self.field, id="question")

    def show(self, lines: Sequence[Line], status: Status) -> None:
        if self.asking != (status.prompt is not None):
            self.set_class(status.prompt is not None, "-asking")
            self._prompt.update(Content(visible(status.prompt or "")))
            self.field.fill("")
        if status.replayed_input != self._replayed:
            self._replayed = status.replayed_input
            hint = f"will read {self._replayed} again · i (forget) to answer differently"
            self.border_subtitle = Content(hint) if self._replayed else None
        self.log_pane.show(lines)
        self._fit_log()

    def on_resize(self) -> None:
        self._fit_log()

    def _fit_log(self) -> None:
        """The question comes straight after the last line, and always has a row."""
        rows = self.log_pane.row_count
        self.log_pane.styles.max_height = rows if self.asking and rows < self.size.height else None
