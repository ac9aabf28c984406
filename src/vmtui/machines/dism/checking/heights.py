"""Compiled code reaches a line with the same stack height every time, counted from the start of its frame."""

from typing import NamedTuple

from vmtui.machines.dism.checking.frames import Frames
from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.conventions import FP, SP
from vmtui.machines.engine.checking.findings import Findings
from vmtui.machines.engine.state import MachineState
from vmtui.protocol.text import plural


class Visit(NamedTuple):
    since_call: int
    since_fp: int
    came_from: int | None
    step: int


class Heights:
    def __init__(self, machine: MachineState, findings: Findings, listing: Listing, frames: Frames) -> None:
        self._machine = machine
        self._findings = findings
        self._listing = listing
        self._frames = frames
        self._visits: dict[int, Visit] = {}

    def arrive(self) -> None:
        """At a line where two ways join."""
        machine, call = self._machine, self._frames.newest
        sp = machine.register_file[SP]
        first = self._visits.get(machine.pc)
        if first and first.since_call == call.sp - sp:
            return
        now = Visit(call.sp - sp, machine.register_file[FP] - sp, machine.previous_pc, machine.steps)
        if not first:
            self._visits[machine.pc] = now
        elif first.since_fp != now.since_fp and not self._is_making_room(now.since_call - first.since_call):
            self._report(first, now)
            call.sp -= now.since_call - first.since_call  # Else every line from here on would be told of.

    def _is_making_room(self, growth: int) -> bool:
        """A little loop may push a 0 for each variable, or pop each argument."""
        machine = self._machine
        top = machine.cells[machine.register_file[SP] + 1 : machine.register_file[SP] + 2]
        return self._listing.in_counting_loop(machine.pc) and (growth < 0 or not any(top))

    def _report(self, first: Visit, now: Visit) -> None:
        growth = now.since_call - first.since_call
        cells = f"{plural(abs(growth), 'cell')} {'more' if growth > 0 else 'fewer'}"
        cite = self._findings.cite
        if now.came_from is None or first.came_from in (None, now.came_from):
            ways = ""
        else:
            ways = f"Now it comes from {cite(now.came_from)}, and then from {cite(first.came_from or 0)}."
        self._findings.report(
            "stack-height",
            f"is reached with {cells} on the stack than at step {first.step:,}",
            ways,
            "Usually a loop's body or one arm of an `if` lacks a pop, or has one too many.",
            see=[now.came_from, first.came_from],
        )
