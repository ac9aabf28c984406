"""The registers, in as many columns as fit."""

from textual.content import Content

from vmtui.protocol import PC, Place, Register
from vmtui.tui.panes.values import ValuesPane
from vmtui.tui.spans import Row, Span
from vmtui.tui.view import View

_RADIX_NAMES = {2: "binary", 10: "decimal", 16: "hex"}
_LEAST_WORD_WIDTH = 5
_FEW = 12
_WIDEST_GAP = 3
_LEGEND = Content.assemble("* new · ", ("used next", "underline"))


class RegistersPane(ValuesPane):
    def __init__(self) -> None:
        super().__init__("Registers")
        self._grid: list[tuple[Register, ...]] = []
        self._value_width = 0
        """It never shrinks, so that the columns stay put."""

    @property
    def fallback(self) -> Place:
        return PC

    def show(self, view: View) -> None:
        previous, layout = self.take_view(view), view.program.layout
        if not previous or (previous.radix, previous.program) != (view.radix, view.program):
            radix = f" · {_RADIX_NAMES[view.radix]}" * (view.radix != layout.radix)
            self.set_titles(Content(f"Registers{radix}"), _LEGEND)
            self._value_width = _LEAST_WORD_WIDTH if len(layout.registers) <= _FEW else 2
        widths = (len(view.number(value)) for value in view.values.registers.values())
        self._value_width = max(self._value_width, *widths)
        self.lay_out()
        if previous and previous.moment != view.moment and not self.is_active:
            self.reveal_places(view.places_in_play)
        self.redraw()

    def lay_out(self) -> None:
        if not self.view:
            return
        registers = self.view.program.layout.registers[1:]
        self._name_width = max(len(_caption(register)) for register in registers)
        column = self._name_width + self._value_width + 3
        spaced = column + (self._value_width >= _LEAST_WORD_WIDTH)  # Or a value looks like the next name's.
        count = next((count for count in (8, 4, 2) if count * spaced <= self.width), 1)
        self._gap = max(0, min(_WIDEST_GAP, self.width // count - column))
        self._grid = [registers[at : at + count] for at in range(0, len(registers), count)]
        self.set_row_count(1 + len(self._grid))

    def row_of(self, place: Place) -> int | None:
        rows = (index for index, row in enumerate(self._grid, 1) if any(place == name for name, _ in row))
        return next(rows, 0 if place == PC else None)

    def row(self, index: int) -> Row:
        view = self.view
        assert view
        if index:
            return Row([span for register in self._grid[index - 1] for span in self._cell(view, register)])
        layout = view.program.layout
        address = layout.short_address(view.values.read(PC)) if view.radix == layout.radix else ""
        spans = self._cell(view, Register(PC), address)
        if view.instruction_register is not None:
            spans += [Span(f" {'IR':<{self._name_width}} ", "label"), Span(view.instruction_register)]
        return Row(spans)

    def _cell(self, view: View, register: Register, text: str = "") -> list[Span]:
        name = Span(f" {_caption(register):<{self._name_width}} ", "label")
        return [name, *self.marked(view, register.name, self._value_width, text), Span(" " * self._gap)]


def _caption(register: Register) -> str:
    name, role = register
    is_spelling = role[:1] == name[:1]  # As RA is of R10: the course's own is enough.
    return role if is_spelling else f"{name} {role}".rstrip()
