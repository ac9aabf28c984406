"""Calls in compiler output: each comes back to its caller, with FP as it was and its frame popped."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from vmtui.machines.dism.calls import always_jumps
from vmtui.machines.dism.checking.links import Link, Links
from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.conventions import FP, SP, Conventions
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.calls import MOST_PENDING
from vmtui.machines.engine.checking.checker import Checker
from vmtui.machines.engine.checking.findings import trail
from vmtui.machines.engine.checking.shadows import ANY, CODE, GARBAGE, Shadow
from vmtui.protocol.text import plural

BOTTOM = CELLS - 1
_MOST_FALSE_CALLS = 8


@dataclass(slots=True, eq=False)
class Call:
    return_address: int
    sp: int
    fp: int
    link: Link | None
    """None for a small subroutine, which has its return address in a register and no frame."""
    prologue: int | None = None
    """The instruction that gave it a frame."""
    doubt: tuple[int, Callable[[], None]] | None = None
    """The stack may have shifted from this cell up. It is told if the method reaches there by way of SP."""
    is_uneven: bool = False


class Frames:
    def __init__(self, checker: Checker, listing: Listing, conventions: Conventions, links: Links) -> None:
        self._machine = checker.machine
        self._registers = checker.machine.register_file
        self._shadows = checker.registers
        self._cell_shadows = checker.cells
        self._findings = checker.findings
        self._listing = listing
        self._conventions = conventions
        self._links = links
        self.calls: deque[Call] = deque(maxlen=MOST_PENDING)
        self.newest = self._main = Call(-1, BOTTOM, BOTTOM, None)

    # Pointers

    def raise_sp(self, sp: int, shadow: Shadow) -> None:
        call, old = self.newest, self._registers[SP]
        if sp > BOTTOM >= old:
            happened = f"pops from an empty stack: SP becomes {sp}, and the stack starts at {BOTTOM}"
        elif call.link and sp > call.link.cell >= old and call.link.cell > call.sp + 1:
            # Where the return address is pushed last, the arguments lie beyond it and may be popped with it.
            happened = (
                f"pops past the method's frame: SP becomes {sp}, and the frame starts at {call.link.cell}"
            )
        else:
            return
        cause = "Usually there is one pop too many, or an expression that leaves no value on the stack."
        self._findings.report("stack-underflow", happened, cause, see=trail(shadow))

    def set_fp(self, fp: int, shadow: Shadow) -> None:
        """FP moves to a new frame, or back to the caller's."""
        here, call = self._machine.pc, self.newest
        if self._listing.sets_next(here, FP):
            return
        saved, self._links.saved_fp = self._links.saved_fp, None
        if call.prologue is None:
            call.prologue = here
        is_mains = not call.link and not saved
        is_callers = fp == call.fp or (call.link and fp == call.link.fp)
        if is_mains or is_callers or self._holds_return_address(fp) or not self._listing.returns_through_fp:
            return
        there = self._cell_shadows[min(fp, BOTTOM)]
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
            self._findings.source(there) if there.why else "",
            "Usually a call pushes more or less than the method expects, or an offset is wrong.",
            see=[*trail(there)[:3], call.link.pusher if call.link else None, *trail(shadow)],
        )

    def _holds_return_address(self, cell: int) -> bool:
        """By its value, since a compiler may work one out without a label."""
        code = self._listing.code
        value = self._machine.cells[cell] if cell < CELLS else 0
        return 0 < value <= len(code) and always_jumps(code[value - 1])

    # Calls and returns

    def jump(self, target: int, via: Shadow) -> None:
        here = self._machine.pc
        through_register = self._listing.code[here].values[0] != 0
        if through_register and (target == self.newest.return_address or self._unwind_to(target)):
            self._leave()
        elif here in self._conventions.calls:
            self.enter()
        elif through_register:
            self._jump_elsewhere(target, via)

    def enter(self) -> None:
        back = self._machine.pc + 1
        self.newest = Call(back, self._registers[SP], self._registers[FP], self._links.take(back))
        self.calls.append(self.newest)

    def _pop(self) -> Call:
        call = self.calls.pop()
        call.doubt = None
        self.newest = self.calls[-1] if self.calls else self._main
        return call

    def _unwind_to(self, target: int) -> bool:
        """Past any jumps that only looked like calls. They have no links."""
        for skipped, call in enumerate(islice(reversed(self.calls), _MOST_FALSE_CALLS)):
            if call.return_address == target:
                for _ in range(skipped):
                    self._pop()
                return True
            if call.link:
                break
        return False

    def _leave(self) -> None:
        call = self._pop()
        if not (link := call.link):
            return
        self._links.unread.pop(link.cell, None)
        sp, fp, site = self._registers[SP], self._registers[FP], call.return_address - 1
        if fp not in (call.fp, link.fp) and not self._listing.sets_next(site, FP):
            self._findings.report(
                "bad-frame",
                f"returns with FP at {fp}, but the caller's FP was {call.fp}",
                self._findings.source(self._shadows[FP], "FP's value"),
                "Usually the method's last instructions do not restore FP, or load it from the wrong cell.",
                see=[self._shadows[FP].origin, site],
            )
        elif sp < link.cell - 1 and abs(sp - call.sp) > 1 and not self._listing.sets_next(site, SP):
            self._findings.report(
                "stack-height",
                f"returns with {plural(link.cell - 1 - sp, 'cell')} too many on the stack: SP is {sp}",
                f"The result should be on top, in M[{link.cell}], where the return address was.",
                "Usually the method's last instructions do not pop its whole frame.",
                see=[self._shadows[SP].origin, site],
            )

    def _jump_elsewhere(self, target: int, via: Shadow) -> None:
        is_to_a_label = via.sort is CODE or self._conventions.names_label(self._machine.pc)
        if not self.calls or (is_to_a_label and not self._conventions.is_return_address(target)):
            return
        back = self._pop().return_address
        if via.sort not in (ANY, GARBAGE):
            self._findings.report(
                "bad-return",
                f"returns to {target}, but the call was to come back to {back}",
                self._findings.source(via, f"The {target}"),
                "Usually the return address is loaded from the wrong cell, or FP or SP is out of place.",
                see=[*trail(via), back - 1],
            )
