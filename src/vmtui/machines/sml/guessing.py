"""The dialect, origin and screen of machine code that nobody has told them for."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from vmtui.machines.sml.dialects import DIALECTS, HANDOUT, Dialect
from vmtui.machines.sml.flow import Flow
from vmtui.machines.sml.image import Image
from vmtui.protocol import NO_SCREEN, Machine, Reading, Reason

USUAL_ORIGINS = (0x0A, 0x10, 0x20, 0x30, 0xA0)
USUAL_SCREENS = (0x00, 0xFF)
_TRIAL_STEPS = 100_000

Starter = Callable[[Flow], Machine]


class _Fate(IntEnum):
    FAULTS = 0
    RUNS_ON = 1
    HALTS = 2


class _Candidate:
    """The code in one dialect, at one origin."""

    def __init__(self, image: Image, dialect: Dialect, start: Starter) -> None:
        self.flow = Flow(image, dialect)
        self.dialect = dialect
        self.origin = image.start
        self._start = start

    @cached_property
    def fate(self) -> _Fate:
        if stop := self._start(self.flow).run_to(_TRIAL_STEPS):
            return _Fate.HALTS if stop.reason is Reason.HALTED else _Fate.FAULTS
        return _Fate.RUNS_ON


class Guess(NamedTuple):
    flow: Flow
    guessed: Reading
    """What was taken on each matter where it is not the default, or is in doubt."""
    alternatives: Sequence[Reading]
    """Each says only how it differs from what was taken."""


def guess(image: Image, told: Reading, preferred_dialects: Sequence[str], start: Starter) -> Guess:
    def placings(dialect: Dialect) -> list[_Candidate]:
        as_loaded = _Candidate(image, dialect, start)
        return _origins(as_loaded, start) if image.movable and told.origin is None else [as_loaded]

    if told.dialect:
        candidates = placings(DIALECTS[told.dialect])
    else:
        candidates = _dialects(image, placings)
        candidates.sort(key=lambda each: each.dialect.name not in preferred_dialects)
    taken, *others = candidates
    alternatives = [
        Reading(
            dialect=None if other.dialect is taken.dialect else other.dialect.name,
            origin=None if other.origin == taken.origin else other.origin,
        )
        for other in others
    ]
    if told.screen is None and taken.dialect is HANDOUT and not image.is_object_file:
        alternatives += [Reading(screen=cell) for cell in USUAL_SCREENS if _only_stores(taken.flow, cell)]
    origin_is_guessed = taken.origin != image.start or any(each.origin is not None for each in alternatives)
    guessed = Reading(
        dialect=taken.dialect.name if any(each.dialect for each in alternatives) else None,
        origin=taken.origin if origin_is_guessed else None,
        screen=NO_SCREEN if any(each.screen is not None for each in alternatives) else None,
    )
    return Guess(taken.flow, guessed, alternatives)


def _origins(at_zero: _Candidate, start: Starter) -> list[_Candidate]:
    """The code at each origin that fits its jumps, the likeliest first. Never empty."""
    image = at_zero.flow.image
    targets = (at_zero.dialect.decode(placed.value).target for placed in image.code)
    outside = {target for target in targets if target is not None and at_zero.flow.is_outside(target)}
    fitting = []
    for origin in filter(image.fits_at, USUAL_ORIGINS if outside else ()):
        moved = _Candidate(image.moved_to(origin), at_zero.dialect, start)
        # At the wrong origin, an early jump can hide the one that leaves the code.
        leaves_at_zero = outside & {*at_zero.flow.jumps.values(), *moved.flow.jumps.values()}
        if leaves_at_zero and moved.flow.jumps_land() and moved.fate is _Fate.HALTS:
            fitting.append(moved)
    return fitting if fitting and at_zero.fate is not _Fate.HALTS else [at_zero, *fitting]


def _dialects(image: Image, placings: Callable[[Dialect], list[_Candidate]]) -> list[_Candidate]:
    """The handout's machine, and then each other in which the code makes sense and fares no worse."""
    handout = placings(HANDOUT)
    likeliest = handout[0]
    if not any(_is_disputed(placed.value) for placed in image.code):
        return handout
    if image.is_object_file and likeliest.flow.jumps_land() and not _lacks_instruction(likeliest.flow):
        return handout
    others = [
        candidate
        for dialect in DIALECTS.values()
        if dialect is not HANDOUT
        for candidate in placings(dialect)
        if _makes_sense(candidate.flow) and candidate.fate >= max(likeliest.fate, _Fate.RUNS_ON)
    ]
    halting = [candidate for candidate in others if candidate.fate is _Fate.HALTS]
    return handout + (halting or others)


def _is_disputed(word: int) -> bool:
    return word >= 0xD000 or word == 0x0FFF


def _lacks_instruction(flow: Flow) -> bool:
    return any(_is_disputed(placed.value) and not decoded.name for placed, decoded in flow.reached.items())


def _makes_sense(flow: Flow) -> bool:
    """It has words that dialects disagree on, and an assembler's user might have written each of them."""
    disputed = [placed for placed in flow.reached if _is_disputed(placed.value)]
    written = {decoded.written_register for decoded in flow.reached.values()}
    for placed in disputed:
        opcode, decoded = flow.dialect.opcode(placed.value), flow.reached[placed]
        if not opcode or opcode.encode(opcode.values(placed.value)) != placed.value:
            return False
        if decoded.target is not None and decoded.target not in flow.words:
            return False
        pointer = decoded.t if decoded.jumps_through_register else decoded.s
        if decoded.name.endswith("@") and pointer not in written:
            return False
    return bool(disputed)


def _only_stores(flow: Flow, cell: int) -> bool:
    accesses = {decoded.name for decoded in flow.reached.values() if decoded.xy == cell}
    return "store" in accesses and "load" not in accesses
