"""The slips in DISM that is written by hand, where any register may hold anything and 0 is a fair start."""

from collections.abc import Sequence
from functools import cached_property, partial

from vmtui.machines.dism.calls import always_jumps
from vmtui.machines.dism.checking.listing import written
from vmtui.machines.dism.conventions import Conventions
from vmtui.machines.dism.linking import Linked
from vmtui.machines.engine.checking.checker import Checker, Probe
from vmtui.machines.engine.checking.findings import trail
from vmtui.machines.engine.checking.shadows import ANY, UNSET, Shadow
from vmtui.machines.engine.state import MachineState


class HandwrittenChecker(Checker):
    def __init__(self, machine: MachineState, code: Sequence[Linked], conventions: Conventions) -> None:
        super().__init__(machine)
        self._code = code
        self._conventions = conventions

    @cached_property
    def _ever_written(self) -> set[int | None]:
        return set(map(written, self._code))

    def probe(self, address: int) -> Probe | None:
        if address >= len(self._code) or self._code[address].flaw:
            return None
        match self._code[address][:2]:
            case ("add" | "sub", (d, s, amount)) if d == s and amount and amount not in self._ever_written:
                return partial(self._register_for_number, amount)
            case ("mul", (_, _, amount)) if amount and amount not in self._ever_written:
                return partial(self._register_for_number, amount)
        return None

    def _register_for_number(self, register: int) -> None:
        if self.registers[register] is UNSET:
            self.findings.report(
                "missing-constant",
                f"uses R{register}, which is 0: no instruction ever sets it",
                f"Every operand here is a register. For the number {register}, first `mov` it into one.",
            )

    def jump(self, target: int, via: Shadow) -> None:
        here = self.machine.pc
        register, offset = self._code[here].values
        if via.sort is ANY:
            return
        if register == 0 and target != offset and self._conventions.names_label(here):
            if not self._is_table(offset):
                self.findings.report(
                    "zero-register",
                    f"jumps to {target}, not to its label at {offset}, since R0 is {target - offset}",
                    self.findings.source(via, "R0's value"),
                    "`jmp 0` adds R0 to the label. Keep R0 at 0, or jump with `beq 0 0`.",
                    see=trail(via),
                )
        elif target == 0 and via.origin is None and self._is_meant_as_address(register, here):
            self._jump_to_nothing(via)

    def _is_meant_as_address(self, register: int, jump: int) -> bool:
        """One that is never set, or is added to a label, is there as a zero."""
        return register in self._ever_written and register != 0 and not self._conventions.names_label(jump)

    def _is_table(self, address: int) -> bool:
        """A row of jumps, from which R0 picks one."""
        rows = self._code[address : address + 2]
        return len(rows) == 2 and all(map(always_jumps, rows))

    def _jump_to_nothing(self, via: Shadow) -> None:
        self.findings.report(
            "bad-return",
            "jumps to 0, and so starts the program again: nothing has set the address to jump to",
            self.findings.source(via, "The 0"),
            "Usually a `hlt` is missing before a subroutine, or a call does not set its return address.",
            see=trail(via),
        )
