"""Finding the first row at which a trace leaves the reference machine."""

from collections.abc import Sequence
from typing import NamedTuple

from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.pm0.trace import BAR, State, row
from vmtui.machines.pm0.trace_reading import Row, Trace, Value
from vmtui.protocol import Reason

_REGISTERS = ("PC", "BP", "SP")


class Difference(NamedTuple):
    step: int
    """Counted from 1; 0 is the initial row."""
    line: int
    field: str
    """`PC`, `BP`, `SP`, `stack`, `bars`, or `length` for a trace that stops early or runs on."""
    expected: int | str | None
    found: int | str | None
    reference_row: str = ""
    explanation: str = ""


class Comparison(NamedTuple):
    program: Pm0Program
    inputs: list[int]
    difference: Difference | None
    steps: int
    halted: bool


def best_comparison(candidates: Sequence[Pm0Program], trace: Trace, inputs: Sequence[int]) -> Comparison:
    """Of the dialects that fit the initial registers, the one that agrees longest. Ties go to the first."""

    def agreement(comparison: Comparison) -> tuple[float, int]:
        difference = comparison.difference
        if not difference:
            return float("inf"), 0
        return difference.step, _REGISTERS.index(difference.field) if difference.field in _REGISTERS else 3

    return max((compare(program, trace, inputs) for program in candidates), key=agreement)


def compare(program: Pm0Program, trace: Trace, inputs: Sequence[int]) -> Comparison:
    machine = program.start([program.accept_input(value) for value in inputs])
    difference = _first_difference(machine, trace)
    return Comparison(program, machine.tapes.inputs, difference, machine.steps, bool(machine.halt))


def _first_difference(machine: Pm0Machine, trace: Trace) -> Difference | None:
    if trace.initial:
        start = State.of(machine)
        found = [value for value in trace.initial.values if value != BAR]
        if mismatch := _mismatch(start, found[:3]):
            return Difference(
                0, trace.initial.line, *mismatch, f"Initial values {start}", "the machine starts so"
            )
    for step, theirs in enumerate(trace.rows, 1):
        if machine.halt:
            return Difference(
                step, theirs.line, "length", None, _text(theirs.values), "", "the program has halted"
            )
        effects = machine.preview()
        if effects.stop and effects.stop.reason is Reason.NEEDS_INPUT:
            machine.tapes.inputs.append(machine.program.accept_input(_value_read(theirs)))
            effects = machine.preview()
        if effects.stop and effects.stop.reason is Reason.FAULT:
            why = f"the program faults here: {effects.stop.message}"
            return Difference(step, theirs.line, "length", None, _text(theirs.values), "", why)
        machine.run(1)
        if mismatch := _row_mismatch(machine, theirs):
            return Difference(step, theirs.line, *mismatch, row(machine), _explanation(machine, step))
    return _missing_row(machine, trace)


def _missing_row(machine: Pm0Machine, trace: Trace) -> Difference | None:
    step, line = machine.steps + 1, trace.rows[-1].line
    stop = machine.preview().stop
    if machine.halt or (stop and stop.reason is Reason.FAULT):
        return None
    if stop and stop.reason is Reason.NEEDS_INPUT:
        return Difference(step, line, "length", "a row for the read", None, "", "read a number and push it")
    machine.run(1)
    return Difference(step, line, "length", row(machine), None, row(machine), _explanation(machine, step))


def _explanation(machine: Pm0Machine, step: int) -> str:
    """Replayed, since explaining every instruction in advance would slow the rows that agree."""
    earlier = machine.program.start(machine.tapes.inputs)
    while earlier.steps < step - 1:
        earlier.run(step - 1 - earlier.steps)
    return earlier.explain(earlier.preview())


def _value_read(theirs: Row) -> int:
    if theirs.echoed_input is not None:
        return theirs.echoed_input
    return next(value for value in reversed(theirs.values) if isinstance(value, int))


def _row_mismatch(machine: Pm0Machine, theirs: Row) -> tuple[str, int | str, int | str | None] | None:
    """L and M may each be missing, so a row agrees if any way of lining it up does."""
    instruction = machine.code.at(machine.previous_pc or 0)
    assert instruction
    state, values = State.of(machine), theirs.values
    acceptable = [state, *_halt_rows(machine, state, instruction.name == "ret")]
    skips = [skip for skip in ((2, 1, 0) if theirs.named else (2, 3, 4)) if len(values) - skip >= 3] or [0]
    if any(_mismatch(each, values[skip:]) is None for each in acceptable for skip in skips):
        return None

    def likelihood(skip: int) -> float:
        fields_agree = values[max(0, skip - 2) : skip] == instruction.fields[max(0, 2 - skip) :]
        return (
            sum(a == b for a, b in zip(values[skip:], state[:3], strict=False))
            + fields_agree * min(skip, 2) * 0.75
        )

    return _mismatch(state, values[max(skips, key=likelihood) :])


def _halt_rows(machine: Pm0Machine, state: State, by_return: bool) -> list[State]:
    """The other ways to show a halt: with no stack or, after a return from main, with its links taken."""
    if not machine.halt:
        return []
    dialect, d = machine.code.dialect, machine.code.stack.step
    link = state.bp + d * (dialect.static_link + 1)
    returned = [State(machine.cells[link + d], machine.cells[link], state.bp - d, ())] if by_return else []
    return [state._replace(stack=()), *returned]


def _mismatch(state: State, values: Sequence[Value]) -> tuple[str, int | str, int | str | None] | None:
    for name, expected, found in zip(_REGISTERS, state[:3], values, strict=False):
        if expected != found:
            return name, expected, found
    stack = tuple(values[3:])
    if stack == state.stack:
        return None
    same_values = [value for value in stack if value != BAR] == [
        value for value in state.stack if value != BAR
    ]
    return "bars" if same_values else "stack", _text(state.stack), _text(stack)


def _text(values: Sequence[Value]) -> str:
    return " ".join(map(str, values))
