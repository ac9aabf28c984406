"""Counting the rounds of a loop in which one instruction keeps making its own operand."""

from itertools import takewhile

from vmtui.debugger.causes.provenance import Hop, Provenance, trace
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Task
from vmtui.debugger.history.search import last_write, windows, writes_in

_FEWEST_FOLDED = 3
_ROUNDS_FOLLOWED = 30


def is_long_loop(history: History, latest: Provenance) -> Task[bool]:
    """Whether there are enough rounds to be worth folding."""
    found: Provenance | None = latest
    for _ in range(_FEWEST_FOLDED - 1):
        if found and found.maker:
            found = yield from _round_before(history, found.maker)
    return found is not None


def count_rounds(history: History, latest: Provenance) -> Task[tuple[int, Hop]]:
    """How many rounds led up to the latest, itself included, and the making in the first of them.

    The newest are followed one by one. If the value has a home that nothing else writes, the rest are
    counted from the writes to that, which is far quicker.
    """
    assert latest.maker
    count, first, newer = 1, latest.maker, latest
    while older := (yield from _round_before(history, first)):
        assert older.maker
        count, first = count + 1, older.maker
        if count > _ROUNDS_FOLLOWED and (home := (yield from _home(history, newer, older))):
            skipped, step = yield from _unbroken_writes(history, home)
            found = yield from trace(history, home.place, step + 1, past_zero=False)
            if found.maker and found.maker.address == first.address:
                count, first = count + skipped, found.maker
        newer = older
    return count, first


def _round_before(history: History, maker: Hop) -> Task[Provenance | None]:
    for place in sorted(maker.derivation.operands, key=lambda place: place != maker.place):
        found = yield from trace(history, place, maker.step, past_zero=False)
        if found.maker and found.maker.address == maker.address:
            return found
    return None


def _home(history: History, newer: Provenance, older: Provenance) -> Task[Hop | None]:
    """The older round's write to a place that is written once a round."""
    for late, early in zip(newer.hops, older.hops, strict=False):
        if (late.place, late.address) == (early.place, early.address):
            write = yield from last_write(history, late.place, early.step, late.step)
            if write and write.step == early.step:
                return early
    return None


def _unbroken_writes(history: History, home: Hop) -> Task[tuple[int, int]]:
    """How many times in a row the same instruction wrote the place before, and the step of the first."""
    count, step = 0, home.step
    for window in windows(history, history.last_edit_of(home.place, home.step) or 0, home.step):
        writes = yield from writes_in(history, home.place, window)
        run = list(takewhile(lambda write: write[1] == home.address, reversed(writes)))
        if run:
            count, step = count + len(run), run[-1][0]
        if len(run) < len(writes):
            break
    return count, step
