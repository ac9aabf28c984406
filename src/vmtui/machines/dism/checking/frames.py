"""Calls in compiler output: each gives back the stack, FP and its return address as it found them."""

from collections import deque
from dataclasses import dataclass

from vmtui.machines.dism.calls import always_jumps
from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.conventions import FP, SP, Conventions
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.calls import MOST_PENDING
from vmtui.machines.engine.checking.findings import Findings, trail
from vmtui.machines.engine.checking.shadows import ANY, CODE, GARBAGE, Shadow
from vmtui.machines.engine.state import MachineState
from vmtui.protocol.text import plural

BOTTOM = CELLS - 1


@dataclass(slots=True)
class Link:
    """A return address or a saved FP, on the stack."""

    name: str
    cell: int
    pusher: int
    fp: int
    """As it was then."""


@dataclass(slots=True)
class Call:
    return_address: int
    sp: int
    fp: int
    link: Link | None
    """None for a small subroutine, which has its return address in a register and no frame."""


class Frames:
    def __init__(
        self, machine: MachineState, findings: Findings, listing: Listing, conventions: Conventions
    ) -> None:
        self._machine = machine
        self._registers = machine.register_file
        self._findings = findings
        self._listing = listing
        self._conventions = conventions
        self.unread: dict[int, Link] = {}
        """By cell, the links that nothing has loaded yet."""
        self._pushed: dict[int, list[Link]] = {}
        """By value, the return addresses that wait for their calls."""
        self.calls: deque[Call] = deque(maxlen=MOST_PENDING)
        self.main = Call(-1, BOTTOM, BOTTOM, None)
        self.newest = self.main
        self._saved_fp: Link | None = None
        self.fp_set_at: int | None = None
        self.sp_set_at: int | None = None

    # Links

    def push_return_address(self, cell: int, value: int) -> None:
        link = self.unread[cell] = Link("return address", cell, self._machine.pc, self._registers[FP])
        waiting = self._pushed.setdefault(value, [])
        while waiting and waiting[-1].cell <= cell:
            waiting.pop()
        waiting.append(link)

    def push_fp(self, cell: int) -> None:
        self._saved_fp = self.unread[cell] = Link("saved FP", cell, self._machine.pc, self._registers[FP])

    def overwrite(self, cell: int, value: int, see: list[int | None]) -> None:
        link, old = self.unread.pop(cell), self._machine.cells[cell]
        if value != old:
            self._findings.report(
                "link-overwritten",
                f"stores {value} in M[{cell}], over the {link.name} {old}, which is still needed",
                f"That was put there by {self._findings.cite(link.pusher)}.",
                "Usually the offset is wrong, or SP is: a push did not lower it, or a pop is surplus.",
                see=[link.pusher, *see],
            )

    # Pointers

    def raise_sp(self, sp: int, shadow: Shadow) -> None:
        link = self.newest.link
        if sp > BOTTOM >= self._registers[SP]:
            happened = f"pops from an empty stack: SP becomes {sp}, and the stack starts at {BOTTOM}"
        elif link and sp > link.cell >= self._registers[SP] and link.cell > self.newest.sp + 1:
            happened = f"pops past the method's frame: SP becomes {sp}, and the frame starts at {link.cell}"
        else:
            return
        advice = "Usually there is one pop too many, or an expression that leaves no value on the stack."
        self._findings.report("stack-underflow", happened, advice, see=shadow.path)

    def set_fp(self, fp: int, shadow: Shadow) -> None:
        """FP moves to a new frame, or back to the caller's."""
        here, call, saved = self._machine.pc, self.newest, self._saved_fp
        self._saved_fp = None
        if fp in (self._registers[FP], call.fp) or not self._listing.returns_through_fp:
            return
        if self._listing.sets_next(here, FP):
            self._saved_fp = saved
            return
        if (call is self.main and not saved) or self._is_return_address(fp):
            return
        if call.link and fp == call.link.fp:
            return
        if call.link:
            truth = (
                f"This call's return address is in M[{call.link.cell}], and the caller's FP was {call.fp}."
            )
        else:
            truth = "No return address was pushed for this call."
        self._findings.report(
            "bad-frame",
            f"sets FP to {fp}, where no frame starts: M[FP] should be a return address",
            truth,
            "Usually a call pushes more or less than the method expects, or an offset is wrong.",
            see=[*trail(shadow), call.link.pusher if call.link else None],
        )

    def _is_return_address(self, cell: int) -> bool:
        if cell > BOTTOM:
            return False
        code, value = self._listing.code, self._machine.cells[cell]
        return (cell == BOTTOM and not self.newest.link) or (
            0 < value <= len(code) and always_jumps(code[value - 1])
        )

    # Calls and returns

    def jump(self, target: int, via: Shadow) -> None:
        here = self._machine.pc
        through_register = self._listing.code[here].values[0] != 0
        if through_register and target == self.newest.return_address:
            self._leave(via)
        elif here in self._conventions.calls and not (through_register and self._is_pending(target)):
            self.enter()
        elif through_register:
            self._jump_elsewhere(target, via)

    def enter(self) -> None:
        back = self._machine.pc + 1
        waiting = self._pushed.get(back)
        link = waiting.pop() if waiting else None
        self.newest = Call(back, self._registers[SP], self._registers[FP], link)
        self.calls.append(self.newest)

    def _pop(self) -> Call:
        call = self.calls.pop()
        self.newest = self.calls[-1] if self.calls else self.main
        return call

    def _is_pending(self, target: int) -> bool:
        """A jump that only looked like a call, as it has no link, is never returned from."""
        for depth in range(1, min(len(self.calls), 8) + 1):
            call = self.calls[-depth]
            if call.return_address == target:
                return True
            if call.link:
                break
        return False

    def _leave(self, via: Shadow) -> None:
        call = self._pop()
        if not (link := call.link):
            return
        self.unread.pop(link.cell, None)
        sp, fp = self._registers[SP], self._registers[FP]
        if fp not in (call.fp, link.fp) and not self._listing.sets_next(call.return_address - 1, FP):
            self._findings.report(
                "bad-frame",
                f"returns with FP at {fp}, but the caller's FP was {call.fp}",
                f"The call was {self._findings.cite(call.return_address - 1)}.",
                "Usually the method's last instructions do not restore FP, or load it from the wrong cell.",
                see=[self.fp_set_at, call.return_address - 1],
            )
        elif sp < min(link.cell, call.sp) - 1 or call.sp + 1 < sp < link.cell - 1:
            self._findings.report(
                "stack-height",
                f"returns with {plural(link.cell - 1 - sp, 'cell')} too many on the stack: SP is {sp}",
                f"The result should be on top, in M[{link.cell}], where the return address was.",
                "Usually the method's last instructions do not pop its whole frame.",
                see=[self.sp_set_at, call.return_address - 1],
            )

    def _jump_elsewhere(self, target: int, via: Shadow) -> None:
        if self._is_pending(target):
            while self.newest.return_address != target:
                self._pop()
            self._leave(via)
            return
        call, here = self.newest, self._machine.pc
        is_to_a_label = via.sort is CODE or self._conventions.names_label(here)
        if call is self.main or (is_to_a_label and not self._conventions.is_return_address(target)):
            return
        self._pop()
        if via.sort not in (ANY, GARBAGE):
            self._findings.report(
                "bad-return",
                f"returns to {target}, but the call was to come back to {call.return_address}",
                self._findings.source(via, f"The {target}"),
                "Usually the return address is loaded from the wrong cell, or FP or SP is out of place.",
                see=[*trail(via), call.return_address - 1],
            )
