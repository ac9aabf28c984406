"""Breakpoints and watchpoints: the traps that they need, and whether a sprung trap should stop the run."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from vmtui.debugger.breakpoints.anchors import Anchor
from vmtui.debugger.expressions.expression import Expression
from vmtui.debugger.expressions.locations import describe_address
from vmtui.debugger.expressions.scope import Scope
from vmtui.protocol import NO_TRAPS, Machine, Place, Program, Reason, Refusal, Stop, Symbol, Touch, Traps
from vmtui.protocol.text import plural, quoted


class Point:
    kind = ""

    def __init__(self, condition: Expression | None) -> None:
        self.number = 0
        self.condition = condition
        self.enabled = True
        self.temporary = False
        self.ignore = 0
        self.hits = 0
        self.bound: Mapping[str, Symbol] = {}

    @property
    def title(self) -> str:
        return f"{self.kind} {self.number}"

    def terms(self) -> str:
        """Everything about it but its place."""
        terms = [f"if {self.condition.text}"] if self.condition else []
        terms += ["once"] * self.temporary + ["disabled"] * (not self.enabled)
        terms += [f"ignoring {plural(self.ignore, 'hit')}"] * bool(self.ignore)
        return ", ".join(terms)


class Breakpoint(Point):
    kind = "Breakpoint"

    def __init__(self, address: int | None, anchor: Anchor, condition: Expression | None) -> None:
        super().__init__(condition)
        self.address = address
        """None if its place is gone from the file."""
        self.anchor = anchor

    @property
    def purpose(self) -> object:
        return self.address, self.terms()

    def where(self, program: Program) -> str:
        return (
            f"not placed: {self.anchor}" if self.address is None else describe_address(program, self.address)
        )


class Watchpoint(Point):
    kind = "Watchpoint"

    def __init__(self, name: str, place: Place | None, on_read: bool, condition: Expression | None) -> None:
        super().__init__(condition)
        self.name = name
        """As it can be typed again: a register, a variable, or `M[address]`."""
        self.place = place
        """None if the name is gone from the file."""
        self.on_read = on_read
        self.depth = 0
        """For a local variable, the depth of the call that owns it."""

    @property
    def purpose(self) -> object:
        return self.place, self.on_read, self.depth, self.terms()

    def subject(self, program: Program) -> str:
        is_cell = self.name.startswith("M[") and self.place is not None
        return program.layout.place(self.place or 0) if is_cell else self.name

    def where(self, program: Program) -> str:
        verb = "not placed:" if self.place is None else "reads of" if self.on_read else "changes to"
        return f"{verb} {self.subject(program)}"


class Hit(NamedTuple):
    point: Breakpoint | Watchpoint
    message: str
    unconditional: bool = False
    """Stops whatever the ignore count: a condition failed to evaluate, or a watched local is gone."""
    ends: bool = False


class Breakpoints:
    def __init__(self) -> None:
        self.traps = NO_TRAPS
        self._points: dict[int, Breakpoint | Watchpoint] = {}
        self._last_number = 0
        self._by_address: dict[int, list[Breakpoint]] = {}
        self._watching: list[Watchpoint] = []

    def __iter__(self) -> Iterator[Breakpoint | Watchpoint]:
        return iter(list(self._points.values()))

    def __getitem__(self, number: int) -> Breakpoint | Watchpoint:
        if number not in self._points:
            raise Refusal(f"There is no breakpoint or watchpoint {number}.")
        return self._points[number]

    def at(self, address: int) -> list[Breakpoint]:
        return [point for point in self if isinstance(point, Breakpoint) and point.address == address]

    def add(self, point: Breakpoint | Watchpoint) -> None:
        if point.number < 1 or point.number in self._points:
            point.number = self._last_number + 1
        self._last_number = max(self._last_number, point.number)
        self._points[point.number] = point
        self._rearm()

    def remove(self, point: Point) -> None:
        self._points.pop(point.number, None)
        self._rearm()

    def enable(self, point: Point, enabled: bool) -> None:
        point.enabled = enabled
        self._rearm()

    def _rearm(self) -> None:
        self._by_address, self._watching = {}, []
        for point in self:
            if isinstance(point, Breakpoint) and point.enabled and point.address is not None:
                self._by_address.setdefault(point.address, []).append(point)
            elif isinstance(point, Watchpoint) and (point.enabled or point.depth):
                self._watching.append(point)
        watched = [(point.place, point.on_read) for point in self._watching if point.enabled]
        self.traps = Traps(
            reads=frozenset(place for place, on_read in watched if on_read and place is not None),
            changes=frozenset(place for place, on_read in watched if not on_read and place is not None),
            depths=frozenset(point.depth - 1 for point in self._watching if point.depth),
            tests=dict.fromkeys(self._by_address, self.arrivals),
        )

    def arrivals(self, machine: Machine) -> list[Hit]:
        """The breakpoints that the machine is standing at."""
        hits = []
        for point in () if machine.halt else self._by_address.get(machine.pc, ()):
            hits += _if_condition_holds(point, machine)
        return hits

    def consequences(self, machine: Machine, depth_before: int) -> list[Hit]:
        """The watchpoints that the machine's last instruction set off."""
        hits = []
        for point in self._watching:
            if point.depth and (depth_before >= point.depth) != (machine.depth >= point.depth):
                hits.append(ending(point))
            elif point.enabled and (touch := _telling_touch(point, machine)):
                hits += _if_condition_holds(point, machine, touch)
        return hits

    def judge(self, hits: Sequence[Hit]) -> Stop | None:
        """Count the hits, and say whether any of them stops the run."""
        stopping = []
        for hit in hits:
            point = hit.point
            point.hits += not hit.unconditional
            if point.ignore and not hit.unconditional:
                point.ignore -= 1
                continue
            stopping.append(hit)
            if hit.ends or (point.temporary and not hit.unconditional):
                self.remove(point)
        if not stopping:
            return None
        first = stopping[0].point
        reason = Reason.BREAKPOINT if isinstance(first, Breakpoint) else Reason.WATCHPOINT
        message = "\n".join(hit.message for hit in stopping)
        only_arrivals = all(isinstance(hit.point, Breakpoint) and not hit.unconditional for hit in stopping)
        return Stop(reason, message, number=first.number, only_says_where=only_arrivals)


def ending(point: Watchpoint) -> Hit:
    message = f"{point.title} has ended: the run has left the call that {quoted(point.name)} belongs to."
    return Hit(point, message, unconditional=True, ends=True)


def _telling_touch(point: Watchpoint, machine: Machine) -> Touch | None:
    for touch in machine.touches:
        if touch.place == point.place and (touch.new is None) == point.on_read and touch.new != touch.old:
            return touch
    return None


def _if_condition_holds(
    point: Breakpoint | Watchpoint, machine: Machine, touch: Touch | None = None
) -> list[Hit]:
    if condition := point.condition:
        try:
            if not condition.value(Scope(machine, 0, point.bound)):
                return []
        except Refusal as problem:
            message = f"{point.title}: its condition {quoted(condition.text)} failed: {problem}"
            return [Hit(point, message, unconditional=True)]
    program, value = machine.program, machine.program.layout.value
    if not (touch and isinstance(point, Watchpoint)):
        return [Hit(point, f"{point.title} at {point.where(program)}")]
    old = value(touch.old)
    news = f"was read: {old}" if touch.new is None else f"changed from {old} to {value(touch.new)}"
    return [Hit(point, f"{point.title}: {point.subject(program)} {news}")]
