"""The heap: static fields at its start, then objects, each with a tag that says its class."""

from functools import partial

from vmtui.machines.dism.conventions import HP
from vmtui.machines.engine.checking.findings import Findings, trail
from vmtui.machines.engine.checking.shadows import GARBAGE, Explanation, Shadow
from vmtui.machines.engine.state import MachineState


class Heap:
    def __init__(self, machine: MachineState, findings: Findings) -> None:
        self._machine = machine
        self._findings = findings
        self.start = 0
        self.first_object: int | None = None
        self._tags: dict[int, int] = {}
        """By cell, the instruction that stored it. `new` stores nothing else but zeros."""

    def is_static(self, cell: int) -> bool:
        """These are reached by plain numbers."""
        return (
            0 < cell < (self._machine.register_file[HP] if self.first_object is None else self.first_object)
        )

    def fill(self, cell: int, value: int) -> None:
        """A store by way of HP itself."""
        if value:
            self._tags[cell] = self._machine.pc
        else:
            self._tags.pop(cell, None)

    def store(self, cell: int, via: Shadow, value: int) -> None:
        """By way of an object's address."""
        old = self._machine.cells[cell]
        if cell in self._tags and cell < self._machine.register_file[HP]:
            new = self._tags.pop(cell)
            self._findings.report(
                "tag-overwritten",
                f"stores {value} in M[{cell}], over the {old} that says which class the object has",
                f"That was put there by {self._findings.cite(new)}.",
                "Usually a field's offset is off by one, or counts in the wrong direction.",
                see=[*via.path[:2], new, *trail(via)],
            )

    def garbage_at(self, cell: int, via: Shadow) -> Shadow:
        """What loading a cell that has never been part of an object gives."""
        here, hp = self._machine.pc, self._machine.register_file[HP]
        return Shadow(GARBAGE, here, (), partial(self._in_no_object, cell, here, hp, trail(via)))

    def _in_no_object(self, cell: int, loader: int, hp: int, way: list[int | None]) -> Explanation:
        source = f"It was loaded by {self._findings.cite(loader)} from M[{cell}], in no object: HP was {hp}."
        cause = "Usually a field's offset is wrong, or `new` does not move HP past the whole object."
        return Explanation((source, cause), (loader, *way[:4]))
