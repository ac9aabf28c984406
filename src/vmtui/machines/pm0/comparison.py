"""Finding the first row at which a trace leaves the reference machine."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.pm0.trace import State, row
from vmtui.machines.pm0.trace_reading import Printed, Run
from vmtui.machines.pm0.trace_rows import (
    REGISTERS,
    Mismatch,
    Style,
    line_up,
    pointer_mismatch,
    row_mismatch,
    without_bars,
)
from vmtui.protocol import Reason

_MARKER = 1_234_567_891
_LOOK_AHEAD = 20
_PROOF_OF_ORDER = 3
"""How many more rows must agree when read backwards, for that to be no accident."""


class Difference(NamedTuple):
    step: int
    """Counted from 1; 0 is the initial row."""
    line: int
    mismatch: Mismatch


def comparisons(
    programs: Iterable[Pm0Program], runs: Sequence[Run], inputs: Sequence[int], top_first: bool = False
) -> Iterator["Comparison"]:
    for program in programs:
        for run in runs:
            for shows_cell_0 in (False, True) if program.code.stack[0] == 1 else (False,):
                yield Comparison(program, run, inputs, Style(shows_cell_0, top_first))


def best_comparisons(
    programs: Sequence[Pm0Program], runs: Sequence[Run], inputs: Sequence[int]
) -> list["Comparison"]:
    """Of every dialect and every run in the file, the first pair that agrees, or those that agree longest."""
    best = _longest(comparisons(programs, runs, inputs))
    difference = best[0].difference
    if not difference or difference.mismatch.field not in ("stack", "bars"):
        return best
    turned = _longest(comparisons(programs, runs, inputs, top_first=True))
    if turned[0].agreement[0] < difference.step + _PROOF_OF_ORDER:
        return best
    # The numbers that were read stand at the other end of their rows, too.
    again = [
        Comparison(each.program, each.run, each.machine.tapes.inputs, each.style._replace(top_first=False))
        for each in turned
    ]
    for comparison in again:
        comparison.is_top_first = True
    return again


def _longest(candidates: Iterable["Comparison"]) -> list["Comparison"]:
    tried = []
    for comparison in candidates:
        if not comparison.difference:
            return [comparison]
        tried.append(comparison)
    longest = max(each.agreement for each in tried)
    return [each for each in tried if each.agreement == longest]


class Comparison:
    def __init__(self, program: Pm0Program, run: Run, inputs: Sequence[int], style: Style) -> None:
        self.program = program
        self.run = run
        self.machine = program.start([program.accept_input(value) for value in inputs])
        self.unseen_read: int | None = None
        """The step of the first read whose number the trace does not show."""
        self.style = style
        self.is_top_first = False
        """The trace differs because its stacks are printed backwards."""
        self._printed = deque(run.printed)
        self._prints_apart = all(
            each.labelled and each.rows_above in (0, len(run.rows)) for each in run.printed
        )
        self.difference = self._first_difference()

    @property
    def agreement(self) -> tuple[float, int]:
        if not self.difference:
            return float("inf"), 0
        step, _, mismatch = self.difference
        order = (*REGISTERS, "length", "stack")
        return step, order.index(mismatch.field) if mismatch.field in order else len(order)

    def _first_difference(self) -> Difference | None:
        machine, initial, rows = self.machine, self.run.initial, self.run.rows
        if initial and (mismatch := pointer_mismatch(State.of(machine), without_bars(initial.values))):
            return Difference(0, initial.line, mismatch)
        for step, theirs in enumerate(rows, 1):
            stop = machine.preview().stop
            if stop and stop.reason is Reason.NEEDS_INPUT:
                machine.tapes.inputs.append(self.program.accept_input(self._value_read(step)))
            elif machine.halt or (stop and stop.reason is Reason.FAULT):
                return Difference(step, theirs.line, Mismatch("length", None, theirs.values))
            outputs = machine.tapes.output_count
            machine.run(1)
            mismatch = row_mismatch(machine, theirs, self.style)
            if mismatch and not (self.style.top_first and mismatch.field == "bars"):
                return Difference(step, theirs.line, mismatch)
            if machine.tapes.output_count > outputs and (printed := self._take_printed(step)):
                value = machine.tapes.events[-1]
                if isinstance(value, int) and value != printed.value:
                    return Difference(step, printed.line, Mismatch("output", value, printed.value))
        return self._missing_row()

    def _missing_row(self) -> Difference | None:
        machine = self.machine
        step, stop = machine.steps + 1, machine.preview().stop
        if machine.halt or (stop and stop.reason is Reason.FAULT):
            return None
        machine.run(1)
        expected = row(machine) if machine.steps == step else "a row for the read"
        return Difference(step, self.run.rows[-1].line, Mismatch("length", expected, None))

    def _take_printed(self, step: int) -> Printed | None:
        """It stands just above or below its row, unless all the output stands apart from the rows."""
        printed = self._printed
        if self._prints_apart:
            return printed.popleft() if printed else None
        while printed and printed[0].rows_above < step - 1:
            printed.popleft()
        if not printed or printed[0].rows_above > step:
            return None
        following = self.machine.code.at(self.machine.pc)
        may_be_typed = printed[0].rows_above == step and following and following.name == "read"
        return None if may_be_typed and not printed[0].labelled else printed.popleft()

    def _value_read(self, step: int) -> int:
        theirs = self.run.rows[step - 1]
        if theirs.echoed_input is not None:
            return theirs.echoed_input
        if not self.program.code.dialect.registers:
            values = without_bars((*theirs.values, *(theirs.stack or ())))
            beneath = len(without_bars(State.of(self.machine).stack)) + self.style.shows_cell_0
            return int(values[-1 - beneath :][0] if self.style.top_first else values[-1])
        if (value := self._value_shown_later(step)) is None:
            self.unseen_read = self.unseen_read or step
        return value or 0

    def _value_shown_later(self, step: int) -> int | None:
        """Rows need not show the registers, so read a marker and see where it first comes into view."""
        probe = self.program.start([*self.machine.tapes.inputs, _MARKER, *[1] * _LOOK_AHEAD])
        probe.restore(self.machine.save())
        for theirs in self.run.rows[step - 1 : step - 1 + _LOOK_AHEAD]:
            if probe.run(1):
                break
            shown = line_up(probe, theirs, self.style)[0]
            pairs = [
                *zip(probe.general_registers().values(), shown.registers, strict=False),
                *zip(without_bars(State.of(probe).stack), without_bars(shown.stack), strict=False),
            ]
            if probe.tapes.events[-1] == _MARKER:
                nearby = (each for each in self._printed if probe.steps - each.rows_above in (0, 1))
                pairs += [(_MARKER, each.value) for each in nearby]
            for ours, value in pairs:
                if ours == _MARKER:
                    return int(value)
        return None
