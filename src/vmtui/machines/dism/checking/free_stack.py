"""The cells beyond the top of the stack, and when it is fair to read one.

Compilers write below SP before they lower it, read a cell just after popping it, push a popped value again
by lowering SP alone, and take FP or the result from a frame that they have just popped.
"""

from dataclasses import dataclass
from functools import partial

from vmtui.machines.dism.conventions import SP
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.checking.findings import Findings, trail
from vmtui.machines.engine.checking.shadows import GARBAGE, Explanation, Shadow
from vmtui.machines.engine.state import MachineState

_STORES_IN_AN_EPILOGUE = 2


@dataclass(slots=True)
class Pop:
    address: int | None
    stores: int
    drops: int
    """How many of each there had been by then."""
    is_frame: bool


_NEVER_USED = Pop(None, -_STORES_IN_AN_EPILOGUE - 1, 0, False)


class FreeStack:
    def __init__(self, machine: MachineState, findings: Findings, shadows: list[Shadow]) -> None:
        self._machine = machine
        self._findings = findings
        self._shadows = shadows
        self.freed: list[Pop | None] = [_NEVER_USED] * CELLS
        """For each cell that has not been written since it was last part of the stack."""
        self._stores = self._drops = 0
        self._slip: int | None = None
        """The last instruction, since SP moved, that dropped a value or stored one."""

    def note_store(self) -> None:
        """By way of SP or HP, as a push or a push gone wrong would."""
        self._stores += 1
        self._slip = self._machine.pc

    def note_drop(self) -> None:
        self._drops += 1
        self._slip = self._machine.pc

    def move(self, old: int, new: int) -> None:
        """SP moves."""
        if new > old:
            count = min(new, CELLS - 1) - old
            pop = Pop(self._machine.pc, self._stores, self._drops, count > 1)
            self.freed[old + 1 : old + 1 + max(count, 0)] = [pop] * count
        elif new != old - 1 or old >= CELLS or self.freed[old]:  # Anything but a plain push.
            for cell in range(new + 1, min(old + 1, CELLS)):
                if freed := self.freed[cell]:
                    self._push_unwritten(cell, freed, self._slip if old - new == 1 else None)
        self._slip = None

    def _push_unwritten(self, cell: int, pop: Pop, slip: int | None) -> None:
        self.freed[cell] = None
        is_pushed_again = pop.stores == self._stores and pop.drops == self._drops
        if is_pushed_again or (slip is None and not self._machine.cells[cell]):
            return  # A new variable may count on a 0 that is there.
        here = self._machine.pc
        self._shadows[cell] = Shadow(
            GARBAGE, here if slip is None else slip, (), partial(self._never_stored, cell, here, slip)
        )

    def _never_stored(self, cell: int, pusher: int, slip: int | None) -> Explanation:
        cite = self._findings.cite
        source = (
            f"It is from M[{cell}], which {cite(pusher)} made part of the stack with nothing stored in it."
        )
        if slip is None:
            cause = "Usually a push lacks its `str` or moves SP too far, or a variable is never set to 0."
            return Explanation((source, cause), (pusher,))
        cause = f"Usually a push lacks its `str`, or that has a wrong operand: look from {cite(slip)} on."
        return Explanation((source, cause), (slip, slip + 1, pusher))

    def garbage_at(self, cell: int, via: Shadow) -> Shadow | None:
        """What loading a cell beyond the top gives, unless that is fair."""
        pop = self.freed[cell]
        if not pop or self._stores - pop.stores <= _STORES_IN_AN_EPILOGUE * pop.is_frame:
            return None
        here, sp = self._machine.pc, self._machine.register_file[SP]
        return Shadow(GARBAGE, here, (), partial(self._beyond_the_top, cell, here, sp, pop, trail(via)))

    def _beyond_the_top(
        self, cell: int, loader: int, sp: int, pop: Pop, way: list[int | None]
    ) -> Explanation:
        cite = self._findings.cite
        state = "had never been pushed" if pop.address is None else f"had been popped by {cite(pop.address)}"
        source = f"It was loaded by {cite(loader)} from M[{cell}], which {state}: the top was M[{sp + 1}]."
        cause = "Usually the offset is wrong, or there is one pop too many."
        return Explanation((source, cause), (loader, pop.address, *way[:4]))
