"""PM/0's conventions: a record is links, then variables, then the operands of one statement."""

from collections.abc import Callable
from functools import cached_property, partial

from vmtui.machines.engine.checking.checker import Checker, Probe
from vmtui.machines.engine.checking.findings import trail
from vmtui.machines.engine.checking.shadows import TRUSTED, Shadow
from vmtui.machines.engine.state import MachineState
from vmtui.machines.pm0.checking import jumps
from vmtui.machines.pm0.checking.records import BP, SP, Record, Records
from vmtui.machines.pm0.checking.variables import Variables
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.opcodes import JUMPS, POPS_AND_PUSHES, Decoded
from vmtui.machines.pm0.symbols import Symbols
from vmtui.protocol.text import plural

_Rule = Callable[[Record, int], None]
"""Takes the newest record, and the height of the stack from its base."""


class Pm0Checker(Checker):
    def __init__(self, machine: MachineState, code: Code, symbols: Symbols) -> None:
        super().__init__(machine)
        self._code = code
        self._direction = code.stack.step
        self._links = code.dialect.links
        self._has_operands = not code.dialect.registers
        self._records = Records(code)
        self._variables = Variables(self, code, symbols, self._records)
        self._first_calls: dict[int, tuple[int, int]] = {}
        """By procedure, the address of its first call and the nesting that this gave it."""
        self._heights: dict[int, int] = {}
        """By the target of a jump, the height at the first visit."""

    @cached_property
    def _joins(self) -> set[int]:
        jumping = (each for each in self._code.instructions if each.name in ("jmp", "jpc"))
        return {self._code.dialect.jump_address(each.m) for each in jumping}

    @cached_property
    def _counts_instructions(self) -> bool:
        return jumps.counts_instructions(self._code)

    def probe(self, address: int) -> Probe | None:
        instruction = self._code.at(address)
        if not instruction or not instruction.name:
            return None
        name, has_operands = instruction.name, self._has_operands
        rules: list[_Rule] = []
        if has_operands and address in self._joins:
            rules.append(self._join)
        if name in ("lod", "sto"):
            access = self._variables.access  # CPython calls a lambda faster than a `partial`.
            rules.append(lambda record, height: access(instruction, record, height))
        elif name == "inc":
            rules.append(partial(self._inc, instruction.m))
        elif name == "cal":
            rules.append(partial(self._call, instruction))
        elif name in ("ret", "halt") and has_operands:
            rules.append(self._end)
        pops, pushes = POPS_AND_PUSHES.get(name, (0, 0)) if has_operands else (0, 0)
        least_height = len(self._links) if name == "cal" or pushes > pops else 0
        check = self._checking(name in ("inc", "jmp"), pops, least_height, rules)
        return partial(self._check_target, instruction, check) if self._misses(instruction) else check

    def _checking(self, may_open: bool, operands: int, least_height: int, rules: list[_Rule]) -> Probe:
        registers, records, direction = self.machine.register_file, self._records.by_base, self._direction

        def check() -> None:
            if (record := records.get(registers[BP])) is None:
                return
            height = (registers[SP] - record.base) * direction + 1
            if not may_open:
                record.is_opening = False
            if operands and height - operands < record.size:
                self._too_few_operands(record, operands, height)
            elif height < least_height:
                self._push_on_links(record, height)
            for rule in rules:
                rule(record, height)

        return check

    # Nothing here is garbage, and a store notes the copy that a load starts.

    def load(self, cell: int, via: Shadow) -> Shadow:
        return self.cells[cell]

    def store(self, cell: int, via: Shadow, value: int, shadow: Shadow) -> None:
        here = self.machine.pc
        self.cells[cell] = shadow if shadow.origin == here else shadow.through(here)

    # Jumps

    def _misses(self, instruction: Decoded) -> bool:
        if instruction.name not in JUMPS:
            return False
        is_sound = self._code.dialect.jump_address(instruction.m) in self._code.addresses
        return not is_sound or (self._counts_instructions and instruction.m != 0)

    def _check_target(self, instruction: Decoded, check: Probe) -> None:
        machine = self.machine
        if instruction.name != "jpc" or machine.preview().next_address != machine.following(machine.pc):
            jumps.report_jump(self.findings, self._code, instruction.m)
        check()

    # Records

    def _call(self, instruction: Decoded, caller: Record, height: int) -> None:
        here, target = self.machine.pc, self._code.dialect.jump_address(instruction.m)
        base = self.machine.register_file[SP] + self._direction
        parent = self._variables.owner(caller, instruction.level)
        caller.height_at_call = height
        if base == caller.base:  # The two records are one, and nothing can be said of it.
            del self._records.by_base[base]
            return
        record = self._records.by_base[base] = Record(base, target, 1, call=here)
        if parent:
            record.parent, record.nesting = parent.base, parent.nesting + 1
            first_call, nesting = self._first_calls.setdefault(target, (here, record.nesting))
            if nesting != record.nesting:
                record.rival_call = first_call

    def _inc(self, cells: int, record: Record, old: int) -> None:
        new = old + cells
        if record.is_opening:
            self._variables.declare(record, range(old, new))
            record.size = record.room = new
            record.inc = self.machine.pc
            if record.is_main:
                record.address = record.inc
        elif new < old:  # Arguments are pushed, and then SP is taken back for the call.
            self._variables.arguments.update(self._records.cell(record, at) for at in range(max(new, 0), old))
            record.size, record.room = min(record.size, new), min(record.room, new)
        else:
            record.room = new

    def _push_on_links(self, record: Record, height: int) -> None:
        if not record.is_main and height >= 0 and self._links[height] != "return value":
            self.findings.report(
                "link-overwritten",
                f"pushes onto the {self._links[height]} of its own record",
                f"A procedure starts with an `inc` of {len(self._links)} for its links, and 1 a variable.",
                "Usually that `inc` is too small, or the call lands after it.",
                see=[record.inc, record.call],
            )

    # Operands

    def _too_few_operands(self, record: Record, needed: int, height: int) -> None:
        offset = height - needed
        if offset < 0:
            return  # The fault says it.
        eaten = self._variables.describe(record, offset)
        self.findings.report(
            "missing-operand",
            f"needs {plural(needed, 'operand')} but has {max(0, height - record.size)}, so it eats {eaten}",
            "Usually a `lit` or a `lod` is missing, or the operation's number is that of another dialect.",
            see=[self.machine.previous_pc, record.inc],
        )
        record.size = offset

    def _join(self, record: Record, height: int) -> None:
        if record.is_opening:
            return
        first = self._heights.setdefault(self.machine.pc, height)
        if height > max(first, record.room):
            self._left_over(
                record, height, f"is reached with {plural(height - first, 'operand')} more than before"
            )

    def _end(self, record: Record, height: int) -> None:
        """The handouts' examples leave a result for the trace to show: from an `if`, or with no variables."""
        if not height > record.room > 0:
            return
        if record.is_main:
            is_result = record.size <= len(self._links)
        else:
            is_result = self.machine.pc in self._joins and self._is_constant(height - record.room)
        if not is_result:
            self._left_over(
                record, height, f"is reached with {plural(height - record.room, 'operand')} left over"
            )

    def _is_constant(self, operands: int) -> bool:
        """Whether all that is left over is one `lit`, just before this instruction or the jump to it."""
        top, last = self.machine.register_file[SP], self.machine.previous_pc
        if operands != 1 or top not in self._code.stack or (origin := self.cells[top].origin) is None:
            return False
        maker = self._code.at(origin)
        return bool(maker and maker.name == "lit") and last in (origin, self.machine.following(origin))

    def _left_over(self, record: Record, height: int, happened: str) -> None:
        top = self.machine.register_file[SP]
        if top in self._code.stack and (shadow := self.cells[top]) is not TRUSTED:
            self.findings.report(
                "leftover-operand",
                happened,
                self.findings.source(shadow, f"The {self.machine.cells[top]} on top"),
                "Usually a `sto` or an operation is missing, or an operand is pushed twice.",
                see=[*shadow.path[:1], *trail(shadow)],
            )
        record.room = height
