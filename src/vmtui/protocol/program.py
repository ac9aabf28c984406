"""A loaded program. It never changes; any number of machines can be started from it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from vmtui.protocol.diagnostics import Diagnostic
from vmtui.protocol.layout import Layout
from vmtui.protocol.machine import Machine, Snapshot
from vmtui.protocol.printer import Printer
from vmtui.protocol.reading import Reading
from vmtui.protocol.source import Source

if TYPE_CHECKING:
    from pygments.lexer import Lexer

Shared = TypeVar("Shared")


class Instruction(NamedTuple):
    address: int
    line: int | None
    column: int
    text: str
    """In assembly language."""
    encoding: str = ""
    """As numbers, on machines that have an encoding."""
    target: int | None = None
    """Where it may jump, if that is known beforehand."""
    overwritten: bool = False


class Alternative(NamedTuple):
    """Another reading of the file that fits the evidence as well. It is a rival if its result differs."""

    reading: Reading
    load: Callable[[], "Program"]


class Program(ABC):
    machine_name: str
    """As `--machine` and JSON spell it."""
    title: str
    """As people spell it."""
    instruction_set: Sequence[tuple[str, str]]
    """Each instruction's form and meaning, for help."""

    source: Source
    layout: Layout
    instructions: Sequence[Instruction]
    labels: Mapping[str, int]
    warnings: Sequence[Diagnostic] = ()
    dialect: str | None = None
    dialects: Sequence[str] = ()
    """Those that the user may choose between."""
    guessed: Reading = Reading()
    """What was taken, on each matter that neither the user nor the file settled."""
    alternatives: Sequence[Alternative] = ()
    """The likeliest first. Each differs from this program only on matters that were guessed."""
    data_labels: Mapping[str, int] = MappingProxyType({})
    """The labels that name cells rather than code."""
    numeric: bool = False
    """The source is machine code, so a reader needs each instruction's text beside it."""
    line_starts: frozenset[int] | None = None
    """For a compiled program, the addresses at which a source line begins its work."""

    @property
    def is_compiled(self) -> bool:
        return self.line_starts is not None

    @abstractmethod
    def start(self, inputs: list[int]) -> Machine:
        """A machine before its first instruction. It shares `inputs`, which may grow."""

    @abstractmethod
    def lexer(self) -> "Lexer": ...

    def printer(self, machine: Machine, trace_steps: bool, at_terminal: bool) -> Printer:
        return Printer(machine, at_terminal)

    def accept_input(self, number: int) -> int:
        """The value that the machine makes of a typed number. Raises `Refusal` if it takes no such number."""
        return number

    def describe_value(self, value: int) -> str:
        """The ways to read a value."""
        return f"{value} = 0x{value % (1 << self.layout.word.bits):X}"

    def describe_dialect(self, name: str) -> str:
        """A few words by which a newcomer knows one of `dialects`, such as "Fall 2025", or none."""
        return ""

    def names(self, address: int) -> Collection[str]:
        """The source-level names that the code at this address can use."""
        return ()

    def meanings(self) -> Sequence[str]:
        """Each instruction in a few words, such as "`mul`", by which a student can tell two readings apart.

        Readings that differ only in where things lie have the same meanings.
        """
        return [f"`{instruction.text}`" for instruction in self.instructions]

    def assembled(self) -> str | None:
        """What `vmtui asm` prints, if the source is translated to anything."""
        return None

    def can_execute(self, address: int) -> bool:
        """Whether an instruction can ever be at this address."""
        return address in self._by_address

    def instruction_at(self, address: int) -> Instruction | None:
        return self._by_address.get(address)

    def line_at(self, address: int) -> int | None:
        instruction = self.instruction_at(address)
        return instruction.line if instruction else None

    def label_at(self, address: int) -> str | None:
        return self._label_by_address.get(address)

    def address_name(self, address: int) -> str:
        return self.label_at(address) or self.layout.address(address)

    def shared(self, kind: type[Shared]) -> Shared:
        """The one instance of a class that this program's machines share, such as a cache."""
        if kind not in self._shared:
            self._shared[kind] = kind()
        instance: Shared = self._shared[kind]
        return instance

    @cached_property
    def first_state(self) -> Snapshot:
        return self.start([]).save()

    @cached_property
    def _shared(self) -> dict[type, Any]:
        return {}

    @cached_property
    def register_names(self) -> dict[str, str]:
        """Each register's name, by that name and by its role, in upper case."""
        return {
            spelling.upper(): name
            for name, role in self.layout.registers
            for spelling in (role, name)
            if spelling
        }

    @cached_property
    def _by_address(self) -> dict[int, Instruction]:
        return {instruction.address: instruction for instruction in self.instructions}

    @cached_property
    def _label_by_address(self) -> dict[int, str]:
        return {address: label for label, address in reversed(list(self.labels.items()))}
