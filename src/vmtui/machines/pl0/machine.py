"""A running PL/0 program."""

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
        chain = records(self)
        base, address, _ = chain[frame]
        block = self.program.block_at(address)
        match block.look_up(name):
            case Constant(value):
                return Symbol(None, value)
            case Variable(level, index):
                dialect, stack = self.program.parameters, self.program.stack
                for _ in range(block.level - level):
                    base = self.cells[self._on_stack(base + stack.step * dialect.static_link, name)]
                newer = next((count for count, record in enumerate(chain) if record.base == base), len(chain))
                cell = self._on_stack(base + stack.step * (dialect.record + index), name)
                return Symbol(cell, depth=max(0, self.depth - newer) if level else 0)
        return None

    def _on_stack(self, cell: int, name: str) -> int:
        if cell not in self.program.stack:
            raise Refusal(f"`{name}` cannot be found: the way to it leads to cell {cell}, off the stack.")
        return cell
