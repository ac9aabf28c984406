"""What is known of each activation record, from the instructions that made it."""

from dataclasses import dataclass

from vmtui.machines.pm0.code import Code

BP, SP = 0, 1


@dataclass(slots=True)
class Record:
    base: int
    address: int
    """Some instruction of its procedure, by which to ask for names."""
    nesting: int
    parent: int | None = None
    """The base that its static link leads to. None for main, and after a call with too deep an L."""
    call: int | None = None
    size: int = 0
    """Its links and variables, as the `inc` at the start of its procedure has them."""
    room: int = 0
    """At least its size: code by hand may go on to make more cells for its own ends."""
    height_at_call: int = 0
    """When it last made one."""
    inc: int | None = None
    is_opening: bool = True
    """Nothing but `jmp` and `inc` has run in it yet."""
    rival_call: int | None = None
    """An earlier call of the same procedure, which gave it another nesting."""

    @property
    def is_main(self) -> bool:
        return self.call is None


class Records:
    """They are kept by base, so a program that has spoiled its links simply finds none."""

    def __init__(self, code: Code) -> None:
        self._direction = code.stack.step
        self.by_base: dict[int | None, Record] = {code.stack[0]: Record(code.stack[0], code.addresses[0], 0)}

    def cell(self, record: Record, offset: int) -> int:
        return record.base + self._direction * offset

    def chain(self, record: Record) -> list[Record]:
        """The record and those that its static links lead to, as far as they are known."""
        chain = [record]
        for _ in range(record.nesting):
            parent = chain[-1].parent
            if parent not in self.by_base:
                break
            chain.append(self.by_base[parent])
        return chain
