"""The return addresses and saved FPs on the stack. Each is loaded before anything is stored over it."""

from typing import NamedTuple

from vmtui.machines.dism.conventions import FP
from vmtui.machines.engine.checking.findings import Findings, trail
from vmtui.machines.engine.checking.shadows import Shadow
from vmtui.machines.engine.state import MachineState


class Link(NamedTuple):
    name: str
    cell: int
    pusher: int
    fp: int
    """As it was then."""


class Links:
    def __init__(self, machine: MachineState, findings: Findings) -> None:
        self._machine = machine
        self._findings = findings
        self.unread: dict[int, Link] = {}
        """By cell."""
        self.saved_fp: Link | None = None
        """The newest, until FP moves on."""
        self._waiting: dict[int, list[Link]] = {}
        """By value, the return addresses whose calls are yet to be made."""

    def _push(self, name: str, cell: int) -> Link:
        link = self.unread[cell] = Link(name, cell, self._machine.pc, self._machine.register_file[FP])
        return link

    def push_fp(self, cell: int) -> None:
        self.saved_fp = self._push("saved FP", cell)

    def push_return_address(self, cell: int, value: int) -> None:
        waiting = self._waiting.setdefault(value, [])
        while waiting and waiting[-1].cell <= cell:
            waiting.pop()
        waiting.append(self._push("return address", cell))

    def take(self, return_address: int) -> Link | None:
        """For the call that is being made."""
        waiting = self._waiting.get(return_address)
        return waiting.pop() if waiting else None

    def overwrite(self, cell: int, via: Shadow, value: int) -> None:
        link, old = self.unread.pop(cell), self._machine.cells[cell]
        if value != old:
            self._findings.report(
                "link-overwritten",
                f"stores {value} in M[{cell}], over the {link.name} {old}, which is still needed",
                f"That was put there by {self._findings.cite(link.pusher)}.",
                "Usually the offset is wrong, or SP is: a push has not lowered it, or a pop is extra.",
                see=[link.pusher, *trail(via)],
            )
