"""One line on the next instruction, and one on the selected value."""

from vmtui.protocol import Place, Reason
from vmtui.protocol.text import visible
from vmtui.tui.bars.bar import Bar
from vmtui.tui.spans import Span, fitted, length
from vmtui.tui.view import View


class Explanation(Bar):
    COMPONENT_CLASSES = {"strong", "bad"}
    _view: View | None = None

    def show(self, view: View) -> None:
        self._view = view
        self.redraw()

    def spans(self, width: int) -> list[Span]:
        if not (view := self._view):
            return []
        if view.running:
            return [Span(" space pauses", "muted")]
        if view.ending is Reason.HALTED:
            return [Span(f" {view.explanation}: S steps back, R restarts", "muted")]
        faults = view.effects.stop is not None and view.effects.stop.reason is Reason.FAULT
        lead = Span(" " if view.ending else " next: ", "muted")
        return [
            lead,
            Span(fitted(visible(view.explanation), width - length([lead])), "bad" if faults else "strong"),
        ]


class Inspector(Bar):
    COMPONENT_CLASSES = {"label"}
    _place = _readings = ""

    def show(self, view: View | None, place: Place | None) -> None:
        self.set_class(place is None, "-unused")
        if view and place is not None:
            self._place = view.program.layout.place(place)
            self._readings = view.program.describe_value(view.values.read(place))
            self.redraw()

    def spans(self, width: int) -> list[Span]:
        name = Span(f" {self._place}: ", "label")
        roomy = len(name.text + self._readings) <= width
        readings = self._readings if roomy else self._readings.replace(" · ", " ")
        return [name, Span(readings)] if len(name.text + readings) <= width else [Span(f" {readings}")]
