"""The variables that the chosen frame's code can use, its own first."""

from rich.cells import cell_len

from vmtui.protocol import PC, Place
from vmtui.protocol.text import visible
from vmtui.tui.panes.values import ValuesPane
from vmtui.tui.spans import Row, Span, fitted, length, padded
from vmtui.tui.view import View

_WIDEST_NAME = 12
_LEAST_ROWS = 2


class VariablesPane(ValuesPane):
    def __init__(self) -> None:
        super().__init__("Variables")
        self.rows_wanted = 0
        """It never shrinks, so that the panes stay put as calls come and go."""
        self._name_width = self._value_width = 0

    @property
    def fallback(self) -> Place:
        return PC

    def show(self, view: View) -> None:
        previous = self.take_view(view)
        if not previous or previous.program is not view.program:
            program = view.program
            has_names = any(program.names(each.address) for each in program.instructions)
            self.rows_wanted, self._name_width, self._value_width = _LEAST_ROWS * has_names, 0, 5
        if not self.rows_wanted:
            return
        for name, cell, _ in view.variables:
            self._name_width = min(_WIDEST_NAME, max(self._name_width, cell_len(name)))
            self._value_width = max(self._value_width, len(view.number(view.values.read(cell))))
        self.rows_wanted = max(self.rows_wanted, len(view.variables))
        self.set_row_count(len(view.variables))
        if self.is_active and self.selected is not None and self.row_of(self.selected) is None:
            self.select_in_sight()
        elif previous and previous.moment != view.moment:
            self.reveal_places([self.selected] if self.is_active else view.places_in_play)
        self.redraw()

    def row_of(self, place: Place) -> int | None:
        variables = self.view.variables if self.view else ()
        return next((index for index, each in enumerate(variables) if each.cell == place), None)

    def row(self, index: int) -> Row:
        view = self.view
        assert view
        name, cell, owner = view.variables[index]
        spans = [
            Span(f" {padded(visible(name), self._name_width)} ", "label"),
            *self.marked(view, cell, self._value_width),
        ]
        is_first = not index or view.variables[index - 1].owner != owner
        owner = fitted(f" {visible(owner)}", self.width - length(spans))
        return Row([*spans, Span(owner * is_first, "muted")])
