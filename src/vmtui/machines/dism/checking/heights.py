"""Compiled code reaches a line with the same stack height every time, counted from the start of its frame.

A loop that gains or loses cells is always a mistake. But where two calls reach a line at different heights,
no harm is done unless the method goes on to use what lies under the top: most set SP from FP as they return.
"""

from dataclasses import dataclass
from functools import partial

from vmtui.machines.dism.checking.frames import Call, Frames
from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.conventions import FP, SP
from vmtui.machines.engine.checking.findings import Findings, Moment
from vmtui.machines.engine.state import MachineState
from vmtui.protocol.text import plural


@dataclass(slots=True)
class Visit:
    since_call: int
    since_fp: int
    came_from: int | None
    step: int
    call: Call


class Heights:
    def __init__(self, machine: MachineState, findings: Findings, listing: Listing, frames: Frames) -> None:
        self._machine = machine
        self._registers = machine.register_file
        self._findings = findings
        self._listing = listing
        self._frames = frames

    def arrive(self, visits: dict[int | None, Visit]) -> None:
        """At a line where two ways join. Methods may share it, so its `visits` are kept by prologue."""
        machine, call, sp = self._machine, self._frames.newest, self._registers[SP]
        last = visits.get(call.prologue)
        if last and last.since_call == call.sp - sp:
            last.came_from, last.step, last.call = machine.previous_pc, machine.steps, call
            return
        now = Visit(call.sp - sp, self._registers[FP] - sp, machine.previous_pc, machine.steps, call)
        visits[call.prologue] = now
        if not last or last.since_fp == now.since_fp:
            return
        report = partial(self._report, Moment(machine.steps, machine.pc), last, now)
        if last.call is not call:
            call.doubt = call.doubt or (sp + 2, report)
        elif not self._is_making_room(now.since_call - last.since_call):
            report()

    def _is_making_room(self, growth: int) -> bool:
        """A little loop may push a 0 for each variable, or pop each argument."""
        sp = self._registers[SP]
        pushes_data = growth > 0 and all(self._machine.cells[sp + 1 : sp + 3])
        return not pushes_data and self._listing.in_counting_loop(self._machine.pc)

    def _report(self, moment: Moment, last: Visit, now: Visit) -> None:
        if now.call.is_uneven:
            return  # Every line that follows is reached at another height too.
        now.call.is_uneven = True
        growth, cite = now.since_call - last.since_call, self._findings.cite
        cells = f"{plural(abs(growth), 'cell')} {'more' if growth > 0 else 'fewer'}"
        ways = ""
        if now.came_from is not None and last.came_from is not None and now.came_from != last.came_from:
            ways = (
                f"This time it comes from {cite(now.came_from)}, and that time from {cite(last.came_from)}."
            )
        if last.call is now.call:
            slip = "lacks a pop" if growth > 0 else "has a pop too many"
            cause = f"Usually the loop {slip}: each statement in it, and its condition, leaves one value."
        else:
            cause = "Usually one arm of an `if` lacks a pop, or has one too many."
        self._findings.report(
            "stack-height",
            f"is reached with {cells} on the stack than at step {last.step:,}",
            ways,
            cause,
            see=[now.came_from, last.came_from],
            at=moment,
        )
