"""Finding a breakpoint's place again after the file has been edited."""

from typing import NamedTuple

from vmtui.protocol import Program
from vmtui.protocol.text import quoted

_CONTEXT = 6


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
            self._addresses.setdefault(instruction.line or 0, []).append(instruction.address)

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
        return Anchor(address, label or "", line, text, instruction.text, nth, unique, *self._context(line))

    def find(self, anchor: Anchor) -> int | None:
        program = self._program
        labelled = program.labels.get(anchor.label)
        if labelled is None or not program.can_execute(labelled):
            return self._find_text(anchor)
        # A compiler's `#12` is a serial number, which the next compilation may give to other code.
        instruction = program.instruction_at(labelled)
        if anchor.label.lstrip("#").isdigit() and instruction and instruction.text != anchor.instruction:
            return labelled if (found := self._find_text(anchor)) is None else found
        return labelled

    def _find_text(self, anchor: Anchor) -> int | None:
        if not anchor.line:
            return anchor.address if not anchor.label and self._program.can_execute(anchor.address) else None
        lines = [line for line, addresses in self._addresses.items() if line and anchor.nth < len(addresses)]
        same = [line for line in lines if self._texts[line - 1] == anchor.text]
        if anchor.unique and len(same) == 1:
            return self._addresses[same[0]][anchor.nth]
        # A twin line counts only among the old neighbours; a line whose comment changed, only between them.
        fits = [line for line in same if any(self._agreement(anchor, line))] or [
            line
            for line in lines
            if self._has_instruction(anchor, line) and all(self._agreement(anchor, line))
        ]
        best = max(
            fits, key=lambda line: (sum(self._agreement(anchor, line)), -abs(line - anchor.line)), default=0
        )
        return self._addresses[best][anchor.nth] if best else None

    def _has_instruction(self, anchor: Anchor, line: int) -> bool:
        instruction = self._program.instruction_at(self._addresses[line][anchor.nth])
        return self._program.line_starts is None and bool(
            instruction and instruction.text == anchor.instruction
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
            pairs = list(zip(old, new, strict=False))
            counts.append(next((count for count, (a, b) in enumerate(pairs) if a != b), len(pairs)))
        return counts
