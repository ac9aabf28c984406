"""Counting the rounds of a loop in which one instruction keeps making its own operand."""

from itertools import cycle

from vmtui.debugger.causes.provenance import Hop, Provenance, hop_at, trace
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Progress, Task
from vmtui.debugger.history.search import last_write, windows, writes_in

_FEWEST_FOLDED = 3
_ROUNDS_FOLLOWED = 30
_ROUNDS_IN_A_SLICE = 4096


def is_long_loop(history: History, latest: Provenance) -> Task[bool]:
    """Whether there are enough rounds to be worth folding."""
    found: Provenance | None = latest
    for _ in range(_FEWEST_FOLDED - 1):
        if found and found.maker:
            found = yield from _round_before(history, found.maker)
    return found is not None


def count_rounds(history: History, latest: Hop) -> Task[tuple[int, Hop]]:
    """How many rounds led up to the latest, itself included, and the making in the first of them.

    The newest are followed one by one. Those that go the same way are then counted from logs of the
    writes, which is far quicker.
    """
    count, first = 1, latest
    while older := (yield from _round_before(history, first)):
        assert older.maker
        repeats = older.maker.place == first.place and older.copy_count == len(older.copies)
        count, first = count + 1, older.maker
        if repeats and count > _ROUNDS_FOLLOWED:
            alike, step = yield from _rounds_like(history, older.hops)
            count, first = count + alike, hop_at(history, step, first.place)
    return count, first


def _round_before(history: History, maker: Hop) -> Task[Provenance | None]:
    """Of the operands that the same instruction made, the newest."""
    newest, floor = None, 0
    for place in sorted(maker.derivation.operands, key=lambda place: place != maker.place):
        found = yield from trace(history, place, maker.step, past_zero=False, floor=floor)
        if found.maker and found.maker.address == maker.address:
            newest, floor = found, found.maker.step + 1
    return newest


def _rounds_like(history: History, hops: list[Hop]) -> Task[tuple[int, int]]:
    """How many rounds in a row, before this one, took its way, and the step of the first one's making.

    The same instructions must have written the same places, and each copy the value of the hop before.
    The oldest such round is left out: it may have been a copy, if it found a 0 in the zero register.
    """
    maker, places = hops[-1], {hop.place for hop in hops}
    floor = max(history.last_edit_of(place, maker.step) or 0 for place in places)
    zero = history.program.layout.zero_register
    if zero and zero in maker.derivation.operands and zero not in places:
        # Before it got its value, the maker may only have been copying.
        floor = max(floor, history.last_edit_of(zero, maker.step) or 0)
        write = yield from last_write(history, zero, floor, maker.step)
        floor = write.step if write else floor
    count, first = 0, maker.step
    step = oldest = maker.step
    way_back = cycle(hops)
    hop, copied = next(way_back), None
    for window in windows(history, floor, maker.step):
        logs = {}
        for place in places:
            logs[place] = yield from writes_in(history, place, window)
        while log := logs[hop.place]:
            written_at, address, value = log.pop()
            if written_at >= step:
                continue
            if address != hop.address or copied not in (None, value) or (hop.place, value) == (zero, 0):
                return count, first
            step, copied = written_at, value
            if hop is maker:
                if oldest != maker.step:
                    count, first = count + 1, oldest
                oldest, copied = step, None
                if count % _ROUNDS_IN_A_SLICE == 0:
                    yield Progress(searched_to=step)
            hop = next(way_back)
    return count, first
