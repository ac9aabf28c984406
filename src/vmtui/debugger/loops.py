"""Proving that a program never halts: its state repeats, with no input read and no edit in between."""

from collections import Counter
from itertools import islice

from vmtui.debugger.history import History
from vmtui.protocol import Reason, Sentry, Snapshot, Stop
from vmtui.protocol.text import plural, spans

_FIRST_WINDOW = 256
_FEWEST_COMPARISONS = 64
_STEPS_PER_COMPARISON = 1 << 15
_WITNESS_CHOICES = 32
_MOST_STEPS_TRACED = 200_000


class LoopDetector:
    """Brent's method: compare against one reference state, and renew it after windows of doubling length.

    Comparing whole states is slow, so a sentry at the reference's PC looks at one witness, a place that
    differed last time. Only when that is back at its old value does the run stop for a full comparison.
    """

    def __init__(self, history: History) -> None:
        self._history = history
        self.reset()

    def reset(self) -> None:
        machine = self._history.present
        self.sentry: Sentry | None = None
        self.next_reference = max(machine.steps, self._history.last_edit) + _FIRST_WINDOW
        self._window = _FIRST_WINDOW
        self._reference: Snapshot | None = None
        self._values_read = machine.tapes.values_read
        self._comparisons_left = 0

    def check(self) -> Stop | None:
        """Call whenever the present has run forward, at the latest by the step `next_reference`."""
        machine = self._history.present
        if machine.tapes.values_read != self._values_read:
            self.reset()
        sentry, reference = self.sentry, self._reference
        if (
            sentry
            and reference
            and machine.pc == sentry.address
            and machine.read(sentry.place) == sentry.value
        ):
            changed = list(islice(machine.differences(reference), _WITNESS_CHOICES))
            if not changed:
                self.reset()
                return self._verdict(reference.steps)
            self._comparisons_left -= 1
            witness = changed[self._comparisons_left % len(changed)]
            self.sentry = Sentry(sentry.address, *witness) if self._comparisons_left else None
        if machine.steps >= self.next_reference:
            self._renew_reference()
        return None

    def _renew_reference(self) -> None:
        machine = self._history.present
        self._reference = machine.save()
        self._window *= 2
        self.next_reference = machine.steps + self._window
        self._comparisons_left = _FEWEST_COMPARISONS + self._window // _STEPS_PER_COMPARISON
        self.sentry = Sentry(machine.pc, 0, machine.read(0))

    def _verdict(self, since: int) -> Stop:
        history = self._history
        now, scout, program = history.present.steps, history.scout, history.program
        counts: Counter[int] = Counter()
        history.seek(scout, max(since, now - _MOST_STEPS_TRACED))
        while scout.steps < now:
            history.advance(scout, now - scout.steps, counts=counts)
        lines = {line for address in counts if (line := program.line_at(address))}
        where = f"line{'s' * (len(lines) > 1)} {spans(lines)}" if lines else program.layout.address(scout.pc)
        message = f"endless loop at {where}: the whole state repeats every {plural(now - since, 'step')}"
        return Stop(Reason.ENDLESS_LOOP, f"{message}, so the program can never halt", scout.pc)
