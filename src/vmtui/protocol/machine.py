"""A running machine."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from vmtui.protocol.dataflow import Dataflow
from vmtui.protocol.findings import Inspection
from vmtui.protocol.layout import PC, Frame, Place, Region
from vmtui.protocol.observers import WriteObserver
from vmtui.protocol.stops import Stop
from vmtui.protocol.tapes import Tapes

if TYPE_CHECKING:
    from vmtui.protocol.program import Instruction, Program


class ConditionalTrap(NamedTuple):
    """A trap at an address that springs only if a place holds a value. It is cheap enough for a hot loop."""

    address: int
    place: Place
    value: int

    def holds(self, machine: "Machine") -> bool:
        return machine.pc == self.address and machine.read(self.place) == self.value


class Traps(NamedTuple):
    """What ends a run early."""

    addresses: frozenset[int] = frozenset()
    """Stop on arriving at one of these. The run's first instruction is always executed."""
    reads: frozenset[Place] = frozenset()
    """Stop after an instruction that reads one of these."""
    depths: frozenset[int] = frozenset()
    """Stop after a call from one of these depths, or a return to it."""
    conditional: ConditionalTrap | None = None
    changes: frozenset[Place] = frozenset()
    """Stop after an instruction that gives one of these a different value."""
    tests: Mapping[int, Callable[["Machine"], object]] = MappingProxyType({})
    """Stop on arriving at one of these addresses if its test passes. A test changes nothing."""

    def merged(self, other: "Traps") -> "Traps":
        return Traps(
            self.addresses | other.addresses,
            self.reads | other.reads,
            self.depths | other.depths,
            self.conditional or other.conditional,
            self.changes | other.changes,
            {**self.tests, **other.tests},
        )


NO_TRAPS = Traps()


class Touch(NamedTuple):
    """One access to a trapped place."""

    place: Place
    old: int
    new: int | None = None
    """None for a read."""


class Effects(NamedTuple):
    """What the next instruction would do."""

    reads: Sequence[Place]
    writes: Mapping[Place, int]
    next_address: int | None
    """None if it would not complete; `stop` then says why."""
    stop: Stop | None = None


class Symbol(NamedTuple):
    """What a name in the program's source stands for: a cell, or else a constant."""

    cell: int | None
    constant: int = 0
    depth: int = 0
    """The call depth of the frame that owns the cell."""


class Snapshot(NamedTuple):
    steps: int
    size: int
    """Roughly, in bytes."""
    state: object
    """Whatever the machine needs to restore itself."""


class Machine(ABC):
    program: "Program"
    tapes: Tapes
    pc: int
    previous_pc: int | None
    """The instruction that was executed last."""
    steps: int
    """Instructions completed. One that faults or waits for input changes nothing and is not counted."""
    halt: Stop | None
    """Set once the program has halted."""
    touches: Sequence[Touch] = ()
    """The trapped accesses that ended the last run."""
    visited: int = 0
    """A bit for each address that the last run executed."""

    @abstractmethod
    def run(
        self,
        limit: int,
        traps: Traps = NO_TRAPS,
        counts: Counter[int] | None = None,
        observer: WriteObserver | None = None,
    ) -> Stop | None:
        """Execute up to `limit` instructions, counting them by address in `counts`.

        Returns None if it could go on, which may be short of the limit.
        Otherwise it returns a halt, a fault or the need for input.
        """

    def run_to(
        self, step: int, counts: Counter[int] | None = None, observer: WriteObserver | None = None
    ) -> Stop | None:
        """All at once, so only for a run that is known to be short. Returns None if it gets there."""
        while self.steps < step:
            if stop := self.run(step - self.steps, counts=counts, observer=observer):
                return stop
        return None

    @abstractmethod
    def save(self) -> Snapshot: ...

    @abstractmethod
    def restore(self, snapshot: Snapshot) -> None:
        """Take on a state saved by any machine of the same program."""

    @abstractmethod
    def differences(self, snapshot: Snapshot) -> Iterator[tuple[Place, int]]:
        """Each register (but PC) and cell that has changed since the snapshot, with the value that it had."""

    @abstractmethod
    def read(self, place: Place) -> int: ...

    @abstractmethod
    def write(self, place: Place, value: int) -> None:
        """Raises `Refusal` if the place cannot take the value."""

    @property
    @abstractmethod
    def memory(self) -> Sequence[int]:
        """Every cell, not to be changed. A slice is a copy."""

    @abstractmethod
    def used_cells(self) -> list[int]:
        """The addresses of the cells that are not zero, in order."""

    @property
    @abstractmethod
    def depth(self) -> int:
        """How many calls are pending."""

    def following(self, address: int) -> int:
        """Where the instruction at this address goes on to, unless it jumps."""
        return address + 1

    @abstractmethod
    def preview(self) -> Effects: ...

    @abstractmethod
    def dataflow(self) -> Dataflow:
        """How the next instruction would make its values. Not asked of a machine that has halted."""

    @abstractmethod
    def inspection(self, ignored: Collection[str]) -> Inspection:
        """Takes over a machine that has not yet run. It tells no finding of the `ignored` kinds."""

    @abstractmethod
    def explain(self, effects: Effects) -> str:
        """One line on the next instruction, with live values. Not asked of one that would fault."""

    @abstractmethod
    def regions(self) -> Sequence[Region]: ...

    def frames(self) -> Sequence[Frame]:
        """The call stack, innermost first. Never empty."""
        return [Frame("main", self.pc)]

    def instructions(self) -> Sequence["Instruction"]:
        """The code as it is now, which differs from the program's only if code can be overwritten."""
        return self.program.instructions

    def instruction_at(self, address: int) -> "Instruction | None":
        listed = self.instructions()
        if listed is self.program.instructions:
            return self.program.instruction_at(address)
        return next((instruction for instruction in listed if instruction.address == address), None)

    def instruction_register(self) -> str | None:
        """IR as text, on machines whose course shows it."""
        return None

    def resolve(self, name: str, frame: int) -> Symbol | None:
        """Look up a source-level name as the code of this frame would."""
        return None

    def result(self) -> Mapping[str, int]:
        """What a run leaves behind besides its output, by name. Where things lie is no part of it."""
        return {name: value for name, value in self.registers().items() if name != PC}

    def registers(self) -> dict[str, int]:
        return {register.name: self.read(register.name) for register in self.program.layout.registers}
