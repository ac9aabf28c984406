"""Expressions on the stack: a push gets its value there, and an operator turns two operands into its result.

A value that is simply never used is no mistake: compiled code is full of them.
"""

from typing import NamedTuple

from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.conventions import SP
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.checking.checker import Checker
from vmtui.machines.engine.checking.findings import Moment, trail
from vmtui.machines.engine.checking.shadows import ANY, GARBAGE, Shadow

_UNREAD = -1


class Unused(NamedTuple):
    """An operand that has not gone into the result."""

    store: Moment
    cell: int
    value: int
    shadow: Shadow


class Spent(NamedTuple):
    """An operator's right operand, which still lies on top of the result."""

    cell: int
    reader: int
    operation: int
    store: int


class Operands:
    def __init__(self, checker: Checker, listing: Listing) -> None:
        self._machine = checker.machine
        self._findings = checker.findings
        self._checker = checker
        self._listing = listing
        self.readers = [_UNREAD] * CELLS
        """By cell, the last instruction to load what was pushed there."""
        self._unpushed: int | None = None
        """The instruction that has stored at M[SP], while SP has not moved since."""
        self._moved_by_nothing = False
        self._unused: Unused | None = None
        self._spent: Spent | None = None

    def store(self, cell: int, value: int, shadow: Shadow) -> None:
        """By way of SP."""
        depth = cell - self._machine.register_file[SP]
        if depth == 1:
            self._spent = None  # The next value takes its place, which saves a pop and a push.
        elif depth == 0:
            if self._unpushed is not None and (self._moved_by_nothing or value != self._machine.cells[cell]):
                self._lose_push(self._unpushed, cell, "stores over")
            self._unpushed, self._moved_by_nothing = self._machine.pc, False
        elif depth == 2:
            self._leave_result(cell, shadow)
        self.readers[cell] = _UNREAD

    def move(self, old: int, new: int) -> None:
        """SP moves."""
        if new == old:
            self._moved_by_nothing = True
            return
        if new == old + 1 and self._unused:
            self._report_unused(self._unused)
        if new == old + 1 and self._unpushed is not None:
            self._lose_push(self._unpushed, old, "pops the stack without")
        if new != old + 1 and self._spent:
            self._check_pop(self._spent, is_push=new < old)
        self._unpushed = self._unused = self._spent = None

    def _check_pop(self, spent: Spent, is_push: bool) -> None:
        """SP moves in some other way than by the operator's pop. It is fair to pop more at once."""
        cell, reader, operation, store = spent
        cite, cells = self._findings.cite, self._machine.cells
        if is_push:
            happened = f"pushes on top of the spent operand {cells[cell]}, which was never popped"
        elif self.readers[cell] != reader and self.readers[cell + 1] == _UNREAD:
            taker = cite(self.readers[cell])
            happened = (
                f"pops the result {cells[cell + 1]} unread: {taker} took the operand {cells[cell]} instead"
            )
        else:
            return
        self._findings.report(
            "stack-height",
            happened,
            f"The result of {cite(operation)} was put under that operand by {cite(store)}.",
            "Usually the operator lacks the `add 6 6` that pops its right operand.",
            see=[store, store + 1, store + 2, self.readers[cell], operation],
        )

    def _lose_push(self, store: int, cell: int, verb: str) -> None:
        value = self._machine.cells[cell]
        only_clears = value == 0 and not self._moved_by_nothing
        if self.readers[cell] == _UNREAD and not only_clears:
            self._findings.report(
                "lost-value",
                f"{verb} the {value} in M[{cell}], which was never pushed or used",
                f"That was put there by {self._findings.cite(store)}, and SP has not moved since.",
                "Usually that push lacks its `sub 6 6`, or subtracts 0.",
                see=[store, store + 1, store + 2],
            )

    def _is_used(self, cell: int) -> bool:
        reader = self.readers[cell]
        return reader != _UNREAD and self._listing.is_used_by(reader, self._machine.pc)

    def _leave_result(self, under: int, result: Shadow) -> None:
        machine, top = self._machine, under - 1
        if result.path[:1] == (self.readers[top],) and self._listing.is_copy(self.readers[top], machine.pc):
            return  # The top moves down, over a value that need not have been used.
        if (operation := self._listing.stored_operation(machine.pc)) is not None:
            self._spent = Spent(top, self.readers[top], operation, machine.pc)
        unused = [cell for cell in (under, top) if not self._is_used(cell)]
        if len(unused) == 1 and (shadow := self._checker.cells[unused[0]]).sort not in (ANY, GARBAGE):
            self._unused = Unused(
                Moment(machine.steps, machine.pc), unused[0], machine.cells[unused[0]], shadow
            )

    def _report_unused(self, unused: Unused) -> None:
        store, cell, value, shadow = unused
        self._findings.report(
            "lost-value",
            f"leaves a result in place of two operands, but the {value} in M[{cell}] has not gone into it",
            self._findings.source(shadow, f"The {value}"),
            "Usually the operation is missing, or one of its two `lod`s is missing or has a wrong operand.",
            see=[*range(store.address - 1, store.address - 4, -1), *trail(shadow)],
            at=store,
        )

    def drop_result(self, operation: int, register: int) -> None:
        """The result of arithmetic on the top two is about to be overwritten, unseen."""
        if self._checker.registers[register].sort is not ANY:
            self._findings.report(
                "lost-value",
                f"overwrites the result {self._machine.register_file[register]}, which was never stored",
                f"That was made by {self._findings.cite(operation)}, from the two operands on the stack.",
                "Usually the `str` that puts it in their place is missing, or names another register.",
                see=range(operation, self._machine.pc),
            )
