"""Finding a breakpoint's place again after the file has been edited."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from vmtui.debugger.breakpoints.alignment import fingerprint, hunk_of, likeness, without_serials
from vmtui.protocol import Program
from vmtui.protocol.text import quoted

_CONTEXT = 6
_SERIAL = re.compile(r"#[A-Za-z]*\d\w*")
_MOST_COMPARED = 200
_LIKE_ENOUGH = 0.5


class Anchor(NamedTuple):
    """What a breakpoint remembers of its place, since addresses and line numbers do not survive edits."""

    address: int
    label: str
    line: int
    """0 if the address has no line."""
    text: str
    instruction: str
    nth: int
    """Which of the line's instructions."""
    unique: bool
    """No other line had the same text."""
    above: tuple[str, ...]
    below: tuple[str, ...]
    """The lines around it, nearest first."""
    fingerprint: str = ""
    """Its line's, in the outline of the text that it was made from."""

    def __str__(self) -> str:
        return self.label or (
            f"line {self.line}, {quoted(self.text)}" if self.line else f"address {self.address}"
        )


class LineIndex:
    """A program's lines, indexed for making anchors and for finding them again."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._texts = [" ".join(line.split()) for line in program.source.lines]
        self._addresses: dict[int, list[int]] = {}
        for instruction in program.instructions:
            if instruction.line:
                self._addresses.setdefault(instruction.line, []).append(instruction.address)

    @cached_property
    def outline(self) -> list[str]:
        """A fingerprint of each line, by which a later version of the file is aligned with this one."""
        texts = list(map(without_serials, self._texts))
        if self._program.numeric:  # Its jumps, and any line numbers, are serial numbers too.
            for line, addresses in self._addresses.items():
                texts[line - 1] = " ".join(map(self._without_target, addresses))
        return list(map(fingerprint, texts))

    @cached_property
    def outline_text(self) -> str:
        return " ".join(self.outline)

    def _without_target(self, address: int) -> str:
        instruction = self._program.instruction_at(address)
        assert instruction
        return instruction.text if instruction.target is None else instruction.text.rpartition(" ")[0]

    def anchor(self, address: int, label: str | None) -> Anchor:
        instruction = self._program.instruction_at(address)
        if not instruction or not instruction.line:
            return Anchor(address, label or "", 0, "", "", 0, False, (), ())
        line, text = instruction.line, self._texts[instruction.line - 1]
        written_label = self._program.label_at(address)
        if not label and written_label and text.partition(":")[0].strip() == written_label:
            label = written_label
        if self._program.numeric and label and label[-1].isdigit():
            label = None  # It was made up from the address, so it says nothing of the code.
        nth, unique = self._addresses[line].index(address), self._texts.count(text) == 1
        above, below = self._context(line)
        place = address, label or "", line, text, instruction.text, nth
        return Anchor(*place, unique, above, below, self.outline[line - 1])

    def find(self, anchor: Anchor, old_outline: Sequence[str]) -> int | None:
        program = self._program
        labelled = program.labels.get(anchor.label)
        if labelled is not None and not program.can_execute(labelled):
            labelled = None
        is_serial = _SERIAL.fullmatch(anchor.label) and not program.is_compiled
        if labelled is not None and not is_serial:
            return labelled
        if not anchor.line:
            return anchor.address if not anchor.label and program.can_execute(anchor.address) else labelled
        if anchor.fingerprint in old_outline[anchor.line - 1 : anchor.line]:
            line = self._aligned(anchor, old_outline)
        else:  # The anchor is from an older text than the outline, or there is none.
            line = self._by_text(anchor)
        if not line:
            return labelled
        addresses = self._addresses[line]
        if anchor.nth < len(addresses) and not self._is_changed(anchor, line):
            return addresses[anchor.nth]
        starts = program.line_starts
        return next((each for each in addresses if starts and each in starts), addresses[0])

    def _is_changed(self, anchor: Anchor, line: int) -> bool:
        return not self._program.numeric and without_serials(self._texts[line - 1]) != without_serials(
            anchor.text
        )

    def _aligned(self, anchor: Anchor, old_outline: Sequence[str]) -> int | None:
        hunk = hunk_of(anchor.line - 1, old_outline, self.outline)
        in_place = anchor.line + hunk.new.start - hunk.old.start
        if hunk.is_same and in_place in self._addresses:
            return in_place
        if old_outline.count(anchor.fingerprint) == 1 == self.outline.count(anchor.fingerprint):
            moved = self.outline.index(anchor.fingerprint) + 1
            return moved if moved in self._addresses else None
        # The line was mended: take the likest of those that stand in its place.
        nearest = sorted((index + 1 for index in hunk.new), key=lambda line: abs(line - in_place))
        lines = [line for line in nearest if line in self._addresses][:_MOST_COMPARED]
        scores = {line: likeness(anchor.text, self._texts[line - 1]) for line in lines}
        if len(hunk.old) == len(hunk.new) and in_place in scores:
            scores[in_place] += _LIKE_ENOUGH
        best = max(scores, key=scores.__getitem__, default=None)
        return best if best and scores[best] >= _LIKE_ENOUGH else None

    def _by_text(self, anchor: Anchor) -> int | None:
        same = [line for line in self._addresses if self._texts[line - 1] == anchor.text]
        if anchor.unique and len(same) == 1 and not _SERIAL.search(anchor.text):
            return same[0]
        # A twin line counts only among the old neighbours; a line that has changed, only between them.
        wanted = without_serials(anchor.text)
        twins = [line for line in self._addresses if without_serials(self._texts[line - 1]) == wanted]
        fits = [line for line in twins if any(self._agreement(anchor, line))]
        if not fits and anchor.unique and len(same) == 1:
            return same[0]
        fits = fits or [line for line in self._addresses if all(self._agreement(anchor, line))]
        return max(
            fits,
            key=lambda line: (sum(self._agreement(anchor, line)), -abs(line - anchor.line)),
            default=None,
        )

    def _context(self, line: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
        def nearest(indexes: range) -> tuple[str, ...]:
            texts = [self._texts[index] for index in indexes[: 4 * _CONTEXT] if self._texts[index]]
            return (*texts, "")[:_CONTEXT]  # The empty text stands for the edge of the file.

        return nearest(range(line - 2, -1, -1)), nearest(range(line, len(self._texts)))

    def _agreement(self, anchor: Anchor, line: int) -> list[int]:
        """How many lines above, and how many below, are still the same."""
        counts = []
        for old, new in zip((anchor.above, anchor.below), self._context(line), strict=True):
            pairs = list(zip(map(without_serials, old), map(without_serials, new), strict=False))
            counts.append(next((count for count, (a, b) in enumerate(pairs) if a != b), len(pairs)))
        return counts
