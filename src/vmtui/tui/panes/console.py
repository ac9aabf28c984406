"""The program's input and output, among the debugger's replies, and the question when it reads."""

import re
from collections.abc import Callable, Sequence

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.geometry import Region, Size
from textual.widgets import Static

from vmtui.debugger.commands.transcript import Line
from vmtui.protocol.text import visible
from vmtui.tui.field import Field
from vmtui.tui.panes.log import Log
from vmtui.tui.panes.rows import put
from vmtui.tui.status import Status

_NUMBER_CHARACTERS = "0123456789+- "


class NumberField(Field):
    """Takes only what a number is made of, so that every other key keeps its command."""

    def on_mount(self) -> None:
        self.restrict = f"[{re.escape(_NUMBER_CHARACTERS)}]*"

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character in set(_NUMBER_CHARACTERS)


class ConsolePane(Vertical):
    def __init__(self, answer: Callable[[str], None], command: Callable[[str], None]) -> None:
        super().__init__()
        self.border_title = "Console"
        self.log_pane = Log(command)
        self.field = NumberField(answer)
        self._prompt = Static()
        self._replayed = ""
        self._most_rows: int | None = None

    @property
    def asking(self) -> bool:
        return self.has_class("-asking")

    @property
    def rows_wanted(self) -> int:
        return self.log_pane.rows_wanted + self.asking

    def place(self, region: Region | None, frame: int) -> None:
        if room := put(self, region, frame):
            self.log_pane.fit(Size(room.width - 1, room.height))
            self._fit_log()

    def compose(self) -> ComposeResult:
        yield self.log_pane
        yield Horizontal(self._prompt, self.field, id="question")

    def show(self, lines: Sequence[Line], status: Status) -> bool:
        """Returns whether there is something new that the user must see."""
        if self.asking != (status.prompt is not None):
            self.set_class(status.prompt is not None, "-asking")
            self._prompt.update(Content(visible(status.prompt or "")))
            self.field.fill("")
        if status.replayed_input != self._replayed:
            self._replayed = status.replayed_input
            hint = f"will read {self._replayed} again · i asks afresh"
            self.border_subtitle = Content(hint) if self._replayed else None
        has_new_reply = self.log_pane.show(lines)
        self._fit_log()
        return has_new_reply or self.asking

    def _fit_log(self) -> None:
        """The question comes straight after the last line, and always has a row."""
        rows = self.log_pane.row_count
        most = rows if self.asking and rows < self.log_pane.room.height else None
        if most != self._most_rows:  # Setting a style lays out the whole screen again.
            self.log_pane.styles.max_height = self._most_rows = most
