"""A console's contents: the program's input and output, which time travel takes back, among the replies."""

from collections import deque
from typing import NamedTuple

from vmtui.debugger.commands.session import Tone
from vmtui.protocol import Echo, Machine
from vmtui.protocol.tapes import TAIL_LENGTH
from vmtui.protocol.text import plural

_MOST_REPLY_LINES = 1000


class Line(NamedTuple):
    text: str
    tone: Tone | None = None
    """None for the program's own lines."""
    continues: bool = False
    """It is a later line of the same reply."""


class _Reply(NamedTuple):
    line: Line
    after_events: int
    step: int


class Transcript:
    def __init__(self) -> None:
        self._replies: deque[_Reply] = deque(maxlen=_MOST_REPLY_LINES)

    def add(self, text: str, tone: Tone, machine: Machine | None) -> None:
        events, step = (machine.tapes.event_count, machine.steps) if machine else (0, 0)
        if tone in (Tone.HALT, Tone.FAULT):
            self.withdraw_ending()
        lines = [_Reply(Line(line, tone, at > 0), events, step) for at, line in enumerate(text.split("\n"))]
        # A key held down at either end of the run would say the same thing again and again.
        if tone is Tone.PLAIN or list(self._replies)[-len(lines) :] != lines:
            self._replies.extend(lines)

    def withdraw_ending(self) -> None:
        kept = [reply for reply in self._replies if reply.line.tone not in (Tone.HALT, Tone.FAULT)]
        self._replies = deque(kept, maxlen=_MOST_REPLY_LINES)

    def lines(self, machine: Machine | None) -> list[Line]:
        if not machine:
            return [reply.line for reply in self._replies]
        self._rewind(machine)
        count, prompt = machine.tapes.event_count, machine.program.layout.prompt
        events = machine.tapes.events[-TAIL_LENGTH:]
        first = count - len(events)
        ordered = [(reply.after_events, False, reply.line) for reply in self._replies]
        if first:
            ordered.append(
                (first, False, Line(f"⋯ {plural(first, 'earlier line')}; go back to see them", Tone.PLAIN))
            )
        for index, event in enumerate(events, first):
            ordered.append(
                (index, True, Line(f"{prompt}{event.value}" if isinstance(event, Echo) else str(event)))
            )
        return [line for *_, line in sorted(ordered, key=lambda entry: entry[:2])]

    def _rewind(self, machine: Machine) -> None:
        """A halt or fault is taken back like output. Other replies stay, ahead of output that comes again."""
        if any(
            reply.line.tone in (Tone.HALT, Tone.FAULT) and reply.step != machine.steps
            for reply in self._replies
        ):
            self.withdraw_ending()
        count = machine.tapes.event_count
        for index, reply in enumerate(list(self._replies)):
            if reply.after_events > count:
                self._replies[index] = reply._replace(after_events=count)
