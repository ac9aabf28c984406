"""The tree of variables, registers and memory."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import NamedTuple

from vmtui.dap.stack import in_frame
from vmtui.dap.wire import Json
from vmtui.debugger.commands.position import outlook
from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Refusal, Region
from vmtui.protocol.text import quoted

_VALUES_IN_SUMMARY = 8
_MOST_USED_CELLS = 200


class Row(NamedTuple):
    name: str
    value: str
    expression: str = ""
    """What names its place, if it has one."""
    children: Callable[[], Iterable["Row"]] | None = None


class Branch(NamedTuple):
    frame: int
    rows: Callable[[], Iterable[Row]]


class Variables:
    def __init__(self, debugger: Debugger) -> None:
        self._debugger = debugger
        self._references: dict[tuple[int, str], int] = {}
        """By parent and name, so that the same branch keeps its reference from stop to stop."""
        self._branches: dict[int, Branch] = {}

    def scopes(self, frame: int) -> Json:
        scopes = []
        with in_frame(self._debugger, frame):
            for name, hint, rows in (
                ("Variables", {"presentationHint": "locals"}, self._variables),
                ("Registers", {"presentationHint": "registers"}, self._registers),
                ("Frame", {}, self._frame),
                ("Memory", {}, self._memory),
                ("Run", {}, self._run),
            ):
                if next(rows(), None):
                    reference = self._reference(-frame, name, Branch(frame, rows))
                    scopes.append({"name": name, "variablesReference": reference, "expensive": False, **hint})
        return {"scopes": scopes}

    def children(self, reference: int) -> list[Json]:
        frame, rows = self._rows(reference)
        described = []
        for name, value, expression, children in rows:
            inner = self._reference(reference, name, Branch(frame, children)) if children else 0
            use = (
                {"evaluateName": expression}
                if expression
                else {"presentationHint": {"attributes": ["readOnly"]}}
            )
            described.append({"name": name, "value": value, "variablesReference": inner, **use})
        return described

    def find(self, reference: int, name: str) -> tuple[int, str]:
        """The frame of a row, and the expression that names its place there."""
        frame, rows = self._rows(reference)
        for row in rows:
            if row.expression and name in (row.name, row.expression):
                return frame, row.expression
        raise Refusal(f"{quoted(name)} is not a register, a cell or a variable here.")

    def _reference(self, parent: int, name: str, branch: Branch) -> int:
        reference = self._references.setdefault((parent, name), len(self._references) + 1)
        self._branches[reference] = branch
        return reference

    def _rows(self, reference: int) -> tuple[int, list[Row]]:
        if not (branch := self._branches.get(reference)):
            raise Refusal("There are no such variables: ask for a frame's scopes first.")
        with in_frame(self._debugger, branch.frame):
            return branch.frame, list(branch.rows())

    def _variables(self) -> Iterator[Row]:
        scope = self._debugger.scope
        for name, cell, _ in scope.variables():
            # Alone, a label on data is its address.
            yield Row(name, self._value(cell), name if scope.symbol(name) else f"M[{name}]")

    def _registers(self) -> Iterator[Row]:
        debugger = self._debugger
        hidden = debugger.program.names(debugger.frame_address)
        for name, role in debugger.program.layout.registers:
            yield Row(f"{name} ({role})" if role else name, self._value(name), "$" * (name in hidden) + name)

    def _frame(self) -> Iterator[Row]:
        machine = self._debugger.machine
        if cells := machine.frames()[self._debugger.frame].cells:
            notes = {cell: note for region in machine.regions() for cell, note in region.notes.items()}
            yield from self._cells(cells, notes)

    def _run(self) -> Iterator[Row]:
        machine = self._debugger.machine
        yield Row("step", str(machine.steps))
        yield Row("next", outlook(machine, machine.preview()))

    def _memory(self) -> Iterator[Row]:
        for region in self._debugger.machine.regions():
            if region.title and len(region.cells) > 1:
                yield self._group(region.cells, region.notes, region.title)
            elif len(region.cells) <= self._block:
                yield from self._cells(region.cells, region.notes)
            else:
                yield from self._used_cells(region)
                yield self._group(region.cells, region.notes)

    def _used_cells(self, region: Region) -> Iterator[Row]:
        """What a program has stored in a large memory is in sight without opening anything."""
        used = (cell for cell in self._debugger.machine.used_cells() if region.fold and cell in region.cells)
        return (self._cell(cell, region.notes) for cell in islice(used, _MOST_USED_CELLS))

    @property
    def _block(self) -> int:
        """The most cells in a list: a round number, as the course counts."""
        return 16 if self._debugger.program.layout.radix == 16 else 100

    def _cells(self, cells: range, notes: Mapping[int, str]) -> Iterator[Row]:
        if len(cells) <= self._block:
            yield from (self._cell(cell, notes) for cell in cells)
            return
        size = self._block
        while len(cells) > size * self._block:
            size *= self._block
        low, high = sorted((cells[0], cells[-1]))
        for start in range(low - low % size, high + 1, size)[:: cells.step]:
            yield self._group(range(max(start, low), min(start + size, high + 1))[:: cells.step], notes)

    def _group(self, cells: range, notes: Mapping[int, str], title: str = "") -> Row:
        machine, form = self._debugger.machine, "02X" if self._debugger.program.layout.radix == 16 else "d"
        values = " ".join(format(machine.read(cell), form) for cell in cells[:_VALUES_IN_SUMMARY])
        name = f"{title} M[{self._address(cells[0])}..{self._address(cells[-1])}]".strip()
        summary = values + " …" * (len(cells) > _VALUES_IN_SUMMARY)
        return Row(name, summary, children=partial(self._cells, cells, notes))

    def _cell(self, cell: int, notes: Mapping[int, str]) -> Row:
        expression = f"M[{self._address(cell)}]"
        return Row(f"{expression} {notes.get(cell, '')}".strip(), self._value(cell), expression)

    def _address(self, cell: int) -> str:
        return f"0x{cell:02X}" if self._debugger.program.layout.radix == 16 else str(cell)

    def _value(self, place: str | int) -> str:
        return self._debugger.program.layout.value(self._debugger.machine.read(place))
