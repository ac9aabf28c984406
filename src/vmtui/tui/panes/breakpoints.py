"""Breakpoints and watchpoints with their hit counts, and displayed expressions."""

from collections.abc import Callable, Iterator
from textwrap import wrap
from typing import NamedTuple

from textual.binding import Binding

from vmtui.protocol.text import plural, visible
from vmtui.tui.panes.rows import CursorPane, RowsPane
from vmtui.tui.spans import Row, Span
from vmtui.tui.view import View

_NOTHING_YET = "b sets a breakpoint at the cursor, and w watches a value."


class _Entry(NamedTuple):
    spans: list[Span]
    switch: str = ""
    """The command that turns it on or off, as `remove` is the one that deletes it."""
    remove: str = ""
    show: str = ""


class BreakpointsPane(CursorPane):
    COMPONENT_CLASSES = {"bad", "label"}
    BINDINGS = [
        Binding("enter", "show", priority=True),
        Binding("left,right", "switch", priority=True),
        Binding("delete,backspace", "remove", priority=True),
    ]

    def __init__(self, command: Callable[[str], None]) -> None:
        super().__init__("Breakpoints and watches")
        self.border_subtitle = "enter shows · → on/off · del"
        self._command = command
        self._view: View | None = None
        self._entries: list[_Entry] = []

    def show(self, view: View) -> None:
        self._view = view
        self.lay_out()
        self.redraw()

    def lay_out(self) -> None:
        if self._view:
            hint = (
                _Entry([Span(f" {line}", "muted")]) for line in wrap(_NOTHING_YET, max(10, self.width - 1))
            )
            self._entries = list(self._listed(self._view)) or list(hint)
            self.set_row_count(len(self._entries))
            self.cursor = min(self.cursor, self.row_count - 1)

    def _listed(self, view: View) -> Iterator[_Entry]:
        for number, _, subject, mark, description, enabled, hits in view.breakpoints:
            switch = f"{'disable' if enabled else 'enable'} {number}"
            for spans in self._wrapped(Span(mark, "bad"), number, f"{description}; {plural(hits, 'hit')}"):
                yield _Entry(spans, switch, f"delete {number}", subject and f"show {subject}")
        for number, text in view.displays:
            for spans in self._wrapped(Span("=", "label"), number, text):
                yield _Entry(spans, "", f"undisplay {number}")

    def _wrapped(self, mark: Span, number: int, text: str) -> Iterator[list[Span]]:
        heading = f" {number} "
        first, *others = wrap(visible(text), max(10, self.width - len(heading) - 2))
        yield [mark, Span(heading, "muted"), Span(first)]
        yield from ([Span(" " * (len(heading) + 1) + line)] for line in others)

    def row(self, index: int) -> Row:
        at_cursor = index == self.cursor and self.is_active
        return Row([Span("›" if at_cursor else " "), *self._entries[index].spans], "cursor" * at_cursor)

    def action_show(self) -> None:
        if self._entries and (command := self._entries[self.cursor].show):
            self._command(command)

    def action_switch(self) -> None:
        if self._entries and (command := self._entries[self.cursor].switch):
            self._command(command)

    def action_remove(self) -> None:
        if self._entries and (command := self._entries[self.cursor].remove):
            self._command(command)

    def clicked(self, index: int, column: int) -> None:
        self.put_cursor(index, margin=0)
        if column < 3:
            self.action_switch()


class DisplaysPane(RowsPane, can_focus=False):
    """Keeps the displayed expressions in sight where there is no room for the whole list."""

    def __init__(self) -> None:
        super().__init__("Displayed")
        self._texts: list[str] = []

    def show(self, view: View) -> None:
        self._texts = [text for _, text in view.displays]
        self.set_row_count(len(self._texts))
        self.redraw()

    def row(self, index: int) -> Row:
        return Row([Span(f" {visible(self._texts[index])}")])
