"""Running a program straight through, for `vmtui run` and `sim-dism`."""

import re
import sys
from collections.abc import Iterable, Iterator
from typing import TextIO

from vmtui.cli.process import allowing_ctrl_c, deferring_ctrl_c
from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Echo, Printer, Reason, Refusal, Stop
from vmtui.protocol.text import integer, quoted

_LONGEST_READ = 1 << 16
_NEXT_NUMBER = re.compile(r"\s*+(?:([+-]?[0-9]+)|(\S+)|\Z)")


def scan_numbers(stream: TextIO) -> Iterator[int]:
    """Like C's `%d`: `12abc` is 12 and then an error. Raises `Refusal` at text."""
    pending = ""
    first = True
    while True:
        with allowing_ctrl_c():
            chunk = stream.readline(_LONGEST_READ)
        # PowerShell starts a pipe with a byte-order mark.
        text, pending, first = pending + (chunk.removeprefix("\ufeff") if first else chunk), "", False
        for match in _NEXT_NUMBER.finditer(text):
            if match.end() == len(text) and len(chunk) == _LONGEST_READ > len(match[0]):
                pending = match[0]  # It may go on in the next chunk.
                break
            if match[2]:
                raise Refusal(f"{quoted(match[2])} is not a number.")
            if match[1]:
                yield integer(match[1])
        if not chunk:
            return


class Batch:
    def __init__(
        self, debugger: Debugger, printer: Printer, numbers: Iterable[int], out: TextIO | None = None
    ) -> None:
        self._debugger = debugger
        self._printer = printer
        self._numbers = iter(numbers)
        self._out = out or sys.stdout
        self._events_shown = 0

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
        journey = self._debugger.run_to_end(step_limit)
        while not self._interruption.requested:
            try:
                waiting = next(journey).waiting
            except StopIteration as end:
                stop: Stop = end.value
                return stop
            finally:
                self._show_events()
            if waiting and (failure := self._feed(waiting)):
                return failure
        return Stop(Reason.PAUSED)

    def _show_events(self) -> None:
        tapes, printer = self._debugger.machine.tapes, self._printer
        if events := tapes.since(self._events_shown):
            texts = (
                printer.value_read(e.value) if isinstance(e, Echo) else printer.value_written(e)
                for e in events
            )
            self._out.write("".join(texts))
            self._events_shown = tapes.event_count

    def _feed(self, waiting: Stop) -> Stop | None:
        self._out.write(self._printer.prompt())
        self._out.flush()
        try:
            if (number := next(self._numbers, None)) is None:
                return waiting
            self._debugger.supply([number])
        except Refusal as problem:
            return Stop(Reason.FAULT, f"bad input: {problem}".rstrip("."), waiting.address)
        return None
