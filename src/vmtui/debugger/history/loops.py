"""Proving that a program never halts: its state repeats, with no input read and no edit in between."""

from collections import Counter
from itertools import islice

from vmtui.debugger.history.history import History
from vmtui.protocol import ConditionalTrap, Reason, Snapshot, Stop
from vmtui.protocol.text import plural, spans

_FIRST_WINDOW = 256
_INPUT_INTERVAL = 1 << 15
_FEWEST_COMPARISONS = 64
_STEPS_PER_COMPARISON = 1 << 15
_WITNESS_CHOICES = 32
_MOST_STEPS_TRACED = 200_000


class LoopDetector:
    """Brent's method: compare against one reference state, and renew it after windows of doubling length.

    Comparing whole states is slow, so a trap at the reference's PC looks at one witness, a place that
    differed last time. Only when that is back at its old value does the run stop for a full comparison.
    """

    def __init__(self, history: History) -> None:
        self._history = history
        self.reset()

    def reset(self) -> None:
        machine = self._history.present
        self.trap: ConditionalTrap | None = None
        self._next_reference = max(machine.steps, self._history.last_edit) + _FIRST_WINDOW
        self._window = _FIRST_WINDOW
        self._reference: Snapshot | None = None
        self._values_read = machine.tapes.values_read
        self._comparisons_left = 0

    @property
    def next_check(self) -> int:
        """The step at which `check` is due. It is fixed, so a verdict always comes at the same step."""
        if self._values_read == len(self._history.inputs):
            return self._next_reference
        steps = self._history.present.steps
        return min(self._next_reference, steps - steps % _INPUT_INTERVAL + _INPUT_INTERVAL)

    def check(self, is_due: bool) -> Stop | None:
        """Call whenever the present has run forward."""
        machine = self._history.present
        if machine.tapes.values_read != self._values_read and (is_due or self._has_sprung()):
            self.reset()
        if self._reference and self._has_sprung():
            changed = list(islice(machine.differences(self._reference), _WITNESS_CHOICES))
            if not changed:
                since = self._reference.steps
                self.reset()
                return self._verdict(since)
            self._comparisons_left -= 1
            witness = changed[self._comparisons_left % len(changed)]
            self.trap = ConditionalTrap(machine.pc, *witness) if self._comparisons_left else None
        if machine.steps >= self._next_reference:
            self._renew_reference()
        return None

    def _has_sprung(self) -> bool:
        return self.trap is not None and self.trap.holds(self._history.present)

    def _renew_reference(self) -> None:
        machine = self._history.present
        self._reference = machine.save()
        self._window *= 2
        self._next_reference = machine.steps + self._window
        self._comparisons_left = _FEWEST_COMPARISONS + self._window // _STEPS_PER_COMPARISON
        self.trap = ConditionalTrap(machine.pc, 0, machine.read(0))

    def _verdict(self, since: int) -> Stop:
        history = self._history
        now, program = history.present.steps, history.program
        counts: Counter[int] = Counter()
        replayer = history.replay_at(max(since, now - _MOST_STEPS_TRACED))
        while replayer.steps < now:
            history.advance(replayer, now - replayer.steps, counts=counts)
        lines = {line for address in counts if (line := program.line_at(address))}
        where = (
            f"line{'s' * (len(lines) > 1)} {spans(lines)}" if lines else program.layout.address(replayer.pc)
        )
        message = f"endless loop at {where}: the whole state repeats every {plural(now - since, 'step')}"
        return Stop(Reason.ENDLESS_LOOP, f"{message}, so the program can never halt", replayer.pc)
