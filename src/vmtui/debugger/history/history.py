"""The whole run, held as its input, the user's edits and checkpoints. The past is reached by replay."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable

from vmtui.debugger.history.summaries import Summaries
from vmtui.protocol import NO_TRAPS, Machine, Place, Program, Snapshot, Stop, Traps, WriteObserver

SLICE = 1 << 17
"""The most steps taken without returning to the caller: a few milliseconds."""

_LEAST_SPACING = SLICE
_MOST_CHECKPOINTS = 2048
_MOST_CHECKPOINT_BYTES = 80 << 20
_NEAR_SPACING = 1 << 12
_MOST_NEAR = 16
_LOOK_BEHIND = 256


class History:
    def __init__(self, program: Program, inputs: Iterable[int]) -> None:
        self.program = program
        self.inputs = list(inputs)
        self.present = program.start(self.inputs)
        self.frontier = 0
        """The furthest step that the run has reached."""
        self.values_used = 0
        """How much of the input had been read by then."""
        self.values_printed = 0
        self.edits: dict[int, list[tuple[Place, int]]] = {}
        """By step. The state at a step includes its edits."""
        self._edit_steps: list[int] = []
        self._spacing = _LEAST_SPACING
        self.summaries = Summaries(self._spacing)
        self._checkpoints = {0: program.first_state}
        self._checkpoint_bytes = 0
        self._near: dict[int, Snapshot] = {}

    def replay_at(self, step: int) -> Machine:
        """A second machine, for looking into the past while the present stays as it is."""
        machine = self.program.start(self.inputs)
        self.seek(machine, step)
        return machine

    def last_edit_of(self, place: Place, step: int) -> int | None:
        """At or before the step."""
        edited = (at for at, edits in self.edits.items() if at <= step and place in dict(edits))
        return max(edited, default=None)

    @property
    def last_edit(self) -> int:
        return self._edit_steps[-1] if self._edit_steps else -1

    def advance(
        self,
        machine: Machine,
        limit: int,
        traps: Traps = NO_TRAPS,
        counts: Counter[int] | None = None,
        observer: WriteObserver | None = None,
    ) -> Stop | None:
        """Run the machine for one slice at most."""
        start = machine.steps
        end = min(start + limit, start - start % SLICE + SLICE)
        if start < self.last_edit:
            end = min(end, self._edit_steps[bisect_right(self._edit_steps, start)])
        machine.tapes.trim()
        stop = machine.run(end - start, traps, counts, observer)
        if (step := machine.steps) == start:
            return stop
        if step in self.edits:
            for place, value in self.edits[step]:
                machine.write(place, value)
            stop = machine.halt
        if step > self.frontier:
            self.summaries.add_visits(start, machine.visited)
            self._set_frontier(machine)
        if step % self._spacing == 0 and step not in self._checkpoints:
            self._keep(machine.save())
        return stop

    def seek(self, machine: Machine, step: int) -> None:
        """Put the machine at a step that the run has already reached."""
        assert 0 <= step <= self.frontier
        machine.restore(self._nearest(step))
        # A checkpoint just short of here makes the next steps back cheap.
        if machine.steps < (close := step - step % _NEAR_SPACING):
            self._replay(machine, close)
            self._keep_near(machine.save())
        self._replay(machine, step)

    @property
    def way_back_is_short(self) -> bool:
        """Whether the next steps back each need little replay."""
        behind = max(0, self.present.steps - _LOOK_BEHIND)
        return behind - self._nearest(behind).steps <= _NEAR_SPACING

    def shorten_way_back(self) -> None:
        """A slice of work for idle moments, since a long run's lasting checkpoints are far apart."""
        machine = self.program.start(self.inputs)
        behind = max(0, self.present.steps - _LOOK_BEHIND)
        machine.restore(self._nearest(behind))
        self._replay(machine, min(machine.steps + SLICE, behind - behind % _NEAR_SPACING))
        self._keep_near(machine.save())

    def _nearest(self, step: int) -> Snapshot:
        near = (snapshot for at, snapshot in self._near.items() if at <= step)
        return max([self._checkpoints[self.checkpoint_before(step)], *near], key=_steps)

    def _keep_near(self, snapshot: Snapshot) -> None:
        self._near[snapshot.steps] = snapshot
        if len(self._near) > _MOST_NEAR:
            del self._near[next(iter(self._near))]

    def checkpoint_before(self, step: int) -> int:
        """The latest lasting checkpoint at or before the step."""
        at = step - step % self._spacing
        while at not in self._checkpoints:
            at -= self._spacing
        return at

    def edit(self, place: Place, value: int) -> None:
        """Change the present, which makes its recorded future untrue."""
        step = self.present.steps
        self.present.write(place, value)
        self.edits.setdefault(step, []).append((place, value))
        self.drop_future()

    def drop_future(self) -> None:
        step = self.present.steps
        self._set_frontier(self.present)
        self.edits = {at: edits for at, edits in self.edits.items() if at <= step}
        self._edit_steps = sorted(self.edits)
        self._near = {at: snapshot for at, snapshot in self._near.items() if at < step}
        self._retain(at for at in self._checkpoints if at < step)
        self.summaries.drop_from(step)
        while self._spacing > _LEAST_SPACING and step < self._spacing * _MOST_CHECKPOINTS // 16:
            self._spacing //= 2  # The run is short again. Replays will fill in the gaps.
            self.summaries.halve_length()
        if step % self._spacing == 0:
            self._keep(self.present.save())

    def _set_frontier(self, machine: Machine) -> None:
        self.frontier = machine.steps
        self.values_used, self.values_printed = machine.tapes.values_read, machine.tapes.output_count

    def _replay(self, machine: Machine, step: int) -> None:
        while machine.steps < step:
            stop = self.advance(machine, step - machine.steps)
            assert not stop or machine.steps == step, "a replay must repeat the run"

    def _keep(self, snapshot: Snapshot) -> None:
        self._checkpoints[snapshot.steps] = snapshot
        self._checkpoint_bytes += snapshot.size
        if len(self._checkpoints) > _MOST_CHECKPOINTS or self._checkpoint_bytes > _MOST_CHECKPOINT_BYTES:
            self._spacing *= 2
            self.summaries.double_length()
            self._retain(at for at in self._checkpoints if at % self._spacing == 0)

    def _retain(self, steps: Iterable[int]) -> None:
        self._checkpoints = {step: self._checkpoints[step] for step in steps}
        self._checkpoint_bytes = sum(snapshot.size for snapshot in self._checkpoints.values())


def _steps(snapshot: Snapshot) -> int:
    return snapshot.steps
