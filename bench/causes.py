"""How long `why` and `history` keep a user waiting, late in a long run."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from time import perf_counter

from bench import programs
from bench.figures import Figure, under
from bench.sessions import carrying_out, load_text, seconds_for, session_on
from vmtui.debugger.causes.why import Why
from vmtui.debugger.causes.writes import WriteHistory
from vmtui.debugger.commands.session import Session

_STEPS = 100_000_000
_LATELY = 100_000
_POSITIONS = (0, 1, 4095, 40_000, 123_000)
_WRITES = 1_000_000
_ROWS = 20

# R3 is made once in 99,000 steps, so the search for it has far to go.
_SELDOM = """
#again: mov 4 1
        add 3 3 4
        str 0 9 3
        mov 2 33000
#wait:  sub 2 2 4
        str 0 8 2
        blt 0 2 #wait
        jmp 0 #again
"""
_QUESTIONS = (
    (programs.compiler_output(45), ("R2", "R6", "M[R6+1]")),
    (programs.DISM_LOOP, ("R4", "M[5]")),
    (programs.SML_COUNTERS, ("R2", "R3", "M[100]")),
    (programs.PL0_FIBONACCI, ("result", "n")),
    (_SELDOM, ("R3", "M[9]")),
)


def measure(folder: Path) -> Iterator[Figure]:
    waits, slices = [], []
    for text, places in _QUESTIONS:
        session = _with_a_screen(text)
        for further in _POSITIONS:
            seconds_for(session, f"goto {_STEPS + further}")
            assert session.debugger.machine.steps == _STEPS + further
            for place in places:
                wait, longest = _first_level(session, place)
                waits.append(wait)
                slices.append(longest)
    yield under("The first level of `why` at step 100 million, the slowest", 1000 * max(waits), 100, "ms")
    yield under("The longest slice of that", 1000 * max(slices), 100, "ms")
    yield from _history()


def _with_a_screen(text: str) -> Session:
    session = session_on(load_text(text))
    session.screen_command = lambda name, argument: None
    return session


def _first_level(session: Session, place: str) -> tuple[float, float]:
    """Until what made the value shows, with its operands' values; and the longest slice till then."""
    times = [perf_counter()]
    for _ in carrying_out(session, f"why {place}"):
        times.append(perf_counter())
        tree = session.inquiry and session.inquiry.answer
        assert isinstance(tree, Why)
        if tree.root.is_open:
            break
    session.pause()
    assert tree.root.site and tree.root.site.step >= session.debugger.machine.steps - _LATELY
    return times[-1] - times[0], _longest_gap(times)


def _history() -> Iterator[Figure]:
    session = _with_a_screen(programs.DISM_LOOP)
    seconds_for(session, f"goto {5 * _WRITES + 2}")
    times = [perf_counter(), *(perf_counter() for _ in carrying_out(session, "history M[5]"))]
    writes = session.inquiry and session.inquiry.answer
    assert isinstance(writes, WriteHistory) and len(writes) == _WRITES
    yield under("`history` of a million writes", times[-1] - times[0], 2, "s")
    yield under("The longest slice of that", 1000 * _longest_gap(times), 100, "ms")
    times = [perf_counter()]
    for row in range(0, _WRITES, _WRITES // _ROWS):
        assert writes[row].value == row + 1
        times.append(perf_counter())
    yield under("Showing a far row of it, the slowest", 1000 * _longest_gap(times), 50, "ms")


def _longest_gap(times: list[float]) -> float:
    return max(later - earlier for earlier, later in pairwise(times))
