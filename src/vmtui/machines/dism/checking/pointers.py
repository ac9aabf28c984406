"""The registers that compiled code keeps for one purpose: R0, HP, SP and FP."""

from vmtui.machines.dism.checking.heap import Heap
from vmtui.machines.dism.checking.listing import Listing, read
from vmtui.machines.dism.checking.misuse import WRONG_CELL
from vmtui.machines.dism.conventions import FP, HP, ROLES, SP
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine.checking.checker import Checker
from vmtui.machines.engine.checking.findings import trail
from vmtui.machines.engine.checking.shadows import ANY, GARBAGE, HEAP, NUMBER, STACK, Shadow

SORTS = {HP: HEAP, SP: STACK, FP: STACK}


class Pointers:
    def __init__(self, checker: Checker, listing: Listing, heap: Heap) -> None:
        self._checker = checker
        self._machine = checker.machine
        self._findings = checker.findings
        self._listing = listing
        self._heap = heap

    def spoil_zero(self, value: int, shadow: Shadow) -> None:
        """It is fair to borrow R0 for a moment, or for the code of a `hlt`."""
        here = self._machine.pc
        if not (self._listing.halts_next(here) or self._listing.is_borrowed(here)):
            cause = "Compiled code counts on R0 being 0, in every `jmp 0`. Usually two operands are swapped."
            self._findings.report("zero-register", f"sets R0 to {value}", cause, see=trail(shadow))

    def accepts(self, register: int, value: int, shadow: Shadow) -> bool:
        """For a value of another sort than the register's. A number may say where heap or frame starts."""
        if shadow.sort is ANY or (shadow.sort is NUMBER and self._is_a_start(register, value)):
            return True
        happened = f"sets {ROLES[register]} to {value}, which is"
        if shadow.sort is GARBAGE:
            self._checker.report_garbage(shadow, f"{happened} garbage")
        else:
            sources = self._sources(value, shadow)
            self._findings.report(
                "bad-frame" if register == FP else "bad-pointer",
                f"{happened} a {shadow.sort.value} and not a {SORTS[register].value}",
                *(self._findings.source(each, subject) for subject, each in sources.items()),
                WRONG_CELL,
                see=trail(*sources.values()),
            )
        return False

    def _sources(self, value: int, shadow: Shadow) -> dict[str, Shadow]:
        """Where the guilty instruction makes the value itself, the story is that of its operands."""
        here, values = self._machine.pc, self._machine.register_file
        if shadow.origin != here or shadow.path:
            return {f"The {value}": shadow}
        operands = filter(None, read(self._listing.code[here]))
        return {f"The {values[each]} in R{each}": self._checker.registers[each] for each in operands}

    def _is_a_start(self, register: int, value: int) -> bool:
        return self._heap.first_object is None if register == HP else CELLS // 2 <= value < CELLS

    def lower_hp(self, value: int, shadow: Shadow) -> None:
        if self._heap.first_object is not None and not self._listing.sets_next(self._machine.pc, HP):
            happened = f"moves HP back from {self._machine.register_file[HP]} to {value}"
            cause = "The heap only grows. Usually the register or the operation is the wrong one."
            self._findings.report("bad-pointer", happened, cause, see=trail(shadow))

    def move_sp_by_data(self, register: int, use: int) -> None:
        """SP is about to move by a value that has just been stored or printed."""
        amount, shadow = self._machine.register_file[register], self._checker.registers[register]
        if amount != 1 and shadow.sort is not ANY:
            self._findings.report(
                "bad-pointer",
                f"moves SP by {amount}, which is the data of {self._findings.cite(use)}",
                self._findings.source(shadow),
                f"Usually a push or a pop lacks its `mov {register} 1`.",
                see=[use, *trail(shadow)],
            )

    def use_as_data(self, register: int) -> None:
        """The register is about to be printed, tested for truth, or pushed after a call."""
        value, shadow = self._machine.register_file[register], self._checker.registers[register]
        if shadow.path or shadow.origin is None or not self._listing.is_amount(shadow.origin):
            return
        if self._listing.is_scratch(register):
            self._findings.report(
                "lost-value",
                f"takes R{register} for data, but its {value} is only left over from moving SP",
                self._findings.source(shadow, f"The {value}"),
                f"Usually the `lod` or `mov` that should set R{register} is missing, or sets another.",
                see=[self._machine.pc - 1, shadow.origin],
            )
