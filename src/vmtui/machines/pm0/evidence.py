"""The signs of how well a dialect fits a file. In each tuple the strongest is first, and lower is better."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from vmtui.machines.pm0.decoding import Decoding
from vmtui.machines.pm0.opcodes import (
    COMPARISONS,
    LATER_SPELLINGS,
    OPERATIONS,
    POPS_AND_PUSHES,
)
from vmtui.protocol import Program, Reason

_CONDITIONS = (*COMPARISONS, "odd", "even")
_TRIAL_STEPS = 1000
_TRIAL_INPUT = (5, 3, 4, 2, 1, 0)


class Misfits(NamedTuple):
    """What even a broken program seldom gets wrong."""

    too_long: bool
    unknown_opcodes: int
    no_ending: bool


class Flaws(NamedTuple):
    """What a correct compiler never emits."""

    stray_jumps: int
    unknown_operations: int
    main_runs_into_procedure: bool
    entries_without_inc: int
    links_overwritten: bool
    unbalanced: int
    tests_without_comparison: int

    def are_worse_than(self, other: "Flaws") -> bool:
        """In some way worse, and in none better."""
        mine, theirs = self._comparable(), other._comparable()
        return mine != theirs and all(a >= b for a, b in zip(mine, theirs, strict=True))

    def _comparable(self) -> "Flaws":
        """One slip can unbalance any number of places, and what a stray jump hides earns no credit."""
        hides = self.stray_jumps > 0
        return self._replace(
            main_runs_into_procedure=hides or self.main_runs_into_procedure,
            entries_without_inc=hides or self.entries_without_inc > 0,
            unbalanced=hides or self.unbalanced > 0,
        )


class Oddities(NamedTuple):
    """What a correct program may have, but seldom does."""

    unreachable: int
    unusual_io: int
    unused_first_variable: bool
    conditions_used_as_numbers: int
    spelt_like_a_later_term: bool


class Trial(NamedTuple):
    """How a short run goes. A correct compiler may be given a program that does any of these."""

    faults: bool = False
    loops_not_entered: int = 0
    unfinished: bool = False


def agrees_with_mnemonics(decoding: Decoding) -> bool:
    """A listing's `MUL 0 3` says that operation 3 is `mul`."""
    return all(
        decoded.name is not None and decoded.m == written.m
        for written, decoded in zip(decoding.written, decoding.code, strict=True)
        if written.op in OPERATIONS
    )


def misfits(decoding: Decoding) -> Misfits:
    code, dialect = decoding.code, decoding.dialect
    return Misfits(
        too_long=len(code) > dialect.most_instructions,
        unknown_opcodes=sum(decoded.name is None and decoded.op != dialect.opr for decoded in code),
        no_ending=code[-1].name not in ("halt", "ret", "jmp"),
    )


def flaws(decoding: Decoding) -> Flaws:
    code, dialect = decoding.code, decoding.dialect
    procedures = {decoding.past_jumps(target) for target in decoding.called}
    entries = {decoding.past_jumps(0), *procedures}
    has_records = any(decoded.name in ("lod", "sto", "cal", "inc") for decoded in code)
    sizes = [code[entry].m for entry in procedures if code[entry].name == "inc"]
    return Flaws(
        stray_jumps=list(decoding.targets.values()).count(None),
        unknown_operations=sum(decoded.name is None and decoded.op == dialect.opr for decoded in code),
        main_runs_into_procedure=bool(decoding.body(0) & (procedures - {decoding.past_jumps(0)})),
        entries_without_inc=sum(code[entry].name != "inc" for entry in entries) if has_records else 0,
        links_overwritten=min([lowest_offset(decoding), *sizes]) < dialect.record,
        unbalanced=0 if dialect.registers else _unbalanced(decoding, entries),
        tests_without_comparison=sum(
            second.name == "jpc" and first.name not in _CONDITIONS for first, second in pairwise(code)
        ),
    )


def oddities(decoding: Decoding) -> Oddities:
    code, dialect = decoding.code, decoding.dialect
    spelt_later = any(instruction.mnemonic in LATER_SPELLINGS for instruction in decoding.written)
    return Oddities(
        unreachable=len(code) - len(decoding.body(0, *decoding.called)),
        unusual_io=sum(
            decoded.name == "write" and dialect.encode("write") != (decoded.op, decoded.m) for decoded in code
        ),
        unused_first_variable=lowest_offset(decoding) > dialect.record,
        conditions_used_as_numbers=sum(
            first.name in _CONDITIONS and second.name != "jpc" for first, second in pairwise(code)
        ),
        spelt_like_a_later_term=spelt_later and dialect.trace == "listing",
    )


def lowest_offset(decoding: Decoding) -> int:
    offsets = (decoded.m for decoded in decoding.code if decoded.name in ("lod", "sto"))
    return min(offsets, default=decoding.dialect.record)


def _unbalanced(decoding: Decoding, entries: set[int]) -> int:
    """Places where operands run short, are left over, or differ between two paths."""
    faults = 0
    heights: dict[int, int] = {}
    pending = [(entry, 0) for entry in sorted(entries)]
    while pending:
        index, height = pending.pop()
        if index in heights:
            faults += heights[index] != height
            continue
        heights[index] = height
        name = decoding.code[index].name
        pops, pushes = POPS_AND_PUSHES.get(name, (0, 0))
        faults += height < pops or (name in ("ret", "halt", "inc") and height > 0)
        height = max(height - pops, 0) + pushes
        pending += [(successor, height) for successor in decoding.successors(index)]
    return faults


def trial(decoding: Decoding, program: Program) -> Trial:
    machine = program.start(list(_TRIAL_INPUT * _TRIAL_STEPS))
    executed: Counter[int] = Counter()
    stop = machine.run_to(_TRIAL_STEPS, counts=executed)
    if not stop:
        return Trial(unfinished=True)
    if stop.reason is Reason.FAULT:
        return Trial(faults=True)
    # A loop ends in a jump back, and recursion is a call back.
    loops = [index for index, target in decoding.targets.items() if target is not None and target <= index]
    return Trial(loops_not_entered=sum(not executed[decoding.dialect.address_of(index)] for index in loops))
