"""The rules for L and M of `lod`, `sto` and `cal`."""

from vmtui.machines.engine.checking.checker import Checker
from vmtui.machines.engine.checking.shadows import NUMBER, TRUSTED, Shadow
from vmtui.machines.pm0.checking.records import Record, Records
from vmtui.machines.pm0.code import Code
from vmtui.machines.pm0.opcodes import JUMPS, Decoded
from vmtui.machines.pm0.symbols import Symbols
from vmtui.protocol.text import plural, quoted

_UNASSIGNED = Shadow(NUMBER)
"""Its first use is the mistake, so it need not travel as garbage does."""


class Variables:
    def __init__(self, checker: Checker, code: Code, symbols: Symbols, records: Records) -> None:
        self._machine = checker.machine
        self._findings = checker.findings
        self._shadows = checker.cells
        self._code = code
        self._stack = code.stack
        self._links = code.dialect.links
        self._symbols = symbols
        self._records = records
        self._by_base = records.by_base
        self.arguments: set[int] = set()
        """Cells beyond the top that a caller has filled for the next record."""

    def declare(self, record: Record, offsets: range) -> None:
        """Those cells of a record are new, but for its links, its arguments, and what the user has set."""
        stack = self._stack
        start = stack.index(record.base) if record.base in stack else len(stack)
        first = max(offsets.start, 0 if record.is_main else len(self._links))
        for cell in stack[start + first : max(0, start + offsets.stop)]:
            if cell not in self.arguments and not (record.is_main and self._shadows[cell] is TRUSTED):
                self._shadows[cell] = _UNASSIGNED
        self.arguments.clear()

    def describe(self, record: Record, offset: int) -> str:
        if offset < len(self._links):
            return f"the {self._links[offset]} of {self._title(record)}"
        name = self._symbols.variables(record.address).get(offset)
        return f"{quoted(name) if name else f'the variable at offset {offset}'} of {self._title(record)}"

    def owner(self, record: Record, level: int) -> Record | None:
        """The record that L leads to."""
        owner, left = record, level
        while left > 0:
            if owner.rival_call is not None:
                self._report_rival_call(owner, level)
                return None
            parent = self._by_base.get(owner.parent)
            if not parent or parent.nesting >= owner.nesting:
                if owner.is_main:
                    self._report_too_deep(record, level)
                return None
            owner, left = parent, left - 1
        return owner

    def _report_too_deep(self, record: Record, level: int) -> None:
        depth = "is in the main program" if record.is_main else f"is nested only {record.nesting} deep"
        self._findings.report(
            "bad-level",
            f"follows {plural(level, 'static link')}, but this code {depth}",
            "" if record.call is None else f"Its record was made by {self._findings.cite(record.call)}.",
            "L is the level of the use less that of the declaration. Usually a compiler emits only one.",
            see=[record.call],
        )

    def _report_rival_call(self, record: Record, level: int) -> None:
        assert record.call is not None and record.rival_call is not None
        cite = self._findings.cite
        self._findings.report(
            "bad-level",
            f"follows {plural(level, 'static link')}, but the L of a call has led one to the wrong record",
            f"Two calls disagree on how deep it lies: {cite(record.call)}, {cite(record.rival_call)}.",
            "Usually a call of a procedure by itself, or by its neighbour, has L = 0 where it needs 1.",
            see=[record.call, record.rival_call],
        )

    def access(self, instruction: Decoded, record: Record, height: int) -> None:
        """A `lod` or a `sto`."""
        owner = self.owner(record, instruction.level) if instruction.level > 0 else record
        if not owner:
            return
        offset, is_load = instruction.m, instruction.name == "lod"
        if not 0 <= offset < owner.room:
            if not self._is_fair_beyond(record, owner, instruction, height):
                self._report_outside(record, owner, instruction)
        elif offset < len(self._links) and not owner.is_main:  # Nothing needs main's links.
            if self._links[offset] != "return value":
                self._report_link(owner, instruction)
        elif is_load:
            cell = owner.base + self._stack.step * offset
            if 0 <= cell < len(self._shadows) and self._shadows[cell] is _UNASSIGNED:
                self._load_unassigned(owner, instruction, cell)
                self._shadows[cell] = TRUSTED

    def _is_fair_beyond(self, record: Record, owner: Record, instruction: Decoded, height: int) -> bool:
        """Code by hand, and compilers with parameters, use cells that `inc` did not make."""
        offset, here = instruction.m, self._machine.pc
        if offset < 0 or owner is not record:
            return 0 <= offset < owner.height_at_call
        is_load = instruction.name == "lod"
        if not is_load and not self._code.dialect.registers:
            height -= 1  # The top is what it stores.
        if offset < height:
            record.room = record.room if is_load else offset + 1
            return True
        if is_load:
            before = self._code.at(here - self._code.addresses.step)
            return offset == height and len(self._links) == 4 and bool(before and before.name == "cal")
        if offset >= height + len(self._links) and self._calls_next(here):
            self.arguments.add(self._records.cell(record, offset))
            return True
        return False

    def _calls_next(self, address: int) -> bool:
        names = (each.name for each in self._code.instructions[self._code.addresses.index(address) :])
        return next((name for name in names if name in (*JUMPS, "ret", "halt")), None) == "cal"

    def _report_outside(self, record: Record, owner: Record, instruction: Decoded) -> None:
        offset, links = instruction.m, len(self._links)
        if owner.room > links + 1:
            has = f"whose variables are at {links} to {owner.room - 1}"
        else:
            has = f"whose one variable is at {links}" if owner.room > links else "which has no variables"
        happened = f"uses offset {offset}, outside the record of {self._title(owner)}, {has}"
        source = "" if owner.inc is None else f"Its size was set by {self._findings.cite(owner.inc)}."
        too_small = f"`inc` is too small: it counts the {links} links as well as the variables"
        cause = f"Usually {too_small}."
        for level, each in enumerate(self._records.chain(record)):
            if links <= offset < each.room:
                cause = f"For {self.describe(each, offset)}, L should be {level}. Or else {too_small}."
                break
        self._findings.report("bad-offset", happened, source, cause, see=[owner.inc])

    def _report_link(self, owner: Record, instruction: Decoded) -> None:
        verb = "loads" if instruction.name == "lod" else "overwrites"
        self._findings.report(
            "bad-offset",
            f"{verb} {self.describe(owner, instruction.m)}, at offset {instruction.m}",
            f"In dialect {self._code.dialect.name}, variables start at offset {len(self._links)}.",
            "Usually a compiler counts them from too low a number.",
            see=[owner.inc],
        )

    def _load_unassigned(self, owner: Record, instruction: Decoded, cell: int) -> None:
        name = self._symbols.variables(owner.address).get(instruction.m)
        value = self._machine.cells[cell]
        if owner.is_main and not value and not name and self._is_ever_stored(instruction.m):
            return  # Code by hand counts on main's fresh zeros, for a total or a flag.
        held = (
            f"The {value} in it was left there by earlier work." if value else "The 0 in it is there by luck."
        )
        slip = "an assignment or a `read` is missing" if name else "a `sto` is missing, or L or M is wrong"
        self._findings.report(
            "uninitialized",
            f"uses {self.describe(owner, instruction.m)} before it is given a value",
            held,
            f"Usually {slip}.",
            see=[owner.inc],
        )

    def _is_ever_stored(self, offset: int) -> bool:
        return any((each.name, each.m) == ("sto", offset) for each in self._code.instructions)

    def _title(self, record: Record) -> str:
        if record.is_main:
            return "main"
        return quoted(
            self._symbols.procedure_at(record.address) or self._machine.program.address_name(record.address)
        )
