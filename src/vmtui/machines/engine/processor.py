"""The run loop: compiled paths where the code is hot, and the interpreter for all that is cold or unusual."""

from collections import Counter
from collections.abc import Collection, MutableSequence
from typing import TYPE_CHECKING

from vmtui.machines.engine.interpreter import Interpreter
from vmtui.machines.engine.paths import ANY_CELL, Access, Compiled, Path, PathFunction, Probes
from vmtui.machines.engine.profile import Profile
from vmtui.protocol import (
    NO_TRAPS,
    Inspection,
    Place,
    Program,
    Stop,
    Traps,
    WriteLog,
    WriteMarks,
    WriteObserver,
)

if TYPE_CHECKING:
    from vmtui.machines.engine.checking.checker import Checker

_MOST_INTERPRETED = 1024  # Interpreting is slow, and the caller must get its turn to pause.


class _Entry:
    """A compiled path that is ready to run on this machine, with these traps."""

    __slots__ = ("compiled", "function", "length", "path", "runs")

    def __init__(self, path: Path, compiled: Compiled, function: PathFunction) -> None:
        self.path = path
        self.compiled = compiled
        self.function = function
        self.length = len(compiled.addresses)
        self.runs: list[int] = []
        """How many steps each call has taken, in this run."""


class Processor(Interpreter):
    def __init__(self, program: Program, inputs: list[int], zeroed: MutableSequence[int]) -> None:
        super().__init__(program, inputs, zeroed)
        self._profile = program.shared(Profile)
        self._arm(NO_TRAPS, None)

    def checker(self) -> "Checker":
        """A machine that has conventions supplies them here. A plain run never needs these modules."""
        from vmtui.machines.engine.checking.checker import Checker

        return Checker(self)

    def inspection(self, ignored: Collection[str]) -> Inspection:
        from vmtui.machines.engine.checking.inspection import ShadowRun

        return ShadowRun(self, self.checker(), ignored)

    def run(
        self,
        limit: int,
        traps: Traps = NO_TRAPS,
        counts: Counter[int] | None = None,
        observer: WriteObserver | None = None,
    ) -> Stop | None:
        self.touches, self.visited = [], 0
        if self.halt:
            return self.halt
        if traps is not self._traps or observer is not self._observer:
            self._arm(traps, observer)
        start = self.steps
        interpreted: list[int] = []
        stop = self._run_until(start + limit, interpreted)
        self.visited = sum(1 << address for address in set(interpreted))
        if counts is not None:
            counts.update(interpreted)
        if self.steps - start > len(interpreted):
            self._account_for_paths(counts)
        return stop

    def _run_until(self, end: int, interpreted: list[int]) -> Stop | None:
        start, traps, successors = self.steps, self._traps, self._profile.successors
        watched = traps if traps.reads or traps.changes else None
        jumped = left_path = False
        for _ in range(_MOST_INTERPRETED):
            address = self.pc
            if self.steps == end or (address in self._stops and self.steps > start and self._is_trapped()):
                break
            is_hot = address in self._entries or ((jumped or left_path) and self._prepare_path(left_path))
            if is_hot and self._run_paths(end):
                left_path = True
                continue
            plan, depth = self.plan_at(address), self.depth if traps.depths else 0
            stop = self.interpret(plan, watched, self._observer)
            if stop and not self.halt:
                return stop
            interpreted.append(address)
            successors[address] = self.pc
            if stop or self.touches or (traps.depths and self._crossed_trapped_depth(depth)):
                return stop
            jumped = plan.jump_target is not None
            left_path = is_hot and not self._lacks_room(address, end)
        return None

    def _is_trapped(self) -> bool:
        traps, address = self._traps, self.pc
        trap = traps.conditional
        if address in traps.addresses or (trap and trap.holds(self)):
            return True
        return address in traps.tests and bool(traps.tests[address](self))

    def _crossed_trapped_depth(self, depth_before: int) -> bool:
        return self.depth != depth_before and min(self.depth, depth_before) in self._traps.depths

    def _lacks_room(self, address: int, end: int) -> bool:
        """The last steps before a limit are interpreted, which is no reason to start more paths."""
        return address in self._entries and self.steps + self._entries[address].length > end

    # Compiled paths

    def _run_paths(self, end: int) -> bool:
        """The hot loop. Returns whether it got anywhere."""
        address, room, chained = self.pc, end - self.steps, self._chained
        entry, last = self._entries.get(address), None
        while entry is not None and entry.length <= room:
            function = entry.function  # CPython calls a local faster than what may be a method.
            address, taken = function(room, end)
            if not taken:
                break
            entry.runs.append(taken)
            room -= taken
            last = entry
            entry = chained.get(address)
        if last:
            self.pc, self.steps = address, end - room
            self.previous_pc = last.compiled.addresses[(last.runs[-1] - 1) % last.length]
        elif entry and not entry.runs and self._profile.drop_if_outdated(entry.path, self):
            del self._entries[address]
            chained.pop(address, None)
        return last is not None

    def _prepare_path(self, from_path: bool) -> bool:
        """Returns whether PC is hot, even if nothing could be compiled there."""
        if not (path := self._profile.arrive(self, from_path)):
            return False
        traps = self._traps
        trap = traps.conditional
        probes = Probes(
            path.addresses & {*traps.addresses, *traps.tests},
            self._accesses,
            bool(traps.depths),
            (trap.address, _kind_of(trap.place)) if trap and trap.address in path.addresses else None,
        )
        if compiled := self._profile.compiled(path, probes, self):
            function = compiled.bind(self, traps, self._observer)
            self._entries[self.pc] = entry = _Entry(path, compiled, function)
            self._chained[self.pc] = self._behind_breakpoint(entry) if self.pc in probes.stops else entry
        return bool(compiled) or not path.stages

    def _behind_breakpoint(self, entry: _Entry) -> _Entry:
        head, function = self.pc, entry.function

        def unless_trapped(room: int, end: int) -> tuple[int, int]:
            self.pc, self.steps = head, end - room
            return (head, 0) if self._is_trapped() else function(room, end)

        guarded = _Entry(entry.path, entry.compiled, unless_trapped)
        guarded.runs = entry.runs
        return guarded

    def _arm(self, traps: Traps, observer: WriteObserver | None) -> None:
        self._traps, self._observer = traps, observer
        self._entries: dict[int, _Entry] = {}
        self._chained: dict[int, _Entry] = {}
        """The same, as another path runs into them: each minds any breakpoint at its start."""
        self._stops = {*traps.addresses, *traps.tests}
        if traps.conditional:
            self._stops.add(traps.conditional.address)
        accesses = {(Access.READ, _kind_of(place)) for place in traps.reads}
        accesses |= {(Access.CHANGE, _kind_of(place)) for place in traps.changes}
        if isinstance(observer, WriteLog):
            accesses.add((Access.LOG, _kind_of(observer.place)))
        elif isinstance(observer, WriteMarks):
            accesses.add((Access.MARK, ANY_CELL))
        self._accesses = frozenset(accesses)

    def _account_for_paths(self, counts: Counter[int] | None) -> None:
        for entry in self._entries.values():
            if not entry.runs:
                continue
            self.visited |= entry.compiled.reached[min(max(entry.runs), entry.length)]
            if counts is not None:
                _count(entry, counts)
            entry.runs.clear()


def _count(entry: _Entry, counts: Counter[int]) -> None:
    for steps, times in Counter(entry.runs).items():
        laps, rest = divmod(steps, entry.length)
        for position, address in enumerate(entry.compiled.addresses[:steps]):
            counts[address] += times * (laps + (position < rest))


def _kind_of(place: Place) -> Place:
    return ANY_CELL if isinstance(place, int) else place
