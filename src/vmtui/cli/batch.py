"""Running a program straight through, for `vmtui run`, `vmtui diagnose` and `sim-dism`."""

import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TextIO

from vmtui.cli.process import allowing_ctrl_c, deferring_ctrl_c
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.unattended import take_slice
from vmtui.machines.reading import read_standard_input
from vmtui.protocol import Echo, Printer, Reason, Refusal, Stop
from vmtui.protocol.text import integer, quoted

WAYS_ON = {
    Reason.NEEDS_INPUT: 'Give it on standard input or with --input "8 4".',
    Reason.LIMIT: "--max-steps 0 lifts the limit.",
}
"""Advice for a run that was cut short."""
_LONGEST_WORD = 1 << 16
_NUMBER_OR_TEXT = re.compile(r"([+-]?[0-9]+)|(\S+)")


def input_lots(option: list[int] | None) -> Iterable[list[int]]:
    """Standard input counts only if there is no `--input`."""
    return scan_numbers() if option is None else [option]


def scan_numbers() -> Iterator[list[int]]:
    """The numbers on standard input, in lots as they arrive.

    Like C's `%d`, it takes `12abc` for 12 and then an error. Raises `Refusal` at text.
    """
    for text in _whole_words(read_standard_input()):
        numbers: list[int] = []
        for digits, other in _NUMBER_OR_TEXT.findall(text):
            if other:
                yield numbers
                raise Refusal(f"{quoted(other)} is not a number.")
            numbers.append(integer(digits))
        yield numbers


def _whole_words(pieces: Iterable[str]) -> Iterator[str]:
    unfinished = ""
    for piece in pieces:
        text = unfinished + piece
        unfinished = text.rsplit(maxsplit=1)[-1] if text[-1:].strip() else ""
        if len(unfinished) > _LONGEST_WORD:
            unfinished = ""
        yield text.removesuffix(unfinished)
    yield unfinished


class SilentPrinter(Printer):
    """Leaves standard output free for a report. A prompt goes to standard error."""

    def prompt(self) -> str:
        if prompt := super().prompt():
            print(prompt, end="", file=sys.stderr, flush=True)
        return ""

    def value_written(self, value: int) -> str:
        return ""


class Batch:
    def __init__(
        self, debugger: Debugger, printer: Printer, lots: Iterable[list[int]], out: TextIO | None = None
    ) -> None:
        self._debugger = debugger
        self._printer = printer
        self._lots: Iterator[list[int]] = filter(None, lots)
        self._out = out or sys.stdout
        self._events_shown = 0
        self._has_prompted = False

    def run(self, step_limit: int, trace_steps: bool) -> Stop:
        """Returns `PAUSED` after Ctrl+C."""
        self._out.write(self._printer.opening())
        with deferring_ctrl_c() as self._interruption:
            try:
                stop = self._trace(step_limit) if trace_steps else self._run_to(step_limit)
            except KeyboardInterrupt:
                stop = Stop(Reason.PAUSED)
        self._out.write(self._printer.closing(stop))
        return stop

    def _trace(self, step_limit: int) -> Stop:
        machine = self._debugger.machine
        while True:
            before = machine.steps
            self._out.write(self._printer.before_step())
            stop = self._run_to(before + 1)
            if machine.steps > before:
                self._out.write(self._printer.after_step())
            if stop.reason is not Reason.LIMIT or machine.steps == step_limit:
                return stop

    def _run_to(self, step_limit: int) -> Stop:
        move = self._debugger.run_to_end(step_limit)
        while not self._interruption.requested:
            stop = take_slice(move)
            self._show_events()
            if stop and stop.reason is Reason.NEEDS_INPUT:
                stop = self._feed(stop)
            if stop:
                return stop
        return Stop(Reason.PAUSED)

    def _show_events(self) -> None:
        tapes, printer = self._debugger.machine.tapes, self._printer
        if events := tapes.since(self._events_shown):
            texts = (self._echo(e) if isinstance(e, Echo) else printer.value_written(e) for e in events)
            self._out.write("".join(texts))
            self._events_shown = tapes.event_count

    def _echo(self, echo: Echo) -> str:
        """A number that was supplied ahead of need gets its prompt now."""
        prompt = "" if self._has_prompted else self._printer.prompt()
        self._has_prompted = False
        return prompt + self._printer.value_read(echo.value)

    def _feed(self, waiting: Stop) -> Stop | None:
        self._out.write(self._printer.prompt())
        self._out.flush()
        self._has_prompted = True
        try:
            return None if self._supply_next_lot() else waiting
        except Refusal as problem:
            return Stop(Reason.FAULT, f"bad input: {problem}".rstrip("."), waiting.address)

    def _supply_next_lot(self) -> bool:
        with allowing_ctrl_c():
            if not (numbers := next(self._lots, None)):
                return False
        try:
            self._debugger.supply(numbers)
        except Refusal:
            if len(numbers) == 1:
                raise
            # A bad number is a fault only if the program gets as far as reading it.
            self._lots = chain(([number] for number in numbers), self._lots)
            return self._supply_next_lot()
        return True
