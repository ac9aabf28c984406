"""How often each instruction has run. Counting would slow every run, so it is done by replay, on request."""

from collections import Counter

from vmtui.debugger.history.history import SLICE, History


class ExecutionCounts:
    def __init__(self, history: History) -> None:
        self.counts: Counter[int] = Counter()
        self._history = history
        self._machine = history.program.start(history.inputs)
        self._step = 0
        self._in_place = False

    @property
    def up_to_date(self) -> bool:
        return self._step == self._history.present.steps

    def future_dropped(self) -> None:
        self._in_place = False
        if self._step > self._history.present.steps:
            self.counts, self._step = Counter(), 0

    def catch_up(self) -> None:
        """Bring the counts one slice nearer to the present, from either side."""
        now = self._history.present.steps
        if now < self._step - now:
            self.counts, self._step = Counter(), 0
        if self._step < now:
            end = min(now, self._step + SLICE)
            self.counts += self._count(self._step, end)
        else:
            end = max(now, self._step - SLICE)
            self.counts -= self._count(end, self._step)
        self._step = end

    def _count(self, start: int, end: int) -> Counter[int]:
        counts: Counter[int] = Counter()
        if not self._in_place or self._machine.steps != start:
            self._history.seek(self._machine, start)
            self._in_place = True
        while self._machine.steps < end:
            self._history.advance(self._machine, end - self._machine.steps, counts=counts)
        return counts
