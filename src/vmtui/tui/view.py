"""A frozen picture of the machine, from which the panes draw while the run goes on."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Watchpoint
from vmtui.debugger.commands.position import outlook
from vmtui.debugger.commands.session import Session, Values
from vmtui.debugger.commands.stopping import describe
from vmtui.protocol import PC, Effects, Frame, Instruction, Place, Program, Reason, Region

_STRETCH = 1024
_MOST_CHANGES = 64
_NO_EFFECTS = Effects((), {}, None)


class Preferences(NamedTuple):
    radix: int | None = None
    """None for the course's own."""
    window_start: int | None = None


class BreakpointView(NamedTuple):
    number: int
    address: int | None
    """Of a breakpoint that is placed."""
    mark: str
    description: str
    enabled: bool
    hits: int


class View(NamedTuple):
    program: Program
    moment: object
    """Differs from the last view's if the machine has moved or changed, or another frame is chosen."""
    running: bool
    current: int
    """The address to mark: the next instruction, or the one that halted or faulted."""
    ending: Reason | None
    instructions: Sequence[Instruction]
    instruction_register: str | None
    values: Values
    before: Values
    first_changes: Sequence[Place]
    """A long move may change all of memory, so this is only the first few."""
    effects: Effects
    explanation: str
    regions: Sequence[Region]
    frames: Sequence[Frame]
    frame: int
    breakpoints: Sequence[BreakpointView]
    displays: Sequence[tuple[int, str]]
    counts: Mapping[int, int] | None
    counts_lag: bool
    radix: int

    def has_changed(self, place: Place) -> bool:
        return place != PC and self.before.read(place) != self.values.read(place)

    def number(self, value: int) -> str:
        """A value in the chosen radix. Bytes are padded, so that they make columns."""
        bits = self.program.layout.word.bits
        if self.radix == 10:
            return f"{value:>3}" if bits == 8 else str(value)
        digits = 0 if bits > 8 else 2 if self.radix == 16 else 8
        return format(value % (1 << bits), f"0{digits}{'X' if self.radix == 16 else 'b'}")


def view_of(session: Session, preferences: Preferences, counting: bool) -> View:
    debugger, stop, running = session.debugger, session.stop, session.running
    machine, program = debugger.machine, debugger.program
    values = Values.of(machine)
    before = values if running else session.before
    effects = _NO_EFFECTS if running else machine.preview()
    ended = stop.reason in (Reason.HALTED, Reason.FAULT) and not running
    return View(
        program=program,
        moment=(id(session.before), machine.steps, machine.pc, debugger.frame, running),
        running=running,
        current=stop.address if ended and stop.address is not None else machine.pc,
        ending=stop.reason if ended else None,
        instructions=machine.instructions(),
        instruction_register=machine.instruction_register(),
        values=values,
        before=before,
        first_changes=list(islice(_changes(before, values), _MOST_CHANGES)),
        effects=effects,
        explanation="" if running else outlook(machine, effects),
        regions=[_moved(region, preferences.window_start, program) for region in machine.regions()],
        frames=machine.frames(),
        frame=debugger.frame,
        breakpoints=[_point_view(point, program) for point in debugger.breakpoints],
        displays=list(debugger.displayed()),
        counts=dict(debugger.execution_counts.counts) if counting else None,
        counts_lag=counting and not debugger.execution_counts.up_to_date,
        radix=preferences.radix or program.layout.radix,
    )


def _changes(before: Values, now: Values) -> Iterator[Place]:
    yield from (name for name, value in now.registers.items() if name != PC and before.read(name) != value)
    for stretch in differing_stretches(before.memory, now.memory):
        pairs = zip(before.memory[stretch], now.memory[stretch], strict=True)
        yield from (cell for cell, (old, new) in enumerate(pairs, stretch.start) if old != new)


def differing_stretches(old: Sequence[int], new: Sequence[int]) -> Iterator[slice]:
    stretches = (slice(start, start + _STRETCH) for start in range(0, len(new), _STRETCH))
    return (stretch for stretch in stretches if old[stretch] != new[stretch])


def _moved(region: Region, start: int | None, program: Program) -> Region:
    if start is None or not region.window:
        return region
    start = min(start, program.layout.cells - len(region.cells))
    return region._replace(cells=range(start, start + len(region.cells)))


def _point_view(point: Breakpoint | Watchpoint, program: Program) -> BreakpointView:
    if isinstance(point, Breakpoint):
        address, placed = point.address, point.address is not None
        mark = "○" if not point.enabled else "◆" if point.terms() else "●"
    else:
        address, placed, mark = None, point.place is not None, "◎" if point.enabled else "○"
    description = "at " * (address is not None) + describe(program, point)
    return BreakpointView(
        point.number, address, mark if placed else "?", description, point.enabled, point.hits
    )
