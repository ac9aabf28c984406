"""Finding the hot paths of a program, and keeping what they were compiled to."""

from collections import Counter
from collections.abc import Iterator

from vmtui.machines.engine.interpreter import Interpreter
from vmtui.machines.engine.paths import Compiled, Path, Probes, Stage
from vmtui.protocol import Place

HOT = 24
"""Arrivals at an address before the path from it is chosen."""
LONGEST = 320
_ASKED_BEFORE_COMPILING = 2  # Many traps are sprung at once, and never set again.


class Profile:
    """What the runs of one program have shown so far, which all its machines share."""

    def __init__(self) -> None:
        self.successors: dict[int, int] = {}
        self._heat: dict[int, int] = {}
        self._paths: dict[int, Path] = {}
        self._covered: set[int] = set()
        self._changeable: set[Place] = set()
        self._compiled: dict[int, dict[Probes, Compiled | None]] = {}
        self._asked: Counter[tuple[int, Probes]] = Counter()

    def arrive(self, machine: Interpreter, from_path: bool) -> Path | None:
        """Count an arrival at the machine's PC. Once that is hot, the path from it."""
        head = machine.pc
        if head not in self._paths:
            if head in self._covered and not from_path:
                return None  # The interpreter is only filling in for a path that has this already.
            self._heat[head] = heat = self._heat.get(head, 0) + 1
            if heat < HOT or head not in self.successors:
                return None
            self._paths[head], self._compiled[head] = self._choose_path(machine), {}
            self._covered |= self._paths[head].addresses
        return self._paths[head]

    def compiled(self, path: Path, probes: Probes, machine: Interpreter) -> Compiled | None:
        variants = self._compiled[machine.pc]
        if probes not in variants:
            self._asked[machine.pc, probes] += 1
            if variants and self._asked[machine.pc, probes] <= _ASKED_BEFORE_COMPILING:
                return None
            from vmtui.machines.engine.compiler import compile_path  # A short run never needs it.

            variants[probes] = compile_path(path, probes, machine.program.layout)
        return variants[probes]

    def drop_if_outdated(self, path: Path, machine: Interpreter) -> bool:
        """What has changed once is likely to again, so no later path assumes it."""
        changed = {place for place, value in path.assumptions.items() if machine.read(place) != value}
        if changed and self._paths.get(machine.pc) is path:
            self._changeable |= changed
            self._covered -= path.addresses
            del self._paths[machine.pc]
        return bool(changed)

    def _choose_path(self, machine: Interpreter) -> Path:
        stages: list[Stage] = []
        for stage in self._likely_run(machine):
            stages.append(stage)
            # An inner loop gets a path of its own, and code that has one need not be compiled again.
            earlier = [each.address for each in stages]
            if stage.successor in earlier:
                stages = stages[: earlier.index(stage.successor) or None]
                break
            if len(stages) == LONGEST or (stage.successor in self._paths and len(stages) > LONGEST // 2):
                break
        addresses = frozenset(stage.address for stage in stages)
        code = {cell: machine.cells[cell] for address in addresses for cell in machine.code_cells(address)}
        zero = machine.program.layout.zero_register
        return Path(tuple(stages), addresses, code, None if zero in self._changeable else zero)

    def _likely_run(self, machine: Interpreter) -> Iterator[Stage]:
        address = machine.pc
        while address in self.successors and self._changeable.isdisjoint(machine.code_cells(address)):
            plan, following = machine.plan_at(address), machine.following(address)
            if plan.takes_input or plan.always_ends:
                return
            successor = following if plan.jump_target is None else self.successors[address]
            yield Stage(address, plan, following, successor)
            if plan.returns:  # It goes somewhere else too often.
                return
            address = successor
