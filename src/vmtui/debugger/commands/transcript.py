"""A console's contents: the program's input and output, which time travel takes back, among the replies."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from vmtui.debugger.commands.session import Tone
from vmtui.protocol import Echo, Event, Layout, Machine
from vmtui.protocol.tapes import TAIL_LENGTH
from vmtui.protocol.text import plural

_MOST_REPLY_LINES = 1000
_MOST_CHARACTERS = 16
_NEW_LINE = ord("\n")
PASSING = (Tone.DONE, Tone.STOP, Tone.PROBLEM)


class Printed(NamedTuple):
    """A value in a line of the program's output."""

    number: int
    """Counting from 1, as `output` takes it."""
    columns: range


class Line(NamedTuple):
    text: str
    tone: Tone | None = None
    """None for the program's own lines."""
    continues: bool = False
    """It is a later line of the same reply."""
    values: tuple[Printed, ...] = ()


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

    def clear_passing(self, keep_problems: bool = False) -> None:
        """Leave the room to the program's output, and to answers."""
        self._withdraw(*(tone for tone in PASSING if not (keep_problems and tone is Tone.PROBLEM)))

    def withdraw_ending(self) -> None:
        self._withdraw(Tone.HALT, Tone.FAULT)

    def _withdraw(self, *tones: Tone) -> None:
        kept = [reply for reply in self._replies if reply.line.tone not in tones]
        self._replies = deque(kept, maxlen=_MOST_REPLY_LINES)

    def lines(self, machine: Machine | None) -> list[Line]:
        if not machine:
            return [reply.line for reply in self._replies]
        self._rewind(machine)
        count = machine.tapes.event_count
        events = machine.tapes.events[-TAIL_LENGTH:]
        first = count - len(events)
        ordered = [(reply.after_events, False, reply.line) for reply in self._replies]
        if first:
            ordered.append(
                (first, False, Line(f"⋯ {plural(first, 'earlier value')}; go back to see them", Tone.WARNING))
            )
        printed_before = machine.tapes.output_count - sum(not isinstance(event, Echo) for event in events)
        for index, line in event_lines(events, machine.program.layout, printed_before):
            ordered.append((first + index, True, line))
        return [line for _, _, line in sorted(ordered, key=itemgetter(0, 1))]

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


def event_lines(events: Sequence[Event], layout: Layout, printed: int = 0) -> Iterator[tuple[int, Line]]:
    """Each line, with the index of its last event. `printed` values came before these."""
    characters: list[int] = []
    for index, event in enumerate(events):
        if isinstance(event, Echo):
            yield index, Line(f"{layout.prompt}{event.value}")
            continue
        printed += 1
        if not layout.prints_text:
            yield index, _number_line(event, printed)
            continue
        characters.append(event)
        if event == _NEW_LINE or len(characters) == _MOST_CHARACTERS or index == len(events) - 1:
            yield index, _text_line(characters, printed - len(characters) + 1)
            characters = []


@lru_cache(2 * TAIL_LENGTH)  # A step changes only one of the console's lines.
def _number_line(value: int, number: int) -> Line:
    text = str(value)
    return Line(text, values=(Printed(number, range(len(text))),))


def _text_line(characters: list[int], first_number: int) -> Line:
    """As a hex dump has it: the text, and then the bytes."""
    text = "".join(chr(code) if code < 128 and chr(code).isprintable() else "·" for code in characters)
    start = _MOST_CHARACTERS + 2
    values = (
        Printed(first_number + at, range(start + 3 * at, start + 3 * at + 2)) for at in range(len(text))
    )
    return Line(text.ljust(start) + bytes(characters).hex(" ").upper(), values=tuple(values))
