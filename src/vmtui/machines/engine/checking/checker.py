"""What shadow values do on any machine. A machine overrides a method to add a convention of its own.

As in Valgrind's Memcheck, garbage travels silently through copies and arithmetic. The complaint comes only
when it decides a branch, forms an address or is printed. Every method is called before its instruction
changes anything, so `machine` shows the state that the instruction starts from.
"""

from collections.abc import Callable, Collection

from vmtui.machines.engine import operators
from vmtui.machines.engine.checking.findings import Findings, trail
from vmtui.machines.engine.checking.shadows import ANY, GARBAGE, NUMBER, TRUSTED, UNSET, Shadow
from vmtui.machines.engine.operators import Operator
from vmtui.machines.engine.state import MachineState
from vmtui.protocol import Finding, Place, Reason, Stop
from vmtui.protocol.dataflow import operands_of
from vmtui.protocol.text import clipped

Probe = Callable[[], None]


class Checker:
    pointers: Collection[int] = ()
    """The registers that `point` is told of, in place of their shadows being set."""

    def __init__(self, machine: MachineState) -> None:
        self.machine = machine
        self.findings = Findings(machine)
        self.registers = [UNSET] * len(machine.register_file)
        self.cells = [UNSET] * len(machine.cells)
        self._garbage_told: set[int | None] = set()

    # Asked once for each address

    def constant(self, address: int) -> Shadow:
        """The shadow of what the instruction makes out of nothing, or out of numbers."""
        return Shadow(NUMBER, address)

    def probe(self, address: int) -> Probe | None:
        """A check to be made whenever the instruction is about to run, even if it will fault."""
        return None

    # Called as the instruction runs

    def load(self, cell: int, via: Shadow) -> Shadow:
        """Gives the shadow of what is loaded. `via` is that of the address."""
        if via.sort is GARBAGE:
            self.report_garbage(via, f"loads from address {cell}, which is garbage")
            return TRUSTED
        return self.cells[cell].through(self.machine.pc)

    def store(self, cell: int, via: Shadow, value: int, shadow: Shadow) -> None:
        if via.sort is GARBAGE:
            self.report_garbage(via, f"stores {value} at address {cell}, which is garbage")
        self.cells[cell] = shadow.through(self.machine.pc)

    def point(self, register: int, value: int, shadow: Shadow) -> None:
        """One of the `pointers` is assigned."""
        self.registers[register] = shadow

    def combine(self, operator: Operator, left: Shadow, right: Shadow, made: Shadow) -> Shadow:
        """The shadow of a result. Not asked if both operands are numbers: then it is `made`."""
        here = self.machine.pc
        for sort in (GARBAGE, ANY):
            if left.sort is sort or right.sort is sort:
                return (left if left.sort is sort else right).through(here)
        if operator is operators.ADD and NUMBER in (left.sort, right.sort):
            address, offset = (left, right) if right.sort is NUMBER else (right, left)
        elif operator is operators.SUBTRACT and right.sort is NUMBER:
            address, offset = left, right
        else:
            return made
        return (address if offset.origin is None else address.through(offset.origin)).through(here)

    def decide(self, operator: Operator, left: int, left_is: Shadow, right: int, right_is: Shadow) -> None:
        """A comparison decides a branch. Not called if it is of two numbers."""
        for value, shadow in ((left, left_is), (right, right_is)):
            if shadow.sort is GARBAGE:
                self.report_garbage(shadow, f"decides where to go by {value}, which is garbage")

    def output(self, value: int, shadow: Shadow) -> None:
        if shadow.sort is GARBAGE:
            self.report_garbage(shadow, f"prints {value}, which is garbage")

    def jump(self, target: int, via: Shadow) -> None:
        """A jump to an address that has been worked out."""
        if via.sort is GARBAGE:
            self.report_garbage(via, f"jumps to {target}, which is garbage")

    def report_garbage(self, shadow: Shadow, happened: str) -> None:
        """One piece of garbage may be used many times over, so each source of it is told of once."""
        if shadow.origin not in self._garbage_told:
            self._garbage_told.add(shadow.origin)
            self.findings.report("garbage", happened, self.findings.source(shadow), see=trail(shadow))

    # Outside the run

    def shadow_of(self, place: Place) -> Shadow:
        if isinstance(place, int):
            return self.cells[place]
        return self.registers[self.machine.register_names.index(place)]

    def edited(self, place: Place) -> None:
        if isinstance(place, int):
            self.cells[place] = TRUSTED
        elif place in self.machine.register_names:
            self.registers[self.machine.register_names.index(place)] = TRUSTED

    def ending(self, stop: Stop, step: int, is_here: bool) -> Finding | None:
        """`is_here` says that the machine has come as far, so that its shadows have something to add."""
        address = self.machine.pc if stop.address is None else stop.address
        if stop.reason is Reason.ENDLESS_LOOP:
            advice = "Usually nothing in the loop changes what its exit tests, or the exit is never reached."
            where, colon, proof = stop.message.partition(": ")  # Compiled code has a long list of lines.
            happened = clipped(where, 60) + colon + proof
            return self.findings.finding("endless-loop", step, address, (happened, advice), ())
        if stop.reason is not Reason.FAULT:
            return None
        places = operands_of(self.machine.dataflow().ending) if is_here else []
        shadows = [self.shadow_of(place) for place in places]
        layout = self.machine.program.layout
        sources = [
            self.findings.source(shadow, f"The {self.machine.read(place)} in {layout.place(place)}")
            for place, shadow in zip(places, shadows, strict=True)
            if shadow is not UNSET
        ]
        return self.findings.finding("fault", step, address, (stop.message, *sources), trail(*shadows))
