"""DJ keeps numbers and objects apart, so its compiled code never takes one for the other."""

from functools import partial

from vmtui.machines.dism.checking.listing import Listing
from vmtui.machines.dism.conventions import Conventions
from vmtui.machines.dism.opcodes import CELLS
from vmtui.machines.engine import operators
from vmtui.machines.engine.checking.findings import Findings, trail
from vmtui.machines.engine.checking.shadows import ADDRESSES, CODE, GARBAGE, HEAP, NUMBER, Explanation, Shadow
from vmtui.machines.engine.operators import Operator
from vmtui.machines.engine.state import MachineState

WRONG_CELL = "Usually an offset is wrong, or a missing push or pop has shifted the stack."
_NO_NULL_CHECK = "Usually a null check is missing, or the wrong cell is taken for the object."


class Misuse:
    def __init__(
        self, machine: MachineState, findings: Findings, listing: Listing, conventions: Conventions
    ) -> None:
        self._machine = machine
        self._findings = findings
        self._code = listing.code
        self._conventions = conventions

    # Numbers that are taken for addresses

    def load(self, cell: int, via: Shadow) -> Shadow | None:
        """A compiler may load through null just before it tests for it, so that only gives garbage."""
        here = self._machine.pc
        base = self._machine.register_file[self._code[here].values[1]]
        if base == 0:
            return Shadow(GARBAGE, here, (), partial(self._through_null, here, trail(via)))
        self._not_an_address(f"loads from M[{cell}]", base, via)
        return None

    def store(self, cell: int, via: Shadow, value: int) -> None:
        base = self._machine.register_file[self._code[self._machine.pc].values[0]]
        self._not_an_address(f"stores {value} in M[{cell}]", base, via)

    def _through_null(self, loader: int, way: list[int | None]) -> Explanation:
        source = f"It was loaded through null by {self._findings.cite(loader)}."
        return Explanation((source, _NO_NULL_CHECK), (loader, *way))

    def _not_an_address(self, happened: str, base: int, via: Shadow) -> None:
        what = f"the {via.sort.value} {base}, which is not the address of any data" if base else "null"
        source = self._findings.source(via, f"The {base}")
        cause = WRONG_CELL if base else _NO_NULL_CHECK
        self._findings.report("not-an-address", f"{happened} by way of {what}", source, cause, see=trail(via))

    # Addresses that are taken for numbers

    def combine(self, operator: Operator, left_is: Shadow, right_is: Shadow) -> bool:
        """Returns whether it was a mistake. At least one of the two is an address."""
        _, first, second = self._code[self._machine.pc].values
        left, right = self._machine.register_file[first], self._machine.register_file[second]
        value, shadow = (left, left_is) if left_is.sort in ADDRESSES else (right, right_is)
        if operator is operators.MULTIPLY:
            self._report("multiplies by", value, shadow)
        elif operator is operators.ADD and NUMBER not in (left_is.sort, right_is.sort):
            self._report(f"adds the {right_is.sort.value} {right} to", left, left_is, right_is)
        elif (
            first
            and second
            and shadow.sort is CODE
            and shadow.path
            and self._conventions.is_return_address(value)
        ):
            self._report("does arithmetic on", value, shadow)
        else:
            return False
        return True

    def compare(
        self, operator: Operator, address: int, shadow: Shadow, number: int, number_is: Shadow
    ) -> None:
        """It is fair to test an object against null, and a pointer against the room that is left."""
        is_data = bool(number_is.path)
        if shadow.sort is CODE:
            is_fair = not self._conventions.is_return_address(address)
        elif number == 0:
            is_fair = shadow.sort is HEAP or not is_data
        else:
            is_fair = number >= CELLS // 2 or not (is_data or operator is operators.EQUAL)
        if not is_fair:
            self._report(f"compares the number {number} with", address, shadow, number_is)

    def output(self, value: int, shadow: Shadow) -> None:
        self._report("prints", value, shadow)

    def _report(self, verb: str, value: int, shadow: Shadow, *others: Shadow) -> None:
        self._findings.report(
            "address-as-number",
            f"{verb} {value}, which is a {shadow.sort.value}",
            self._findings.source(shadow, f"The {value}"),
            "Usually a `lod` is missing, an offset is wrong, or a missing push or pop has shifted the stack.",
            see=trail(shadow, *others),
        )
