"""Setting traps in a machine's table and storage, so that only what is trapped runs slower."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from vmtui.machines.engine.fuel import Fuel
from vmtui.machines.engine.ports import Cells, Operation, Ports, Tripwire
from vmtui.protocol import NO_TRAPS, Machine, Place, Touch, Traps

if TYPE_CHECKING:
    from vmtui.machines.engine.table import TableMachine

_MOST_TESTS_IN_A_RUN = 256  # Tests are slow, and the caller must get its turn to pause.


class Trapped(Exception):
    """The run has arrived at a trapped address."""


class Trapper:
    def __init__(self, machine: "TableMachine", fuel: Fuel) -> None:
        self._machine = machine
        self._fuel = fuel
        self._traps = NO_TRAPS
        self._run_start = self._tests_made = 0
        self._memory_ports = self._all_ports = self._ports(NO_TRAPS, guard_registers=False)

    def arm(self, traps: Traps) -> None:
        """Call at the start of each run."""
        machine, old = self._machine, self._traps
        self._traps, self._run_start, self._tests_made = traps, machine.steps, 0
        if traps is old:
            return
        if (traps.reads, traps.writes, traps.changes) != (old.reads, old.writes, old.changes):
            self._memory_ports = self._ports(traps, guard_registers=False)
            self._all_ports = self._ports(traps, guard_registers=True)
            machine.forget_code()
        sentries = (sentry.address for sentry in (traps.sentry, old.sentry) if sentry)
        for address in traps.addresses ^ old.addresses | {*sentries, *traps.tests, *old.tests}:
            machine.forget_instruction(address)
        machine.calls.trapped_depths = traps.depths

    def next_operation(self) -> Operation:
        """The instruction at PC, with whatever traps belong there."""
        machine, address = self._machine, self._machine.pc
        ports = self._all_ports if self._may_trip_register() else self._memory_ports
        operation = machine.build(address, ports)
        sentry, test = self._traps.sentry, self._traps.tests.get(address)

        def trap() -> int:
            if machine.steps + self._fuel.burnt() > self._run_start + 1:
                raise Trapped
            return operation()

        def tested() -> int:
            return trap() if test and self._passes(test, address) else operation()

        if address in self._traps.addresses:
            return trap
        otherwise = tested if test else operation
        if not sentry or sentry.address != address:
            return otherwise
        (cells, index), value = machine.storage(sentry.place), sentry.value
        return lambda: trap() if cells[index] == value else otherwise()

    def _passes(self, test: Callable[[Machine], object], address: int) -> object:
        """The hot loop keeps PC and the step count to itself, so lend the test their true values."""
        machine = self._machine
        self._tests_made += 1
        if self._tests_made == _MOST_TESTS_IN_A_RUN:
            self._fuel.cut()
        steps, machine.pc = machine.steps, address
        machine.steps += self._fuel.burnt() - 1
        try:
            return test(machine)
        finally:
            machine.steps = steps

    def _may_trip_register(self) -> bool:
        reads, writes = self._traps.reads, self._traps.writes | self._traps.changes
        if (reads | writes).isdisjoint(self._machine.register_names):
            return False
        effects = self._machine.preview()
        return bool(effects.stop or reads & {*effects.reads} or writes & {*effects.writes})

    def _ports(self, traps: Traps, guard_registers: bool) -> Ports:
        machine = self._machine

        def registers(places: frozenset[Place]) -> Cells:
            guarded = {index: name for index, name in enumerate(machine.register_names) if name in places}
            return wired(machine.register_file, dict(guarded) if guard_registers else {})

        def memory(places: frozenset[Place]) -> Cells:
            return wired(machine.cells, {place: place for place in places if isinstance(place, int)})

        def wired(cells: Cells, guarded: dict[int, Place]) -> Cells:
            return Tripwire(cells, guarded, self._touched) if guarded else cells

        reads, writes = traps.reads, traps.writes | traps.changes
        storage = registers(reads), registers(writes), memory(reads), memory(writes)
        return Ports(*storage, machine.tapes, machine.calls, self._fuel.cut)

    def _touched(self, place: Place, old: int, new: int | None) -> None:
        if new != old or place in self._traps.writes:
            self._machine.touches.append(Touch(place, old, new))
            self._fuel.cut()
