"""The debug console: the program's output, and what the debugger says."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from vmtui.dap.editor import Editor
from vmtui.debugger.commands.session import Tone
from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Echo, Event
from vmtui.protocol.text import plural

_MOST_IN_A_MOVE = 5000
"""A loop prints millions of values a second, and an editor shows thousands."""
_LAST_SHOWN = 20


class Console:
    def __init__(self, editor: Editor, debugger: Debugger) -> None:
        self._editor = editor
        self._debugger = debugger
        self._shown = 0
        """How many of the tapes' events have been dealt with."""
        self._printed = 0
        self._room = _MOST_IN_A_MOVE
        self._line_is_open = False
        self._reply: list[str] | None = None

    @contextmanager
    def replying(self, reply: list[str] | None) -> Iterator[None]:
        """What is said meanwhile goes into the reply to a command, if there is one."""
        self._reply = reply
        try:
            yield
        finally:
            self._reply = None

    def say(self, text: str, tone: Tone = Tone.PLAIN) -> None:
        if self._reply is not None:
            self._reply.append(text)
            return
        self.catch_up()
        self._note(text, "stderr" if tone in (Tone.FAULT, Tone.PROBLEM) else "console")

    def follow(self) -> None:
        """Show the output of a move that is under way, until there has been too much."""
        tapes = self._debugger.machine.tapes
        if not self._room or tapes.event_count <= self._shown:
            return
        self._skip_to(tapes.dropped)
        events = tapes.since(self._shown)[: self._room]
        self._show(events)
        self._room -= len(events)
        if not self._room and self._shown < tapes.event_count:
            self._note("⋯ The output goes on. Its end is shown when the run stops.")

    def catch_up(self) -> None:
        """Bring the console up to a run that has come to rest. It cannot take back what it has shown."""
        self.follow()
        tapes = self._debugger.machine.tapes
        if (undone := self._printed - tapes.output_count) > 0:
            self._note(f"⋯ This is before the last {plural(undone, 'value')} printed.")
        self._skip_to(max(tapes.dropped, tapes.event_count - _LAST_SHOWN))
        self._show(tapes.since(self._shown))
        self._shown, self._printed, self._room = tapes.event_count, tapes.output_count, _MOST_IN_A_MOVE

    def _skip_to(self, count: int) -> None:
        if count > self._shown:
            self._note(f"⋯ {plural(count - self._shown, 'value')} left out; `output N` goes to any of them.")
            self._shown = count

    def _show(self, events: Sequence[Event]) -> None:
        layout = self._debugger.program.layout
        self._shown += len(events)
        for is_input, group in groupby(events, lambda event: isinstance(event, Echo)):
            values = [event.value if isinstance(event, Echo) else event for event in group]
            if is_input:
                self._note("\n".join(f"{layout.prompt}{value}" for value in values))
            else:
                text = "".join(chr(value) if layout.prints_text else f"{value}\n" for value in values)
                self._editor.output(text.replace("\r\n", "\n"), "stdout")
                self._line_is_open = not text.endswith("\n")

    def _note(self, text: str, category: str = "console") -> None:
        self._editor.output("\n" * self._line_is_open + f"{text}\n", category)
        self._line_is_open = False
