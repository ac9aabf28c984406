"""Every write to one place. There may be millions, so they are counted once, and replayed to be shown."""

from bisect import bisect_left, bisect_right
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from vmtui.debugger.causes.site import Site
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Progress, Task, finish
from vmtui.debugger.history.search import writes_in
from vmtui.protocol import Place

_SAMPLES = 240
_BARS = "▁▂▃▄▅▆▇█"


class Change(NamedTuple):
    step: int
    address: int | None
    """None for the user's edit."""
    value: int


class WriteHistory:
    def __init__(self, history: History, place: Place, name: str) -> None:
        self.place = place
        self.name = name
        self.steps = history.frontier
        """It covers the whole recorded run."""
        self.lowest = self.highest = history.program.start([]).read(place)
        self.is_complete = False
        self._history = history
        self._value = self.lowest
        self._samples: list[int] = []
        self._windows: list[range] = []
        self._ends: list[int] = []
        """How many writes there are by the end of each window."""
        self.site_of = lru_cache(256)(lambda step: Site.of(history.replay_at(step)))
        self._in_window = lru_cache(2)(lambda window: finish(self._changes(window)))

    def survey(self) -> Task[None]:
        length = self._history.summaries.length
        for start in range(0, self.steps + 1, length):
            window = range(start, min(start + length, self.steps + 1))
            if changes := (yield from self._changes(window)):
                self._windows.append(window)
                self._ends.append(len(self) + len(changes))
                values = list(map(itemgetter(2), changes))
                self.lowest, self.highest = min(self.lowest, min(values)), max(self.highest, max(values))
            self._sample(changes, window)
            yield Progress(done=window.stop / (self.steps + 1))
        self.is_complete = True

    def _changes(self, window: range) -> Task[list[tuple[int, int | None, int]]]:
        changes: list[tuple[int, int | None, int]] = [
            (step, None, value)
            for step, edits in self._history.edits.items()
            for place, value in edits
            if step in window and place == self.place
        ]
        search = writes_in(self._history, self.place, range(window.start, min(window.stop, self.steps)))
        while True:
            try:
                next(search)
            except StopIteration as end:
                return sorted(changes + end.value, key=itemgetter(0)) if changes else list(end.value)
            yield Progress(done=window.start / (self.steps + 1))

    def _sample(self, changes: list[tuple[int, int | None, int]], window: range) -> None:
        while len(self._samples) < _SAMPLES:
            if (step := self.steps * (len(self._samples) + 1) // _SAMPLES) >= window.stop:
                break
            done = bisect_right(changes, step, key=itemgetter(0))
            self._samples.append(changes[done - 1][2] if done else self._value)
        self._value = changes[-1][2] if changes else self._value

    def __len__(self) -> int:
        return self._ends[-1] if self._ends else 0

    def __getitem__(self, index: int) -> Change:
        at = bisect_right(self._ends, index)
        return Change(*self._in_window(self._windows[at])[index - self._ends[at]])

    def count_before(self, step: int) -> int:
        at = bisect_left(self._windows, step, key=lambda window: window.stop)
        if at == len(self._windows):
            return len(self)
        changes = self._in_window(self._windows[at])
        return self._ends[at] - len(changes) + bisect_left(changes, step, key=itemgetter(0))

    def plot(self, width: int) -> str:
        """The value from the first step to the last, as far as the survey has come."""
        spread = max(1, self.highest - self.lowest)
        indexes = ((column + 1) * _SAMPLES // width - 1 for column in range(width))
        values = (self._samples[max(0, index)] for index in indexes if index < len(self._samples))
        return "".join(_BARS[round((len(_BARS) - 1) * (value - self.lowest) / spread)] for value in values)
