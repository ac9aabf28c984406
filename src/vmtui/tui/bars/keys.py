"""The bottom line: the keys that matter most just now. Each can be clicked."""

from collections.abc import Iterator

from textual import events

from vmtui.debugger.commands.table import find_command
from vmtui.tui.bars.bar import Bar
from vmtui.tui.messages import KeyClicked
from vmtui.tui.spans import Span, length

# Captions by command, the most useful first: a narrow screen drops them from the end.
PAUSED = {
    "step": "Step",
    "reverse-step": "Back",
    "continue": "Continue",
    "toggle": "Break",
    "next": "Next",
    "watch": "Watch",
    "origin": "Last write",
    "reverse-continue": "Run back",
    "until": "To cursor",
    "animate": "Animate",
    "restart": "Restart",
    "edit": "Edit",
    "pane": "Pane",
}
COMPILED = {"step-line": "Line", "reverse-step-line": "Back", "continue": "Continue", "toggle": "Break"}
COMPILED |= {"code": "Code"} | {name: text for name, text in PAUSED.items() if name != "reverse-step"}
ENDED = {"reverse-step": "Back", "diagnose": "Diagnose", "restart": "Restart"}
ENDED |= {
    "trail": "Trail",
    "reverse-jump": "Last jump",
    "reverse-continue": "Run back",
    "toggle": "Break",
    "edit": "Edit",
}
SELECTING = {"origin": "Last write", "history": "History", "watch": "Watch", "set": "Set"}
SELECTING |= {"copy": "Copy", "radix": "Radix", "pane": "Pane"} | PAUSED
PRINTED = {"origin": "Go to where it was printed", "copy": "Copy", "pane": "Pane"} | PAUSED
ANSWERING = {"revisit": "Return", "copy": "Copy", "zoom": "Zoom"} | PAUSED
RUNNING = {"pause": "Pause", "toggle": "Break"}
ANIMATING = {"pause": "Pause", "faster": "Faster", "slower": "Slower", "toggle": "Break"}
ASKING = {"reverse-step": "Back", "restart": "Restart", "toggle": "Break"}
BROKEN = {"edit": "Edit"}
_ALWAYS = {"why": "Why", "prompt": "Command", "help": "Help", "quit": "Quit"}


class KeyBar(Bar):
    COMPONENT_CLASSES = {"key"}
    _captions = PAUSED

    def show(self, captions: dict[str, str]) -> None:
        if captions is not self._captions:
            self._captions = captions
            self.refresh()

    def spans(self, width: int) -> list[Span]:
        return [span for _, spans in self._fitting(width) for span in spans]

    def _fitting(self, width: int) -> Iterator[tuple[str, list[Span]]]:
        room = width + 1 - sum(length(_hint(*each)) for each in _ALWAYS.items())
        for name, caption in self._captions.items():
            if (room := room - length(spans := _hint(name, caption))) >= 0:
                yield name, spans
        yield from ((name, _hint(name, caption)) for name, caption in _ALWAYS.items())

    def on_click(self, event: events.Click) -> None:
        column = event.x
        for name, spans in self._fitting(self.size.width):
            if (column := column - length(spans)) < 0:
                self.post_message(KeyClicked(name))
                return


def _hint(name: str, caption: str) -> list[Span]:
    return [Span(f" {find_command(name)[0].keys.split()[0]}", "key"), Span(f" {caption} ")]
