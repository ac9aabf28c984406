"""Collecting findings, and the phrases that they share."""

from collections.abc import Collection, Iterable

from vmtui.machines.engine.checking.shadows import ANY, Shadow
from vmtui.protocol import Finding, Machine
from vmtui.protocol.text import quoted

_MOST_LINES = 8


class Findings:
    def __init__(self, machine: Machine) -> None:
        self.told: list[Finding] = []
        self.ignored: Collection[str] = ()
        self._machine = machine
        self._program = machine.program
        self._seen: set[tuple[str, int | None]] = set()

    def is_new(self, kind: str) -> bool:
        """Whether a finding of this kind would be told of the next instruction. Wording one takes time."""
        return kind not in self.ignored and self._key(kind) not in self._seen

    def _key(self, kind: str) -> tuple[str, int | None]:
        return kind, self._program.line_at(self._machine.pc)

    def report(self, kind: str, happened: str, *explanation: str, see: Iterable[int | None] = ()) -> None:
        """Blame the next instruction. `happened` goes on from its name; `see` has more addresses to read."""
        if self.is_new(kind):
            self._seen.add(self._key(kind))
            machine = self._machine
            sentences = (f"{self.name(machine.pc)} {happened}", *explanation)
            self.told.append(self.finding(kind, machine.steps, machine.pc, sentences, see))

    def finding(
        self, kind: str, step: int, address: int, sentences: Iterable[str], see: Iterable[int | None]
    ) -> Finding:
        line_at = self._program.line_at
        lines = dict.fromkeys(line_at(each) for each in (address, *see) if each is not None)
        to_read = tuple(filter(None, lines))[:_MOST_LINES]
        return Finding(kind, step, address, line_at(address), to_read, "\n".join(filter(None, sentences)))

    def name(self, address: int) -> str:
        instruction = self._machine.instruction_at(address)
        return quoted(instruction.text) if instruction else "the instruction"

    def cite(self, address: int) -> str:
        """Such as "`mov 1 2` on line 7"."""
        line = self._program.line_at(address)
        where = f"on line {line}" if line else f"at {self._program.layout.address(address)}"
        return f"{self.name(address)} {where}"

    def source(self, shadow: Shadow, subject: str = "The value") -> str:
        """A sentence on where a value came from."""
        if shadow.why:
            return shadow.why()
        if shadow.sort is ANY:
            return ""
        if shadow.origin is None:
            made = f"{subject} has been there from the start: no instruction made it"
        else:
            made = f"{subject} comes from {self.cite(shadow.origin)}"
        carrier = next((each for each in shadow.path if each != shadow.origin), None)
        return f"{made}." if carrier is None else f"{made}, and came here through {self.cite(carrier)}."


def trail(*shadows: Shadow) -> list[int | None]:
    """The addresses behind these values, most telling first."""
    return [address for shadow in shadows for address in (shadow.origin, *shadow.path)]
