"""A file's instructions as one dialect reads them, and where control can go among them."""

from collections.abc import Sequence

from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import COMPARISONS, JUMPS, Decoded, Written


class Decoding:
    """Instructions are known here by their index, which is the same in every dialect."""

    def __init__(self, dialect: Dialect, written: Sequence[Written]) -> None:
        self.dialect = dialect
        self.written = written
        self.code = [dialect.decode(instruction) for instruction in written]
        self.targets = {
            index: dialect.index_at(dialect.jump_address(decoded.m), len(written))
            for index, decoded in enumerate(self.code)
            if decoded.name in JUMPS
        }
        self.called = {
            target
            for index, target in self.targets.items()
            if target is not None and self.code[index].name == "cal"
        }

    def past_jumps(self, index: int) -> int:
        """Where the work starts: a block begins with a jump over its procedures."""
        seen = set()
        while self.code[index].name == "jmp" and index not in seen:
            seen.add(index)
            target = self.targets[index]
            index = index if target is None else target
        return index

    def successors(self, index: int) -> list[int]:
        """Within one procedure: a call is followed by the next instruction."""
        name = self.code[index].name
        found = []
        if name in ("jmp", "jpc") and (target := self.targets[index]) is not None:
            found.append(target)
        if name not in ("jmp", "ret", "halt") and index + 1 < len(self.code):
            found.append(index + 1)
        return found

    def body(self, *entries: int) -> set[int]:
        """All that can be reached from the entries without following a call."""
        reached: set[int] = set()
        pending = list(entries)
        while pending:
            if (index := pending.pop()) not in reached:
                reached.add(index)
                pending += self.successors(index)
        return reached

    def meanings(self) -> list[str]:
        """Equal for two dialects if they make the same program of the file."""
        return [self._meaning(index, decoded) for index, decoded in enumerate(self.code)]

    def _meaning(self, index: int, decoded: Decoded) -> str:
        dialect, name, m = self.dialect, decoded.name, decoded.m
        match name:
            case None:
                return "no instruction"
            case "jmp":
                return f"a jump to {self._destination(index)}"
            case "cal":
                return f"a call to {self._destination(index)}"
            case "jpc" if self._tests_comparison(index):
                return f"`jpc`, which jumps on false to {self._destination(index)}"
            case "jpc":
                return f"`jpc`, which jumps on {dialect.jump_on} to {self._destination(index)}"
            case "lod" | "sto" if 0 <= m < dialect.record:
                return f"`{name}` of the {dialect.links[m]}"
            case "lod" | "sto":
                return f"`{name}` of a variable"
            case "inc" if self.called and m < dialect.record:
                return f"`inc`, too small for a record of {dialect.record}"
            case "neg" if dialect.registers:
                return f"`neg` of R{dialect.sources(decoded)[0]}"
            case str() if name in COMPARISONS and not dialect.true and not self._tests_comparison(index + 1):
                return f"`{name}`, with 0 for true"
            case _:
                return f"`{name}`"

    def _tests_comparison(self, index: int) -> bool:
        """If so, it makes no difference which number stands for true."""
        names = [decoded.name for decoded in self.code[max(0, index - 1) : index + 1]]
        return names[1:] == ["jpc"] and names[0] in COMPARISONS and index not in self.targets.values()

    def _destination(self, index: int) -> str:
        if (target := self.targets[index]) is None:
            return "no instruction"
        line = self.written[target].line
        neighbours = self.written[max(0, target - 1) : target + 2]
        shares_line = sum(each.line == line for each in neighbours) > 1
        return f"instruction {target + 1}" if shares_line else f"line {line}"
