"""Collecting findings, and the phrases that they share."""

from bisect import insort
from collections.abc import Collection, Iterable
from typing import NamedTuple

from vmtui.machines.engine.checking.shadows import ANY, Shadow
from vmtui.protocol import Finding, Machine
from vmtui.protocol.text import quoted

_MOST_LINES = 8


class Moment(NamedTuple):
    """Just before an instruction."""

    step: int
    address: int


class Findings:
    def __init__(self, machine: Machine) -> None:
        self.told: list[Finding] = []
        self.ignored: Collection[str] = ()
        self._machine = machine
        self._program = machine.program
        self._seen: set[tuple[str, int | None]] = set()

    def report(
        self,
        kind: str,
        happened: str,
        *explanation: str,
        see: Iterable[int | None] = (),
        at: Moment | None = None,
    ) -> None:
        """Blame the next instruction, or an earlier one `at` its moment.

        `happened` goes on from the instruction's name, and `see` has the addresses of others to read.
        """
        step, address = at or Moment(self._machine.steps, self._machine.pc)
        key = kind, self._program.line_at(address)
        if kind not in self.ignored and key not in self._seen:
            self._seen.add(key)
            sentences = (f"{self.name(address)} {happened}", *explanation)
            insort(self.told, self.finding(kind, step, address, sentences, see), key=lambda told: told.step)

    def finding(
        self, kind: str, step: int, address: int, sentences: Iterable[str], see: Iterable[int | None]
    ) -> Finding:
        line_at = self._program.line_at
        lines = dict.fromkeys(line_at(each) for each in (address, *see) if each is not None)
        to_read = tuple(filter(None, lines))[:_MOST_LINES]
        return Finding(kind, step, address, line_at(address), to_read, "\n".join(filter(None, sentences)))

    def name(self, address: int) -> str:
        instruction = self._program.instruction_at(address)
        return quoted(instruction.text) if instruction else "the instruction"

    def cite(self, address: int) -> str:
        """Such as "`mov 1 2` on line 7"."""
        line = self._program.line_at(address)
        where = f"on line {line}" if line else f"at {self._program.layout.address(address)}"
        return f"{self.name(address)} {where}"

    def source(self, shadow: Shadow, subject: str = "The value") -> str:
        """A sentence on where a value came from."""
        if shadow.why:
            return "\n".join(shadow.why().sentences)
        if shadow.sort is ANY:
            return ""
        if shadow.origin is None:
            made = f"{subject} was never set by any instruction"
        else:
            made = f"{subject} comes from {self.cite(shadow.origin)}"
        carrier = next((each for each in shadow.path if each not in (shadow.origin, self._machine.pc)), None)
        return f"{made}." if carrier is None else f"{made}, and came here through {self.cite(carrier)}."


def trail(*shadows: Shadow) -> list[int | None]:
    """The addresses behind these values, most telling first."""
    addresses: list[int | None] = []
    for shadow in shadows:
        addresses += shadow.why().addresses if shadow.why else [shadow.origin]
        addresses += shadow.path
    return addresses
