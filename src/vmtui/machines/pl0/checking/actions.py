"""What the checked code does: its stores, calls, reads and writes, one at a time."""

from typing import NamedTuple

from vmtui.machines.pl0.checking.reference import Kind
from vmtui.machines.pm0.machine import Pm0Machine
from vmtui.machines.pm0.opcodes import Decoded
from vmtui.machines.pm0.program import Pm0Program
from vmtui.protocol import Reason, Stop, Traps

LONGEST_SILENCE = 10_000
"""Code that takes this many steps between two actions is going round in circles."""

_KINDS: dict[str | None, Kind] = {"sto": "assign", "cal": "call", "read": "read", "write": "write"}


class Action(NamedTuple):
    kind: Kind
    step: int
    """Counted from 1."""
    address: int
    value: int = 0
    """What is stored or written, or the static link of a call."""
    cell: int = 0
    """Where it is stored, or the base of a call's record."""
    stop: Stop | None = None


class Executed(NamedTuple):
    address: int
    instruction: Decoded
    next_address: int | None
    cell: int
    """The one that a `lod` reads."""
    value: int


class Run:
    def __init__(self, program: Pm0Program, inputs: list[int]) -> None:
        self.program = program
        self.machine: Pm0Machine = program.start(inputs)
        code = program.code
        named = zip(code.addresses, code.instructions, strict=True)
        self._traps = Traps(frozenset(at for at, each in named if each.name in (*_KINDS, "halt", "ret")))

    def next_action(self) -> Action:
        """Runs up to it, but does not carry it out."""
        machine = self.machine
        limit = machine.steps + LONGEST_SILENCE
        stop = None
        while machine.steps < limit:
            if (stop or machine.pc in self._traps.addresses) and (action := self._action()):
                return action
            stop = machine.run(limit - machine.steps, self._traps)
        return Action("loop", machine.steps + 1, machine.pc)

    def index_of(self, action: Action) -> int:
        return self.program.code.addresses.index(action.address)

    def carry_out(self) -> None:
        self.machine.run(1, self._traps)

    def _action(self) -> Action | None:
        machine = self.machine
        effects, instruction, step = machine.preview(), machine.code.at(machine.pc), machine.steps + 1
        if (stop := effects.stop) and stop.reason is not Reason.NEEDS_INPUT:
            address = machine.pc if stop.address is None else stop.address
            kind: Kind = "halt" if stop.reason is Reason.HALTED else "fault"
            return Action(kind, step - (address != machine.pc), address, stop=stop)
        if not instruction or instruction.name not in _KINDS:
            return None
        action = Action(_KINDS[instruction.name], step, machine.pc)
        cells = [(place, value) for place, value in effects.writes.items() if isinstance(place, int)]
        match action.kind:
            case "assign":
                return action._replace(cell=cells[0][0], value=cells[0][1])
            case "call":
                return action._replace(cell=effects.writes["BP"], value=cells[-3][1])
            case "write":
                place = machine.read("SP") if instruction.r is None else f"R{instruction.r}"
                return action._replace(value=machine.read(place))
            case _:
                return action

    def path(self, start: int, end: int) -> list[Executed]:
        """The instructions after `start` steps, up to and with step `end`, which may be one that faults."""
        machine = self.program.start(self.machine.tapes.inputs)
        machine.run_to(start)
        path = []
        for _ in range(start, end):
            if not (instruction := machine.code.at(machine.pc)):
                break
            effects = machine.preview()
            cell = [0, *(place for place in effects.reads if isinstance(place, int))][-1]
            path.append(Executed(machine.pc, instruction, effects.next_address, cell, machine.cells[cell]))
            machine.run(1)
        return path
