"""Which dialect a compiler's code is meant to be in, when a slip may make it look like another's."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from vmtui.machines.pl0.checking.expression_slips import named
from vmtui.machines.pl0.checking.lockstep import Input, Lockstep
from vmtui.machines.pl0.checking.repairs import recounted, with_operands
from vmtui.machines.pl0.checking.scene import Scene
from vmtui.machines.pl0.tree import Block
from vmtui.machines.pm0.opcodes import JUMPS
from vmtui.machines.pm0.program import Pm0Program

_HEAD_START = 2
"""Almost any dialect agrees for this many actions by luck."""
_REPAIRED_ACTIONS = 100
_MOST_JUMPS_TRIED = 3


class Fit(NamedTuple):
    lockstep: Lockstep
    is_poor: bool = False
    """The code's own evidence is against this dialect."""
    as_good: Sequence[Lockstep] = ()


def best_fit(main: Block, programs: Sequence[Pm0Program], given: Input) -> Fit:
    """The first program is the one that the evidence favours. Ties go to the earlier."""
    tried = []
    for program in programs:
        tried.append(lockstep := Lockstep(main, program, given))
        if not lockstep.difference or len(programs) == 1:
            return Fit(lockstep)
    plausible = {programs[0].dialect, *(each.reading.dialect for each in programs[0].alternatives)}
    merits = {each: each.agreed + _HEAD_START * (each.program.dialect in plausible) for each in tried}
    if max(merits.values()) < _REPAIRED_ACTIONS:
        mended = [each for each in tried if _agrees_once_recounted(each, given)]
        if mended:
            return Fit(mended[0], as_good=mended[1:])
    best, *others = (each for each in tried if merits[each] == max(merits.values()))
    return Fit(best, best.program.dialect not in plausible, others)


def _agrees_once_recounted(lockstep: Lockstep, given: Input) -> bool:
    repairs = (with_operands(lockstep.program, operands) for operands in _recountings(lockstep))
    return any(not Lockstep(lockstep.main, each, given, _REPAIRED_ACTIONS).difference for each in repairs)


def _recountings(lockstep: Lockstep) -> Iterator[dict[int, int]]:
    """Every jump as an instruction's index, and then each of those that led to the difference, alone."""
    assert lockstep.difference
    decoding, addresses = lockstep.program.decoding, lockstep.program.code.addresses
    dialect, code = decoding.dialect, decoding.code
    if not dialect.code_in_memory:
        return
    if all(0 <= code[index].m < len(code) for index in decoding.targets):
        yield {index: dialect.jump_operand(code[index].m) for index in decoding.targets}
    path = Scene(lockstep, lockstep.difference).path
    taken = list(dict.fromkeys(addresses.index(each.address) for each in named(path, *JUMPS)))
    for index in taken[-_MOST_JUMPS_TRIED:]:
        for m in recounted(dialect, code[index].m):
            if dialect.index_at(dialect.jump_address(m), len(code)) is not None:
                yield {index: m}
