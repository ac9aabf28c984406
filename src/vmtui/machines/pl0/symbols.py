"""The names of a PL/0 program, for the code that it was compiled to."""

from collections.abc import Mapping

from vmtui.machines.pl0 import tree
from vmtui.machines.pl0.generation import Generator
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.symbols import Symbols, Variable


class Pl0Symbols(Symbols):
    def __init__(self, generator: Generator, dialect: Dialect) -> None:
        self._generator = generator
        self._dialect = dialect
        self._visible = {block: self._meanings(block) for block in generator.entries}

    def procedure_at(self, address: int) -> str:
        return self._block_at(address).name

    def variables(self, address: int) -> Mapping[int, str]:
        block = self._block_at(address)
        spare = ["(for mod)"] * self._generator.temporaries.get(block, 0)
        return dict(enumerate([*block.variables, *spare], self._dialect.record))

    def visible(self, address: int) -> Mapping[str, Variable | int]:
        return self._visible[self._block_at(address)]

    def _block_at(self, address: int) -> tree.Block:
        owners = self._generator.owners
        return owners[self._dialect.index_at(address, len(owners)) or 0]

    def _meanings(self, block: tree.Block) -> dict[str, Variable | int]:
        meanings: dict[str, Variable | int] = {}
        for name, meaning in block.visible().items():
            match meaning:
                case tree.Constant(value):
                    meanings[name] = value
                case tree.Variable(level, index):
                    meanings[name] = Variable(block.level - level, self._dialect.record + index, level == 0)
        return meanings
