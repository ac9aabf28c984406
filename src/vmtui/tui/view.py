"""A frozen picture of the machine, from which the panes draw while the run goes on."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Watchpoint
from vmtui.debugger.causes.trail import Footstep, trail
from vmtui.debugger.commands.position import outlook
from vmtui.debugger.commands.session import Inquiry, Session, Values
from vmtui.debugger.commands.stopping import describe
from vmtui.debugger.expressions.scope import Variable
from vmtui.protocol import PC, Effects, Finding, Frame, Instruction, Machine, Place, Program, Reason, Region

_STRETCH = 1024
_MOST_STARRED = 5
_NO_EFFECTS = Effects((), {}, None)


class Preferences(NamedTuple):
    radix: int | None = None
    """None for the course's own."""
    window_start: int | None = None
    shows_code: bool = False
    """A compiled program's instructions are listed under its lines."""


class BreakpointView(NamedTuple):
    number: int
    address: int | None
    """Of a breakpoint that is placed."""
    subject: str
    """Where it is, as `show` takes it. Empty if it is not placed."""
    mark: str
    description: str
    enabled: bool
    hits: int


class View(NamedTuple):
    program: Program
    moment: object
    """Differs from the last view's if the machine has moved or changed, or another frame is chosen."""
    steps: int
    running: bool
    inquiry: Inquiry | None
    inquiring: bool
    current: int
    """The address to mark: the next instruction, or the one that halted or faulted."""
    ending: Reason | None
    instructions: Sequence[Instruction]
    instruction_register: str | None
    values: Values
    starred: Sequence[Place]
    variables: Sequence[Variable]
    effects: Effects
    operands: Sequence[Place]
    """What the current instruction works on, the most telling first."""
    trail: Callable[[int], list[Footstep]]
    """Takes a length. Not for use while running."""
    explanation: str
    regions: Sequence[Region]
    frames: Sequence[Frame]
    frame: int
    breakpoints: Sequence[BreakpointView]
    findings: Sequence[Finding]
    displays: Sequence[tuple[int, str]]
    counts: Mapping[int, int] | None
    counts_lag: bool
    radix: int
    shows_code: bool

    @property
    def places_in_play(self) -> list[Place]:
        """The most important last."""
        return [*self.starred, *self.effects.reads, *self.effects.writes]

    def name_of(self, place: Place) -> str | None:
        return next((variable.name for variable in self.variables if variable.cell == place), None)

    def number(self, value: int) -> str:
        """A value in the chosen radix. Bytes are padded, so that they make columns."""
        bits = self.program.layout.word.bits
        if self.radix == 10:
            return f"{value:>3}" if bits == 8 else str(value)
        digits = 0 if bits > 8 else 2 if self.radix == 16 else 8
        return format(value % (1 << bits), f"0{digits}{'X' if self.radix == 16 else 'b'}")


def view_of(session: Session, preferences: Preferences, counting: bool) -> View:
    debugger, stop, running = session.debugger, session.stop, session.moving
    machine, program = debugger.machine, debugger.program
    values = Values.of(machine)
    variables = list(debugger.scope.variables())
    effects = _NO_EFFECTS if running else machine.preview()
    ended = stop.reason in (Reason.HALTED, Reason.FAULT) and not running
    return View(
        program=program,
        moment=(id(session.before), machine.steps, machine.pc, debugger.frame, running),
        steps=machine.steps,
        running=running,
        inquiry=session.inquiry,
        inquiring=session.inquiring,
        current=stop.address if ended and stop.address is not None else machine.pc,
        ending=stop.reason if ended else None,
        instructions=machine.instructions(),
        instruction_register=machine.instruction_register(),
        values=values,
        starred=[] if running else _starred(session, values, variables),
        variables=variables,
        effects=effects,
        operands=[] if running or machine.halt else _operands(machine),
        trail=partial(trail, debugger.history),
        explanation="" if running else outlook(machine, effects),
        regions=[_moved(region, preferences.window_start, program) for region in machine.regions()],
        frames=machine.frames(),
        frame=debugger.frame,
        breakpoints=[_point_view(point, program) for point in debugger.breakpoints],
        findings=session.checkup.findings if session.checkup else (),
        displays=list(debugger.displayed()),
        counts=dict(debugger.execution_counts.counts) if counting else None,
        counts_lag=counting and not debugger.execution_counts.up_to_date,
        radix=preferences.radix or program.layout.radix,
        shows_code=preferences.shows_code,
    )


def _starred(session: Session, now: Values, variables: Sequence[Variable]) -> list[Place]:
    """What the last move changed. To star all that a long one did would say nothing."""
    changed = list(islice(_changes(session.before, now), _MOST_STARRED + 1))
    if len(changed) <= _MOST_STARRED:
        return changed
    last_written = [place for footstep in trail(session.debugger.history, 1) for place in footstep.writes]
    likely = [*(variable.cell for variable in variables), *last_written]
    return [place for place in likely if session.before.read(place) != now.read(place)]


def _operands(machine: Machine) -> list[Place]:
    flow = machine.dataflow()
    uses = (*flow.ending, flow.printed, flow.condition, *flow.writes.values(), flow.target)
    return [place for use in (*uses, *flow.addresses.values()) if use for place in use.operands]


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
        address, subject = point.address, "" if point.address is None else hex(point.address)
        mark = "○" if not point.enabled else "◆" if point.terms() else "●"
    else:
        address, subject = None, f"M[{point.place}]" if isinstance(point.place, int) else point.place or ""
        mark = "◎" if point.enabled else "○"
    description = "at " * (address is not None) + describe(program, point)
    return BreakpointView(
        point.number, address, subject, mark if subject else "?", description, point.enabled, point.hits
    )
