"""Where the checked code keeps each variable and procedure. It is free to choose, so this is learnt."""

from collections.abc import Iterator
from itertools import takewhile

from vmtui.machines.pl0.checking.reference import Activation, Slot
from vmtui.machines.pl0.tree import Block, Call, If, Statement, While
from vmtui.machines.pm0.decoding import Decoding
from vmtui.machines.pm0.opcodes import IO, JUMPS


class Placement:
    def __init__(self, main: Block, decoding: Decoding) -> None:
        self._decoding = decoding
        self._record = decoding.dialect.record
        self._direction = decoding.dialect.direction
        self._offsets: dict[Block, dict[int, int]] = {block: {} for block in _in_code_order(main)}
        self._scratch: dict[Block, set[int]] = {block: set() for block in self._offsets}
        self.entries = {main: decoding.past_jumps(0)}
        """By index, for each procedure that has been called."""
        incs = [index for index, decoded in enumerate(decoding.code) if decoded.name == "inc"]
        is_usual = len(incs) == len(self._offsets) and incs[-1] == self.entries[main]
        self.usual_entries = dict(zip(self._offsets, incs, strict=True)) if is_usual else {}

    def offset(self, slot: Slot) -> int:
        """The usual one, until the code has shown its own."""
        return self._offsets[slot.owner.block].get(slot.position, self.usual_offset(slot))

    def usual_offset(self, slot: Slot) -> int:
        return self._record + slot.position

    def cell(self, slot: Slot) -> int:
        return slot.owner.base + self._direction * self.offset(slot)

    def usual_cell(self, slot: Slot) -> int:
        return slot.owner.base + self._direction * self.usual_offset(slot)

    def offset_in(self, activation: Activation, cell: int) -> int:
        return (cell - activation.base) * self._direction

    def is_placed(self, slot: Slot) -> bool:
        return slot.position in self._offsets[slot.owner.block]

    def can_be(self, slot: Slot, cell: int) -> bool:
        if self.is_placed(slot):
            return cell == self.cell(slot)
        block, offset = slot.owner.block, self.offset_in(slot.owner, cell)
        has_room = offset == self.usual_offset(slot) or self._record <= offset < self.size(block)
        return has_room and offset not in self._offsets[block].values()

    def place(self, slot: Slot, cell: int) -> None:
        self._offsets[slot.owner.block][slot.position] = self.offset_in(slot.owner, cell)

    def size(self, block: Block) -> int:
        """Of its record, by its `inc`."""
        first = self._decoding.code[self.entries[block]]
        return first.m if first.name == "inc" else 0

    def size_needed(self, block: Block) -> int:
        return self._record + len(block.variables)

    def slot_at(self, cell: int, newest: Activation, other_than: Slot | None = None) -> Slot | None:
        for activation in newest.call_stack():
            slots = [Slot(activation, position) for position in range(len(activation.block.variables))]
            if found := [slot for slot in slots if self.cell(slot) == cell and slot != other_than]:
                return max(found, key=self.is_placed)
        return None

    def take_as_scratch(self, cell: int, newest: Activation) -> bool:
        """Whether this can be a spare cell that holds part of an expression, as `mod` may need."""
        for activation in newest.call_stack():
            block, offset = activation.block, self.offset_in(activation, cell)
            if self._record <= offset < self.size(block) and offset not in self._offsets[block].values():
                if len(self._scratch[block] | {offset}) > self.size(block) - self.size_needed(block):
                    return False
                self._scratch[block].add(offset)
                return True
        return False

    def goes_on_to_usual_cell(self, slot: Slot, index: int) -> bool:
        """Whether the store at this index only feeds one to the variable's usual offset."""
        code = self._decoding.code
        rest = list(takewhile(lambda decoded: decoded.name not in (*JUMPS, *IO, "ret"), code[index + 1 :]))
        stores = [
            at for at, each in enumerate(rest) if each.name == "sto" and each.m == self.usual_offset(slot)
        ]
        return bool(stores) and any(
            each.name == "lod" and each.m == code[index].m for each in rest[: stores[0]]
        )

    def can_start(self, block: Block, entry: int) -> bool:
        return self.entries[block] == entry if block in self.entries else entry not in self.entries.values()

    def is_odd_start(self, block: Block, entry: int) -> bool:
        """Not the usual place, nor called from as many places as the procedure is."""
        decoding = self._decoding
        calls = [at for at, each in enumerate(decoding.code) if each.name == "cal"]
        arrivals = sum(self.entry_called_at(index) == entry for index in calls)
        statements = sum(_calls(caller.body, block) for caller in self._offsets)
        return self.usual_entries.get(block, entry) != entry and arrivals != statements

    def entry_called_at(self, index: int) -> int | None:
        target = self._decoding.targets[index]
        return None if target is None else self._decoding.past_jumps(target)

    def procedure_at(self, entry: int, other_than: Block | None) -> Block | None:
        known = (*self.entries.items(), *self.usual_entries.items())
        return next((block for block, index in known if index == entry and block is not other_than), None)


def _in_code_order(block: Block) -> Iterator[Block]:
    for procedure in block.procedures:
        yield from _in_code_order(procedure)
    yield block


def _calls(statements: list[Statement], procedure: Block) -> int:
    count = 0
    for statement in statements:
        match statement:
            case Call(_, callee):
                count += callee is procedure
            case If(_, _, then, otherwise):
                count += _calls([*then, *otherwise], procedure)
            case While(_, _, body):
                count += _calls(body, procedure)
    return count
