"""The `:` prompt, with history and completion."""

import re
from collections.abc import Callable

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widgets import Static

from vmtui.debugger.commands.table import find_command
from vmtui.debugger.workspace.settings import Settings
from vmtui.protocol import Refusal
from vmtui.protocol.text import visible
from vmtui.tui.bars.bar import Bar
from vmtui.tui.field import Field
from vmtui.tui.spans import Span, fitted

_LAST_NAME = re.compile(r"[#\w.-]+\Z")
_OPENING_HINT = "tab completes · ↑ recalls · enter alone repeats · esc cancels"


class Hint(Bar):
    _text = ""

    def show(self, text: str) -> None:
        self._text = text
        self.redraw()

    def spans(self, width: int) -> list[Span]:
        return [Span(fitted(f" {visible(self._text)}", width), "muted")]


class Prompt(Vertical):
    BINDINGS = [
        Binding("tab", "complete(1)", priority=True),
        Binding("shift+tab", "complete(-1)", priority=True),
        Binding("up", "recall(-1)", priority=True),
        Binding("down", "recall(1)", priority=True),
    ]

    def __init__(
        self, submit: Callable[[str], None], completions: Callable[[str], list[str]], settings: Settings
    ) -> None:
        super().__init__()
        self.field = Field(self._submit)
        self._hint = Hint()
        self._on_submit = submit
        self._completions = completions
        self._settings = settings
        self._recallable: list[str] = []
        self._recalled = 0
        self._choices: list[str] = []

    def compose(self) -> ComposeResult:
        yield self._hint
        yield Horizontal(Static(" :"), self.field)

    def begin(self, text: str) -> None:
        self._recallable, self._choices = [*self._settings.typed_commands, text], []
        self._recalled = len(self._recallable) - 1
        self.field.fill(text)
        self._advise()

    def _submit(self, line: str) -> None:
        if line.strip():
            self._settings.note_command(line)
        self._on_submit(line)

    def action_recall(self, step: int) -> None:
        self._recallable[self._recalled] = self.field.value
        self._recalled = max(0, min(self._recalled + step, len(self._recallable) - 1))
        self.field.fill(self._recallable[self._recalled])

    def action_complete(self, step: int) -> None:
        line = self.field.value
        if line in self._choices:
            self.field.fill(self._choices[(self._choices.index(line) + step) % len(self._choices)])
        elif choices := self._completions(line):
            self._choices = choices if len(choices) > 1 else []
            self.field.fill(choices[0] + " " * (len(choices) == 1 and " " not in choices[0]))

    def on_input_changed(self) -> None:
        self._advise()

    def _advise(self) -> None:
        line = self.field.value
        choices = self._choices if line in self._choices else self._completions(line)
        if not line.strip():
            self._hint.show(_OPENING_HINT)
        elif choices and choices != [line] and _LAST_NAME.search(line[-1:]):
            self._hint.show("  ".join(_LAST_NAME.findall(choice[-80:])[0] for choice in choices))
        else:
            self._hint.show(_usage(line))


def _usage(line: str) -> str:
    try:
        command, _ = find_command(line)
    except Refusal as problem:
        return str(problem)
    return f"{command.form}: {command.summary}"
