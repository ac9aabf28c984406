"""A machine never blocks or prints: it reads from one tape and adds to another."""

from typing import NamedTuple

TAIL_LENGTH = 500


class Echo(NamedTuple):
    """A value that the program read, in its place among the values that it wrote."""

    value: int


Event = int | Echo


class TapeMark(NamedTuple):
    values_read: int
    event_count: int
    tail: tuple[Event, ...]


class Tapes:
    """One machine's input and output. Output can be replayed, so only its tail is held."""

    def __init__(self, inputs: list[int]) -> None:
        self.inputs = inputs
        self.values_read = 0
        self.events: list[Event] = []
        self.dropped = 0

    @property
    def event_count(self) -> int:
        return self.dropped + len(self.events)

    @property
    def output_count(self) -> int:
        return self.event_count - self.values_read

    @property
    def next_input(self) -> int | None:
        return self.inputs[self.values_read] if self.values_read < len(self.inputs) else None

    def consume(self) -> None:
        self.events.append(Echo(self.inputs[self.values_read]))
        self.values_read += 1

    def since(self, event_count: int) -> list[Event]:
        """What has happened after the first `event_count` events, as far as it is still held."""
        return self.events[max(0, event_count - self.dropped) :]

    def trim(self) -> None:
        if (excess := len(self.events) - TAIL_LENGTH) > 0:
            del self.events[:excess]
            self.dropped += excess

    def mark(self) -> TapeMark:
        return TapeMark(self.values_read, self.event_count, tuple(self.events[-TAIL_LENGTH:]))

    def rewind(self, mark: TapeMark) -> None:
        self.values_read = mark.values_read
        self.events[:] = mark.tail  # In place: compiled instructions hold on to this list.
        self.dropped = mark.event_count - len(mark.tail)
