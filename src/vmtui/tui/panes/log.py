"""The console's lines. A value that the program printed can be selected, to ask about it."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len, chop_cells
from textual.binding import Binding

from vmtui.debugger.commands.session import Tone
from vmtui.debugger.commands.transcript import PASSING, Line, Printed
from vmtui.protocol.text import visible
from vmtui.tui.messages import SelectionMoved
from vmtui.tui.panes.rows import CursorPane
from vmtui.tui.spans import Row, Span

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


class _Part(NamedTuple):
    """As much of a line as fits a row."""

    text: str
    tone: Tone | None
    values: Sequence[Printed]


class Log(CursorPane):
    COMPONENT_CLASSES = {*filter(None, _STYLES.values()), "selected"}
    BINDINGS = [
        Binding("left", "sidestep(-1)", priority=True),
        Binding("right", "sidestep(1)", priority=True),
        Binding("enter", "travel", priority=True),
    ]

    def __init__(self, command: Callable[[str], None]) -> None:
        super().__init__()
        self._command = command
        self._lines: Sequence[Line] = ()
        self._parts: list[_Part] = []
        self._nth = 0
        """Of the values in the cursor's row."""
        self._most_lasting = self._passing = 0

    def start_afresh(self) -> None:
        self._most_lasting = 0

    @property
    def rows_wanted(self) -> int:
        """So that the panes stay put, room is not given back, and a short remark gets none of its own."""
        return max(self._most_lasting, self._passing + min(self._most_lasting, 2))

    @property
    def selected(self) -> int | None:
        values = self._parts[self.cursor].values if self.cursor < len(self._parts) else ()
        return values[min(self._nth, len(values) - 1)].number if values else None

    @property
    def passing_reply(self) -> str:
        return visible(" ".join(line.text for line in self._lines if line.tone in PASSING))

    def show(self, lines: Sequence[Line]) -> bool:
        """Returns whether a reply was added, to a command that asked to be shown something."""
        if lines == self._lines:
            return False
        before, now = ([line for line in each if line.tone is Tone.PLAIN] for each in (self._lines, lines))
        self._lines = lines
        self.lay_out()
        self.redraw()
        return len(now) >= len(before) and now != before

    def lay_out(self) -> None:
        self._parts, newest, width = [], 0, max(20, self.width)
        for line in self._lines:
            newest = newest if line.continues else len(self._parts)
            self._parts += _parts(line, width)
        self.set_row_count(len(self._parts))
        self._passing = sum(part.tone in PASSING for part in self._parts)
        self._most_lasting = max(self._most_lasting, self.row_count - self._passing)
        self.scroll_rows_to(newest if self.row_count - newest > _SHORT_REPLY else self.row_count)
        printed = (index for index in reversed(range(self.row_count)) if self._parts[index].values)
        self.cursor = next(printed, max(0, self.row_count - 1))
        if self.is_active:
            self.reveal(self.cursor)

    def row(self, index: int) -> Row:
        text, tone, values = self._parts[index]
        style, at_cursor = _STYLES[tone], self.is_active and index == self.cursor
        if not (at_cursor and values):
            return Row([Span(text, f"{style} selected" if at_cursor else style)])
        columns = values[min(self._nth, len(values) - 1)].columns
        before, chosen, after = (
            text[: columns.start],
            text[columns.start : columns.stop],
            text[columns.stop :],
        )
        return Row([Span(before, style), Span(chosen, f"{style} selected"), Span(after, style)])

    def copied(self) -> tuple[str, str]:
        return "the console", "\n".join(line.text for line in self._lines if line.tone not in PASSING)

    def action_move(self, rows: int) -> None:
        self.put_cursor(self.cursor + rows, margin=0)
        self.post_message(SelectionMoved())

    def action_sidestep(self, step: int) -> None:
        if self._parts:
            last = len(self._parts[self.cursor].values) - 1
            self._nth = max(0, min(min(self._nth, last) + step, last))
            self.action_move(0)

    def action_travel(self) -> None:
        if number := self.selected:
            self._command(f"output {number}")

    def clicked(self, index: int, column: int) -> None:
        self._nth = sum(value.columns.stop < column for value in self._parts[index].values)
        self.action_move(index - self.cursor)


@lru_cache(2048)
def _parts(line: Line, width: int) -> list[_Part]:
    if line.values and len(line.text) <= width:
        return [_Part(line.text, line.tone, line.values)]
    parts, start = [], 0
    for text in _wrapped(line.text, width):
        values = [
            Printed(number, range(columns.start - start, columns.stop - start))
            for number, columns in line.values
            if start <= columns.start < start + len(text)
        ]
        parts.append(_Part(text, line.tone, values))
        start += len(text)
    return parts


def _wrapped(text: str, width: int) -> list[str]:
    rows, rest = [], visible(text)
    while cell_len(rest[: 2 * width]) > width:
        fitting = chop_cells(rest[: 2 * width], width)[0]
        end = fitting.rfind(" ", width // 2) + 1 or len(fitting)
        rows.append(rest[:end])
        rest = rest[end:]
    return [*rows, rest]
