"""From a hot path to one Python function. No text of the user's ever gets into its source.

The function does only what is usual. Before an ending, a sprung trap or a write to its own code, it leaves,
and the interpreter takes that instruction.
"""

from itertools import accumulate
from operator import or_
from typing import Any

from vmtui.machines.engine import calls, operators
from vmtui.machines.engine.effects import Assign, Cell, Ending, Jump, Output, Register
from vmtui.machines.engine.paths import ANY_CELL, Access, Compiled, Path, Probes, Stage
from vmtui.machines.engine.symbolic import SymbolicState, without_wrapping
from vmtui.machines.engine.terms import Term, Test
from vmtui.protocol import Layout

_UNROLLED = 24
"""A short loop is repeated up to this many instructions, so that fewer laps are counted."""
_LONGEST_LOOP = 48

_BINDING = """\
def bind(machine, traps, observer):
 r, m, emit = machine.register_file, machine.cells, machine.tapes.events.append
 calls = machine.calls.numbers
 reads, changes, depths = traps.reads, traps.changes, traps.depths
 _, trapped_cell, trapped_value = traps.conditional or (0, 0, 0)
{observing}
 def path(room, end):
{body}
 return path
"""
_OBSERVING = {
    Access.LOG: " logged, log = observer.place, observer.entries.append",
    Access.MARK: " marks, mark_register = observer.cells, observer.registers.add",
}


class _AlwaysLeaves(Exception):
    """The rest of the path cannot be reached."""


def compile_path(path: Path, probes: Probes, layout: Layout) -> Compiled | None:
    """None if the very first instruction is for the interpreter."""
    names = [register.name for register in layout.registers[1:]]
    if not (stages := _before_traps(path, probes, names)):
        return None
    if _is_loop(stages, probes):
        stages *= max(1, _UNROLLED // len(stages))
    compiler = _Compiler(path._replace(stages=stages), probes, layout, names)
    body = "\n".join(f"  {line}" for line in compiler.lines())
    observing = "\n".join(_OBSERVING[access] for access, _ in probes.accesses if access in _OBSERVING)
    namespace: dict[str, Any] = {"code": path.code, "names": names, **compiler.state.terms.functions}
    exec(_BINDING.format(observing=observing, body=body), namespace)
    addresses = tuple(stage.address for stage in stages)
    reached = accumulate((1 << address for address in addresses), or_, initial=0)
    return Compiled(namespace["bind"], addresses, tuple(reached))


def _is_loop(stages: tuple[Stage, ...], probes: Probes) -> bool:
    """Recursion and long loops are mostly left in their first lap, which would not repay setting laps up."""
    head = stages[0].address
    if len(stages) > _LONGEST_LOOP or any(stage.plan.call or stage.plan.returns for stage in stages):
        return False
    return stages[-1].successor == head and head not in probes.stops


def _before_traps(path: Path, probes: Probes, names: list[str]) -> tuple[Stage, ...]:
    for position, stage in enumerate(path.stages):
        registers = (names[read.index] for read, _ in stage.plan.reads if isinstance(read, Register))
        if position and stage.address in probes.stops:
            return path.stages[:position]
        if probes.accesses and any((Access.READ, name) in probes.accesses for name in registers):
            return path.stages[:position]
    return path.stages


class _Compiler:
    def __init__(self, path: Path, probes: Probes, layout: Layout, names: list[str]) -> None:
        word = layout.word.values
        self.state = SymbolicState((word[0], word[-1]))
        self._terms = self.state.terms
        self._body = self.state.body
        self._path = path
        self._probes = probes
        self._names = names
        self._head = Term("", path.stages[0].address)
        self._loops = _is_loop(path.stages, probes)
        self._here = self._head
        self._done = 0
        self._marked: set[Term | int] = set()

    # The whole path

    def lines(self) -> list[str]:
        stages, state = self._path.stages, self.state
        loops = self._loops
        if loops:
            carried = {index for stage in stages for index, _ in stage.plan.register_writes}
            state.written = {index: state.register(index) for index in sorted(carried)}
        if zero := self._path.zero_register:
            state.assume_zero(self._names.index(zero))
        after_last_lap = self._leaving(self._head, len(stages))
        try:
            for stage in stages:
                self._compile(stage)
            if loops:
                self._carry_registers()
            else:
                self._body.add(self._leaving(Term("", stages[-1].successor), self._done))
        except _AlwaysLeaves:
            pass
        opening = [*self._assumption_check(), *(f"r{index} = r[{index}]" for index in state.loaded)]
        if not loops:
            return opening + self._body.lines()
        laps = f"for done in range(0, room - {len(stages) - 1}, {len(stages)}):"
        return [*opening, laps, *(f" {line}" for line in self._body.lines() or ["pass"]), after_last_lap]

    def _assumption_check(self) -> list[str]:
        broken = " or ".join(
            f"m[{place}] != {value}"
            if isinstance(place, int)
            else f"r[{self._names.index(place)}] != {value}"
            for place, value in self._path.assumptions.items()
        )
        return [f"if {broken}: return {self._head}, 0"] if broken else []

    def _carry_registers(self) -> None:
        """Into the next lap. One may take its value from another, so all are read before any is assigned."""
        carried = {}
        for index, term in self.state.written.items():
            value = self._terms.text(term)
            if value.startswith("r") and value != f"r{index}":
                value = self._terms.capture(value, operators.UNBOUNDED).name
            self._body.compute(value)
            carried[f"r{index}"] = value
        for name, value in carried.items():
            if name != value:
                self._body.add(f"{name} = {value}")

    def _leaving(self, address: Term, steps: int) -> str:
        stores = (f"r[{index}] = {term}; " for index, term in self.state.written.items())
        return f"{''.join(stores)}return {address}, {self._steps_since_start(steps)}"

    def _steps_since_start(self, steps_in_lap: int) -> str:
        return f"done + {steps_in_lap}" if self._loops else str(steps_in_lap)

    def _leave_if(self, test: Test, address: Term | None = None) -> None:
        """By default, to have this instruction interpreted."""
        if test is False:
            return
        leaving = self._leaving(address or self._here, self._done)
        if test is True:
            self._body.add(leaving)
            raise _AlwaysLeaves
        self._body.add_exit(test, leaving)

    # One instruction

    def _compile(self, stage: Stage) -> None:
        state, plan = self.state, stage.plan
        self._here = Term("", stage.address)
        state.begin(stage.address)
        self._check_conditional_trap(stage.address)
        registers: dict[int, Term] = {}
        cells: list[tuple[Term, Term]] = []
        outputs: list[Term] = []
        jump = None
        for effect in plan.effects:
            match effect:
                case Assign(Register() as register, value):
                    registers[register.index] = state.value(value)
                case Assign(Cell() as cell, value):
                    cells.append((state.value(cell.address), state.value(value)))
                case Ending():
                    self._check(effect)
                case Output(value):
                    outputs.append(state.value(value))
                case Jump():
                    jump = effect
        target = state.value(jump.target) if jump else Term("", stage.following)
        taken = state.test(jump.when, True) if jump and jump.when is not None else True

        self._check_accesses(stage, registers, cells)
        if plan.call or plan.returns or plan.arrives:
            self._follow_call(stage, self._terms.choose(taken, target, Term("", stage.following)))
        self._observe(registers, cells)
        for address, new in cells:
            state.store(address, new)
        for term in outputs:
            self._body.add(f"emit({self._terms.text(term)})")
        for index, new in registers.items():
            state.assign(index, new)
        self._done += 1
        if jump:
            self._follow_jump(stage, jump, target)

    def _check(self, ending: Ending) -> None:
        assert ending.condition is not None
        condition = ending.condition if ending.ends_if else without_wrapping(ending.condition)
        test, values = self.state.test(condition, ending.ends_if), condition.right
        if isinstance(test, str) and isinstance(values, range) and not ending.ends_if:
            for limit, number in self._terms.limits(
                self.state.value(condition.left), (values[0], values[-1])
            ):
                self._body.add_check(limit, number, self._leaving(self._here, self._done))
        else:
            self._leave_if(test)
        self.state.assume(condition, not ending.ends_if)

    def _follow_jump(self, stage: Stage, jump: Jump, target: Term) -> None:
        state = self.state
        if jump.when is not None:
            taken = stage.successor != stage.following
            self._leave_if(state.test(jump.when, not taken), Term("", stage.following) if taken else target)
            state.assume(jump.when, taken)
            if not taken:
                return
        is_last = self._done == len(self._path.stages) and not self._loops
        unexpected = self._terms.compare(operators.UNEQUAL, target, Term("", stage.successor))
        self._leave_if(is_last or unexpected, target)

    def _follow_call(self, stage: Stage, target: Term) -> None:
        state, call, returns = self.state, stage.plan.call, stage.plan.returns
        if self._probes.depths:
            self._leave_if("machine.depth in depths or machine.depth - 1 in depths")
        entering, newest = "", -calls.FIELDS
        if call:
            self._leave_if(f"len(calls) == {calls.FIELDS * calls.MOST_PENDING}")
            base = 0 if call.frame_register is None else state.register(call.frame_register.index)
            entering = f"calls.extend(({state.value(call.return_address)}, {base}, {target}))"
            self._body.compute(entering)
        if stage.plan.arrives:
            self._body.add(f"if calls: calls[-1] = {self._here}")
        if returns:
            lands = f" and calls[{newest}] == {target}" if returns.only_to_caller else ""
            self._body.add(f"if calls{lands}: del calls[{newest}:]")
        if entering:
            self._body.add(f"else: {entering}" if returns else entering)

    # Traps and observers

    def _check_conditional_trap(self, address: int) -> None:
        if self._probes.conditional and self._probes.conditional[0] == address:
            place = self._probes.conditional[1]
            value = (
                self.state.register(self._names.index(place)) if isinstance(place, str) else "m[trapped_cell]"
            )
            self._leave_if(f"{value} == trapped_value")

    def _check_accesses(
        self, stage: Stage, registers: dict[int, Term], cells: list[tuple[Term, Term]]
    ) -> None:
        state, text, accesses = self.state, self._terms.text, self._probes.accesses
        for address, _ in cells if self._path.code else ():
            self._leave_if(f"{text(address)} in code" if address.name else address.offset in self._path.code)
        if (Access.READ, ANY_CELL) in accesses:
            for read, _ in stage.plan.reads:
                if isinstance(read, Cell):
                    self._leave_if(f"{text(state.value(read.address))} in reads")
        if (Access.CHANGE, ANY_CELL) in accesses:
            for address, new in cells:
                self._leave_if(f"{text(address)} in changes and m[{text(address)}] != {new}")
        for index, new in registers.items():
            if (Access.CHANGE, self._names[index]) in accesses:
                old = state.register(index)
                self._leave_if(self._terms.compare(operators.UNEQUAL, old, new))
                self._terms.assume(operators.EQUAL, old, new)

    def _observe(self, registers: dict[int, Term], cells: list[tuple[Term, Term]]) -> None:
        text, accesses = self._terms.text, self._probes.accesses
        if not accesses:
            return
        marking = (Access.MARK, ANY_CELL) in accesses
        where = f"end - room + {self._steps_since_start(self._done)}, {self._here}"
        for address, new in cells:
            if (Access.LOG, ANY_CELL) in accesses:
                self._body.add(f"if {text(address)} == logged: log(({where}, {new}))")
            if marking and address not in self._marked:
                self._marked.add(address)
                self._body.add(f"marks[{text(address)}] = 1")
        for index, new in registers.items():
            if (Access.LOG, self._names[index]) in accesses:
                self._body.add(f"log(({where}, {new}))")
            if marking and index not in self._marked:
                self._marked.add(index)
                self._body.add(f"mark_register(names[{index}])")
