"""What there is to go on in looking for a slip, and how its parts are cited."""

from vmtui.machines.pl0.checking.actions import Executed
from vmtui.machines.pl0.checking.difference import Difference
from vmtui.machines.pl0.checking.lockstep import Lockstep


class Scene:
    def __init__(self, lockstep: Lockstep, difference: Difference) -> None:
        self.lockstep = lockstep
        self.program = lockstep.program
        self.placement = lockstep.placement
        self.dialect = lockstep.program.code.dialect
        self.field, self.event, self.action, agreed_steps = difference
        self.path = lockstep.run.path(agreed_steps, self.action.step)
        """From the last action that agreed to the one that differs."""

    def stretches(self) -> list[list[Executed]]:
        """The path, cut after each `jpc`."""
        stretches: list[list[Executed]] = [[]]
        for executed in self.path:
            stretches[-1].append(executed)
            if executed.instruction.name == "jpc" and executed.next_address is not None:
                stretches.append([])
        return stretches

    def jumps(self, executed: Executed) -> bool:
        return executed.next_address not in (None, executed.address + self.dialect.pc_step)

    def cite(self, executed: Executed) -> str:
        instruction, line = executed.instruction, self.program.line_at(executed.address)
        return f"`{instruction.encoding}` ({instruction.name or 'unknown'}, your line {line})"

    def numbers(self, name: str) -> str:
        op, m = self.dialect.encode(name) or (0, 0)
        return f"`{op} {'0 ' * bool(self.dialect.registers)}0 {m}`"
