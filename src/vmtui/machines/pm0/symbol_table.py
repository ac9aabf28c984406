"""The names in a compiler's symbol table, as far as they fit its code."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from vmtui.machines.pm0.decoding import Decoding
from vmtui.machines.pm0.printout import CONSTANT, PROCEDURE, Entry
from vmtui.machines.pm0.symbols import Symbols, Variable


class _Block:
    def __init__(self, name: str, address: int, parent: "_Block | None") -> None:
        self.name = name
        self.address = address
        """As the table has it."""
        self.parent = parent
        self.level: int = parent.level + 1 if parent else 0
        self.constants: dict[str, int] = {}
        self.offsets: dict[str, int] = {}


class TableSymbols(Symbols):
    def __init__(self, table: Sequence[Entry], decoding: Decoding) -> None:
        self._decoding = decoding
        main, *procedures = _blocks(table)
        self._entries = {main: decoding.past_jumps(0), **self._find_entries(procedures)}
        self._owners: dict[int, _Block] = {0: main}
        for block, entry in self._entries.items():
            self._drop_misfits(block, entry)
            self._owners.update(dict.fromkeys(decoding.body(entry, *self._arrivals(entry)), block))

    def labels(self) -> Mapping[str, int]:
        """A name goes where calls arrive. One that two procedures share is no label."""
        decoding = self._decoding
        uses = Counter(block.name for block in self._entries)
        labels = {}
        for block, entry in self._entries.items():
            arrivals = self._arrivals(entry)
            if block.parent and uses[block.name] == 1:
                labels[block.name] = decoding.dialect.address_of(arrivals[0] if len(arrivals) == 1 else entry)
        return labels

    def procedure_at(self, address: int) -> str | None:
        block = self._block_at(address)
        return block.name if block else None

    def variables(self, address: int) -> Mapping[int, str]:
        block = self._block_at(address)
        return {offset: name for name, offset in block.offsets.items()} if block else {}

    def visible(self, address: int) -> Mapping[str, Variable | int]:
        meanings: dict[str, Variable | int] = {}
        block, levels_up = self._block_at(address), 0
        while block:
            own: dict[str, Variable | int] = dict(block.constants)
            for name, offset in block.offsets.items():
                own[name] = Variable(levels_up, offset, is_global=not block.parent)
            meanings = own | meanings
            block, levels_up = block.parent, levels_up + 1
        return meanings

    def _arrivals(self, entry: int) -> list[int]:
        """The targets of the calls that lead to it."""
        return [target for target in self._decoding.called if self._decoding.past_jumps(target) == entry]

    def _block_at(self, address: int) -> _Block | None:
        index = self._decoding.dialect.index_at(address, len(self._decoding.code))
        return None if index is None else self._owners.get(index)

    def _find_entries(self, procedures: list[_Block]) -> dict[_Block, int]:
        """Compilers record a call's M, an index, or three times that. One way must fit every procedure."""
        decoding, dialect, count = self._decoding, self._decoding.dialect, len(self._decoding.code)
        ways: list[Callable[[int], int | None]] = [
            lambda address: dialect.index_at(dialect.jump_address(address), count),
            lambda address: address,
            lambda address: None if address % 3 else address // 3,
        ]
        starts = {index for index, decoded in enumerate(decoding.code) if decoded.name == "inc"}
        starts.discard(decoding.past_jumps(0))
        for index_of in ways:
            entries = {}
            for block in procedures:
                index = index_of(block.address)
                if index is not None and 0 <= index < count:
                    entries[block] = decoding.past_jumps(index)
            if len(starts.intersection(entries.values())) == len(procedures):
                return entries
        return {}

    def _drop_misfits(self, block: _Block, entry: int) -> None:
        """A variable must lie in the room that its block's `inc` makes, in a cell of its own."""
        inc = self._decoding.code[entry]
        room = range(self._decoding.dialect.record, inc.m if inc.name == "inc" else 0)
        uses = Counter(block.offsets.values())
        block.offsets = {name: at for name, at in block.offsets.items() if at in room and uses[at] == 1}


def _blocks(table: Sequence[Entry]) -> list[_Block]:
    """Main and then the procedures. Rows are in the order of declaration, so levels give the nesting."""
    blocks = [_Block("main", 0, None)]
    rows = [entry for entry in table if (entry.kind, entry.name) != (PROCEDURE, "main")]
    outermost = min((entry.level for entry in rows if entry.kind == PROCEDURE), default=0)
    for entry in rows:
        # Some compilers give a procedure the level of its body.
        level = entry.level - outermost if entry.kind == PROCEDURE else entry.level
        owner = blocks[-1]
        while owner.parent and owner.level > level:
            owner = owner.parent
        if owner.level != level:
            continue
        if entry.kind == PROCEDURE:
            blocks.append(_Block(entry.name, entry.address, owner))
        elif entry.kind == CONSTANT:
            owner.constants[entry.name] = entry.value
        else:
            owner.offsets[entry.name] = entry.address
    return blocks
