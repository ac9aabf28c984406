"""A one-line text field that keeps up with type-ahead."""

from collections.abc import Callable
from dataclasses import replace

from textual.binding import Binding
from textual.widgets import Input

from vmtui.protocol.text import visible

_LONGEST_TEXT = 4096


class Field(Input):
    """Textual passes ordinary keys through each widget's own queue, so over a slow link, where keys arrive
    in bursts, Enter or Backspace can overtake the letters. Here every binding has priority and the app
    calls `take` itself, which keeps all keys in the app's one queue."""

    BINDINGS = [replace(binding, priority=True) for binding in Binding.make_bindings(Input.BINDINGS)]

    def __init__(self, submit: Callable[[str], None], placeholder: str = "") -> None:
        super().__init__(placeholder=placeholder, select_on_focus=False, compact=True)
        self.cursor_blink = False
        self._submit = submit

    def take(self, text: str) -> None:
        if len(self.value) < _LONGEST_TEXT:
            self.replace(visible(text[:_LONGEST_TEXT]), *self.selection)

    def fill(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)

    async def action_submit(self) -> None:
        self._submit(self.value)
