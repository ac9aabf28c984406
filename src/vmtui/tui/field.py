"""A one-line text field that keeps up with type-ahead."""

from collections.abc import Callable
from dataclasses import replace

from textual import events
from textual.binding import Binding
from textual.widgets import Input

from vmtui.protocol.text import visible


class Field(Input):
    """Textual passes ordinary keys through each widget's own queue, so over a slow link, where keys arrive
    in bursts, Enter or Backspace can overtake the letters. Here every binding has priority and the app
    calls `take` itself, which keeps all keys in the app's one queue."""

    BINDINGS = [replace(binding, priority=True) for binding in Binding.make_bindings(Input.BINDINGS)]

    def __init__(self, submit: Callable[[str], None], placeholder: str = "") -> None:
        super().__init__(placeholder=placeholder, select_on_focus=False, compact=True)
        self.cursor_blink = False
        self._submit = submit

    def take(self, event: events.Key | events.Paste) -> bool:
        """Put in the event's text, if it has any for this field."""
        if isinstance(event, events.Paste):
            text = " ".join(event.text.splitlines())
        elif event.character and self.check_consume_key(event.key, event.character):
            text = event.character
        else:
            return False
        self.replace(visible(text), *self.selection)
        return True

    def fill(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)

    async def action_submit(self) -> None:
        self._submit(self.value)
