"""Which dialect a file is in. Files do not say, so each dialect is tried against the signs."""

from collections.abc import Sequence
from typing import NamedTuple

from vmtui.machines.pm0 import dialect_files
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import (
    ARITHMETIC,
    COMPARISONS,
    JUMPS,
    LATER_SPELLINGS,
    UNARY,
    Decoded,
    Written,
)
from vmtui.protocol import Report

_POPS_AND_PUSHES: dict[str | None, tuple[int, int]] = {
    **dict.fromkeys(("lit", "lod", "read"), (0, 1)),
    **dict.fromkeys(("sto", "jpc", "write"), (1, 0)),
    **dict.fromkeys(UNARY, (1, 1)),
    **dict.fromkeys((*ARITHMETIC, *COMPARISONS), (2, 1)),
}


class Misfits(NamedTuple):
    """How badly a dialect fits, strongest sign first. Lower is better."""

    too_long: bool
    unknown_io: int
    no_halt: bool
    stray_jumps: int
    unusual_io: int
    unknown_operations: int
    entries_without_inc: int
    variables_in_links: bool
    unused_first_variable: bool
    unbalanced: int
    tests_without_comparison: int
    spelt_like_a_later_term: bool


class Reading:
    """The file as one dialect reads it."""

    def __init__(self, dialect: Dialect, written: Sequence[Written]) -> None:
        self.dialect = dialect
        self.code = [dialect.decode(instruction) for instruction in written]
        self._spelt_later = any(instruction.mnemonic in LATER_SPELLINGS for instruction in written)
        self.targets = {
            index: dialect.index_at(dialect.jump_address(decoded.m), len(written))
            for index, decoded in enumerate(self.code)
            if decoded.name in JUMPS
        }

    def past_jumps(self, index: int) -> int:
        """Where the work starts: a block begins with a jump over its procedures."""
        seen = set()
        while self.code[index].name == "jmp" and index not in seen:
            seen.add(index)
            target = self.targets[index]
            index = index if target is None else target
        return index

    def misfits(self) -> Misfits:
        code, dialect = self.code, self.dialect
        opr = dialect.opcodes.index("opr") + 1
        offsets = [decoded.m for decoded in code if decoded.name in ("lod", "sto")]
        lowest = min(offsets, default=dialect.record)
        called = {target for index, target in self.targets.items() if code[index].name == "cal"}
        entries = {self.past_jumps(entry) for entry in {0, *called} if entry is not None}
        return Misfits(
            too_long=len(code) > dialect.most_instructions,
            unknown_io=sum(decoded.name is None and decoded.op != opr for decoded in code),
            no_halt=not any(decoded.name == "halt" for decoded in code),
            stray_jumps=list(self.targets.values()).count(None),
            unusual_io=sum(
                decoded.name == "write" and dialect.encode("write") != decoded[1::2] for decoded in code
            ),
            unknown_operations=sum(decoded.name is None and decoded.op == opr for decoded in code),
            entries_without_inc=sum(code[entry].name != "inc" for entry in entries),
            variables_in_links=lowest < dialect.record,
            unused_first_variable=lowest > dialect.record,
            unbalanced=self._unbalanced(entries),
            tests_without_comparison=sum(
                decoded.name == "jpc" and code[index - 1].name not in (*COMPARISONS, "odd", "even")
                for index, decoded in enumerate(code)
            ),
            spelt_like_a_later_term=self._spelt_later and dialect.trace == "listing",
        )

    def _unbalanced(self, entries: set[int]) -> int:
        """Places where operands run short, are left over, or differ between two paths."""
        faults = 0
        heights: dict[int, int] = {}
        pending = [(entry, 0) for entry in sorted(entries)]
        while pending:
            index, height = pending.pop()
            if index in heights or index >= len(self.code):
                faults += heights.get(index, height) != height
                continue
            heights[index] = height
            name = self.code[index].name
            pops, pushes = _POPS_AND_PUSHES.get(name, (0, 0))
            faults += height < pops or (name in ("ret", "halt") and height > 0)
            height = max(height - pops, 0) + pushes
            if name in ("jmp", "jpc") and (target := self.targets[index]) is not None:
                pending.append((target, height))
            if name not in ("jmp", "ret", "halt"):
                pending.append((index + 1, height))
        return faults

    def meaning(self) -> list[object]:
        """Equal for two dialects if they would make the same program of the file."""

        def of(index: int, decoded: Decoded) -> object:
            if decoded.name in ("lod", "sto"):
                return decoded.name, decoded.m < self.dialect.record
            return (
                decoded.name,
                self.targets.get(index),
                decoded.name in (*COMPARISONS, "jpc") and self.dialect.true,
            )

        return [of(index, decoded) for index, decoded in enumerate(self.code)]


def ranked(written: Sequence[Written], preferred: Sequence[str]) -> list[tuple[Misfits, Reading]]:
    """Best first. Ties go to the preferred dialect, then to the handout's, then to the newest."""
    newest_first = dialect_files.names()[::-1]
    names = sorted(newest_first, key=lambda name: (name not in preferred, name != dialect_files.DEFAULT))
    readings = [Reading(dialect_files.built_in(name), written) for name in names]
    return sorted(((reading.misfits(), reading) for reading in readings), key=lambda pair: pair[0])


def guess(written: Sequence[Written], preferred: Sequence[str], report: Report) -> Dialect:
    (best_misfits, best), *others = ranked(written, preferred)
    ends_in_halt = best.code[-1].name == "halt"

    def fits(misfits: Misfits) -> bool:
        """Real programs break the weaker signs, so only I/O and jumps rule a dialect out."""
        return (
            misfits[:2] == best_misfits[:2]
            and misfits.stray_jumps <= best_misfits.stray_jumps
            and not (misfits.no_halt and ends_in_halt)
        )

    rivals = [(misfits, reading) for misfits, reading in others if fits(misfits)]
    agreed = all(reading.meaning() == best.meaning() for _, reading in rivals)
    if best.dialect.name != dialect_files.DEFAULT or not agreed:
        equal = ", ".join(reading.dialect.name for misfits, reading in rivals if misfits == best_misfits)
        worse = ", ".join(reading.dialect.name for misfits, reading in rivals if misfits != best_misfits)
        message = f"the PM/0 dialect was guessed: {best.dialect.name}"
        also = [f"Fitting as well: {equal}."] * bool(equal) + [f"Fitting less well: {worse}."] * bool(worse)
        report.note(message, " ".join([*also, "--dialect decides."]))
    return best.dialect
