"""The registers, in as many columns as fit."""

from itertools import chain

from textual.content import Content

from vmtui.protocol import PC, Place, Register
from vmtui.tui.panes.values import LEGEND, ValuesPane
from vmtui.tui.spans import Row, Span, length
from vmtui.tui.view import View

_RADIX_NAMES = {2: "binary", 10: "decimal", 16: "hex"}
_LEAST_WORD_WIDTH = 5  # So that the columns stay put as the values grow.


class RegistersPane(ValuesPane):
    def __init__(self) -> None:
        super().__init__("Registers")
        self.border_subtitle = LEGEND
        self._grid: list[tuple[Register, ...]] = []

    @property
    def fallback(self) -> Place:
        return PC

    def show(self, view: View) -> None:
        previous = self.take_view(view)
        if not previous or (previous.radix, previous.program) != (view.radix, view.program):
            unusual = view.radix != view.program.layout.radix
            self.border_title = Content("Registers" + f" · {_RADIX_NAMES[view.radix]}" * unusual)
        self.lay_out()
        if previous and previous.moment != view.moment and not self.is_active:
            for place in (*view.effects.reads, *view.effects.writes, *view.first_changes):
                if isinstance(place, str) and (row := self.row_of(place)) is not None:
                    self.reveal(row)
        self.redraw()

    def lay_out(self) -> None:
        if not (view := self.view):
            return
        registers = view.program.layout.registers[1:]
        for count in (8, 4, 2, 1):
            self._grid = [registers[at : at + count] for at in range(0, len(registers), count)]
            self._widths = [self._column_widths(view, registers[at::count]) for at in range(count)]
            if sum(name + value + 3 for name, value in self._widths if name) <= self.size.width:
                break
        self.set_row_count(1 + len(self._grid))

    def _column_widths(self, view: View, registers: tuple[Register, ...]) -> tuple[int, int]:
        least = _LEAST_WORD_WIDTH if view.program.layout.word.bits > 8 else 0
        values = (len(view.number(view.values.read(register.name))) for register in registers)
        return max((len(_caption(register)) for register in registers), default=0), max((least, *values))

    def row_of(self, place: Place) -> int | None:
        rows = (index for index, row in enumerate(self._grid, 1) if any(place == name for name, _ in row))
        return next(rows, 0 if place == PC else None)

    def row(self, index: int) -> Row:
        view = self.view
        assert view
        if index:
            registers = zip(self._grid[index - 1], self._widths, strict=False)
            cells = (
                self._cell(view, each, view.number(view.values.read(each.name)), *w) for each, w in registers
            )
            return Row(list(chain.from_iterable(cells)))
        layout, pc = view.program.layout, view.values.read(PC)
        address = layout.short_address(pc) if view.radix == layout.radix else view.number(pc)
        spans = self._cell(view, Register(PC), address, *self._widths[0])
        if view.instruction_register is not None:
            spans += [Span(" IR ", "label"), Span(view.instruction_register)]
        return Row(spans)

    def _cell(
        self, view: View, register: Register, text: str, name_width: int, value_width: int
    ) -> list[Span]:
        spans = [
            Span(f" {_caption(register):<{name_width}}", "label"),
            *self.marked(view, register.name, text),
        ]
        return [*spans, Span(" " * (name_width + value_width + 3 - length(spans)))]


def _caption(register: Register) -> str:
    return f"{register.name}·{register.role}" if register.role else register.name
