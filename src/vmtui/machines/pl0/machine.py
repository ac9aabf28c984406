"""A running PL/0 program."""

from itertools import islice
from typing import TYPE_CHECKING

from vmtui.machines.pl0.tree import Constant, Variable
from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.stack import records
from vmtui.protocol import Refusal, Symbol

if TYPE_CHECKING:
    from vmtui.machines.pl0.program import Pl0Program


class Pl0Machine(Pm0Machine):
    program: "Pl0Program"

    def resolve(self, name: str, frame: int) -> Symbol | None:
        base, address, _ = next(islice(records(self), frame, None))
        block = self.program.block_at(address)
        match block.look_up(name):
            case Constant(value):
                return Symbol(None, value)
            case Variable(level, index):
                dialect, stack = self.program.parameters, self.program.stack
                for _ in range(block.level - level):
                    base = self.cells[self._on_stack(base + stack.step * dialect.static_link, name)]
                cell = self._on_stack(base + stack.step * (dialect.record + index), name)
                return Symbol(cell, depth=self._depth_of(base) if level else 0)
        return None

    def _depth_of(self, base: int) -> int:
        newer = (count for count, record in enumerate(records(self)) if record.base == base)
        return max(0, self.depth - next(newer, self.depth))

    def _on_stack(self, cell: int, name: str) -> int:
        if cell not in self.program.stack:
            raise Refusal(f"`{name}` cannot be found: the way to it leads to cell {cell}, off the stack.")
        return cell
