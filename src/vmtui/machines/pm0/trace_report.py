"""A difference in a trace, in words: which cell, and which instruction is to blame."""

from collections.abc import Sequence
from typing import NamedTuple

from vmtui.machines.pm0.comparison import Comparison, Difference
from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.trace import BAR, State, row, spaced
from vmtui.machines.pm0.trace_reading import Value
from vmtui.machines.pm0.trace_rows import without_bars
from vmtui.protocol import Source, WriteLog
from vmtui.protocol.text import clipped, plural

_BEFORE, _AFTER = 9, 4
_WIDEST_ROW = 400

Notes = list[tuple[str, str]]


class TraceReport(NamedTuple):
    headline: str
    notes: Notes
    guilty_step: int


def report(comparison: Comparison, difference: Difference, trace: Source) -> TraceReport:
    step, line, (field, expected, found) = difference
    machine, yours = comparison.machine, _tidy(trace.line(line))
    if not step:
        notes = [("yours", yours), ("reference", _tidy(f"Initial values {State.of(machine)}"))]
        return TraceReport(f"{field} is {found}, but should be {expected}", notes, step)
    if field == "length" and expected is None:
        stop = machine.preview().stop
        why = "the program has halted" if machine.halt or not stop else f"the program faults: {stop.message}"
        notes = [("yours", yours), ("because", why)]
        return TraceReport("the trace goes on, but the program does not", notes, step)
    should = ("should", _explanation(_replayed(machine, step - 1)))
    if field == "length":
        notes = [("your last", yours), ("reference", _tidy(str(expected))), should]
        return TraceReport("the trace stops after this row, but the program goes on", notes, step)
    if field == "output":
        return TraceReport(
            f"it prints {found}, but should print {expected}", [("yours", yours), should], step
        )
    if isinstance(expected, tuple) and isinstance(found, tuple):
        if comparison.is_top_first:
            notes = [("yours", _tidy(spaced(found))), ("reference", _tidy(spaced(expected)))]
            return TraceReport("the stack is printed top first, but should end with its top", notes, step)
        return _stack_report(machine, expected, found, should)
    notes = [("yours", yours), ("reference", _tidy(row(machine))), should]
    return TraceReport(f"{field} is {found}, but should be {expected}", notes, step)


def _stack_report(
    machine: Pm0Machine, expected: Sequence[Value], found: Sequence[Value], should: tuple[str, str]
) -> TraceReport:
    step, ours, theirs = machine.steps, without_bars(expected), without_bars(found)
    executed = ("after", _instruction(machine, machine.previous_pc or 0))
    index = _first_unlike(ours, theirs)
    if ours == theirs:
        at = _first_unlike(expected, found)
        slip = (
            "a bar is missing" if expected[at : at + 1] == (BAR,) else "there is a bar where no record starts"
        )
        return TraceReport(slip, [executed, *_marked(expected, found, at, at), should], step)
    marked = _marked(expected, found, _position(expected, index), _position(found, index))
    if len(ours) != len(theirs):
        headline = f"the stack shows {plural(len(theirs), 'cell')}, but should show {len(ours)}"
        return TraceReport(headline, [executed, *marked, should], step)
    cell = machine.code.stack[index]
    headline = f"{_cell_name(machine, cell)} is {theirs[index]}, but should be {ours[index]}"
    guilty_step, blame = _blame(machine, cell)
    return TraceReport(headline, [executed, *marked, *(blame or [should])], guilty_step)


def _blame(machine: Pm0Machine, cell: int) -> tuple[int, Notes]:
    """A cell that has only just come into view went wrong when it was written."""
    step, log = machine.steps, WriteLog(cell)
    before = _replayed(machine, step - 1, log)
    if _in_view(before, cell) or cell in before.preview().writes:
        return step, []
    if not log.entries:
        return step, [("because", "nothing has written this cell, and memory starts as zeros")]
    steps_before, address, _ = log.entries[-1]
    writer = f"{_instruction(machine, address)}, in step {steps_before + 1}"
    if _in_view(_replayed(machine, steps_before + 1), cell):
        return step, [("because", f"only SP moves, so the cell keeps the value from {writer}")]
    explanation = _explanation(_replayed(machine, steps_before))
    return steps_before + 1, [("blame", f"{writer}, which wrote this cell"), ("it should", explanation)]


def _cell_name(machine: Pm0Machine, cell: int) -> str:
    frames, links = machine.frames(), machine.code.dialect.links
    for number, frame in enumerate(frames):
        if cell not in frame.cells:
            continue
        offset = frame.cells.index(cell)
        record = f"the record of {frame.name} (frame {number})" if number else "the newest record"
        record = "main's record" if frame is frames[-1] else record
        if name := machine.stack.symbols.variables(frame.address).get(offset):
            return f"`{name}`, at offset {offset} of {record},"
        if offset < len(links) and frame is not frames[-1]:
            return f"the {links[offset]} of {record}"
        if cell != machine.read("SP"):
            return f"offset {offset} of {record}"
    return "the top of the stack" if cell == machine.read("SP") else f"cell {cell}"


def _marked(expected: Sequence[Value], found: Sequence[Value], our_place: int, their_place: int) -> Notes:
    """The two stacks around the difference, one above the other, and a mark beneath it."""
    sides = [(found, their_place), (expected, our_place)]
    heads = [spaced(["..."] * (at > _BEFORE) + list(stack[max(0, at - _BEFORE) : at])) for stack, at in sides]
    cells = [spaced(stack[at : at + 1]) for stack, at in sides]
    tails = [
        spaced([*stack[at + 1 :][:_AFTER], *["..."] * (len(stack) > at + 1 + _AFTER)]) for stack, at in sides
    ]
    left, middle = max(map(len, heads)), max(map(len, cells))
    yours, ours = (
        f"{head:>{left}} {cell:<{middle}} {tail}".rstrip()
        for head, cell, tail in zip(heads, cells, tails, strict=True)
    )
    return [("yours", yours), ("reference", ours), ("", " " * (left + 1) + "^" * middle)]


def _first_unlike(ours: Sequence[Value], theirs: Sequence[Value]) -> int:
    unlike = (index for index, (a, b) in enumerate(zip(ours, theirs, strict=False)) if a != b)
    return next(unlike, min(len(ours), len(theirs)))


def _position(stack: Sequence[Value], index: int) -> int:
    """Of the cell with this index, when the bars are counted too."""
    return [*(at for at, value in enumerate(stack) if value != BAR), len(stack)][index]


def _in_view(machine: Pm0Machine, cell: int) -> bool:
    return (machine.read("SP") - cell) * machine.code.stack.step >= 0


def _replayed(machine: Pm0Machine, steps: int, log: WriteLog | None = None) -> Pm0Machine:
    earlier = machine.program.start(machine.tapes.inputs)
    assert isinstance(earlier, Pm0Machine)
    earlier.run_to(steps, observer=log)
    return earlier


def _explanation(machine: Pm0Machine) -> str:
    return machine.explain(machine.preview())


def _instruction(machine: Pm0Machine, address: int) -> str:
    instruction = machine.program.instruction_at(address)
    assert instruction
    return f"`{instruction.text}` at {address}"


def _tidy(text: str) -> str:
    return clipped(" ".join(text.split()), _WIDEST_ROW)
