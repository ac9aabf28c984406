"""Whether a row of someone's trace shows the state that the reference machine is in."""

from collections.abc import Sequence
from typing import NamedTuple

from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.trace import BAR, State
from vmtui.machines.pm0.trace_reading import Row, Value

REGISTERS = ("PC", "BP", "SP")
_RESET = ((0, 0, 0), (0, 1, 0))


class Mismatch(NamedTuple):
    field: str
    """A register's name, `stack`, `bars`, `output`, or `length` for a trace that stops early or runs on."""
    expected: Value | tuple[Value, ...] | None
    found: Value | tuple[Value, ...] | None


class Style(NamedTuple):
    """How someone's machine prints its stack."""

    shows_cell_0: bool = False
    top_first: bool = False


class Shown(NamedTuple):
    """A row, lined up."""

    pointers: tuple[Value, ...]
    stack: tuple[Value, ...]
    registers: tuple[Value, ...]


def row_mismatch(machine: Pm0Machine, theirs: Row, style: Style) -> Mismatch | None:
    """R, L and M may each be missing, so a row agrees if any way of lining it up does."""
    state = State.of(machine)
    acceptable = [state, *_other_forms(machine, state)]
    ways = line_up(machine, theirs, style)
    if any(_mismatch(machine, each, shown) is None for each in acceptable for shown in ways):
        return None
    return _mismatch(machine, state, ways[0])


def line_up(machine: Pm0Machine, theirs: Row, style: Style) -> list[Shown]:
    """The ways to read the row of the instruction that has just been executed, likeliest first."""
    instruction = machine.code.at(machine.previous_pc or 0)
    assert instruction
    fields, values = instruction.fields, theirs.values
    pointers = [machine.read(name) for name in REGISTERS]

    def likelihood(skip: int) -> float:
        kept = min(skip, len(fields))
        fields_agree = values[skip - kept : skip] == fields[len(fields) - kept :]
        return sum(a == b for a, b in zip(values[skip:], pointers, strict=False)) + fields_agree * kept * 0.75

    def shown(skip: int) -> Shown:
        rest, registers = values[skip + 3 :], theirs.registers
        if theirs.stack is not None and machine.code.dialect.registers and not registers:
            registers, rest = tuple(without_bars(rest)), ()
        stack = (*rest, *(theirs.stack or ()))[:: -1 if style.top_first else 1]
        return Shown(values[skip : skip + 3], stack[style.shows_cell_0 :], registers)

    skips = range(len(fields), -1, -1) if theirs.mnemonic else range(len(fields), len(fields) + 3)
    possible = [skip for skip in skips if len(values) - skip >= 3] or [0]
    return [shown(skip) for skip in sorted(possible, key=likelihood, reverse=True)]


def pointer_mismatch(state: State, found: Sequence[Value]) -> Mismatch | None:
    pairs = zip(REGISTERS, state[:3], found, strict=False)
    return next((Mismatch(name, ours, theirs) for name, ours, theirs in pairs if ours != theirs), None)


def without_bars(stack: Sequence[Value]) -> list[Value]:
    return [value for value in stack if value != BAR]


def _other_forms(machine: Pm0Machine, state: State) -> list[State]:
    """A new record's bar may come early, and a halt may show no stack, or the registers reset."""
    dialect, d = machine.code.dialect, machine.code.stack.step
    if not machine.halt:
        return (
            [state._replace(stack=(*state.stack, BAR))] if machine.depth and state.bp == state.sp + d else []
        )
    forms = [State(*pointers, stack) for pointers in (state[:3], *_RESET) for stack in (state.stack, ())]
    last = machine.code.at(machine.previous_pc or 0)
    if last and last.name == "ret":
        link = state.bp + d * (dialect.static_link + 1)
        forms.append(State(machine.cells[link + d], machine.cells[link], state.bp - d, ()))
    return forms


def _mismatch(machine: Pm0Machine, state: State, shown: Shown) -> Mismatch | None:
    if mismatch := pointer_mismatch(state, shown.pointers):
        return mismatch
    if shown.stack != state.stack:
        same_values = without_bars(shown.stack) == without_bars(state.stack)
        return Mismatch("bars" if same_values else "stack", state.stack, shown.stack)
    if machine.halt:  # Some machines clear their registers as they stop.
        return None
    pairs = zip(machine.general_registers().items(), shown.registers, strict=False)
    return next((Mismatch(name, ours, theirs) for (name, ours), theirs in pairs if ours != theirs), None)
