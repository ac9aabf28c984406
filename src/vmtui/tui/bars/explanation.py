"""One line on the next instruction, and one for what else there is to say."""

from textwrap import wrap

from vmtui.protocol import Place, Reason
from vmtui.protocol.text import visible
from vmtui.tui.bars.bar import Bar
from vmtui.tui.spans import Span, fitted, length
from vmtui.tui.view import View

_LEAD = " next: "


class Explanation(Bar):
    COMPONENT_CLASSES = {"strong", "bad"}
    has_second_row = True
    _view: View | None = None

    def show(self, view: View | None) -> None:
        self._view = view
        self.redraw()

    def spans(self, width: int) -> list[Span]:
        if not (view := self._view):
            return []
        if view.running or view.inquiring:
            return [Span(" space pauses", "muted")]
        if view.ending is Reason.HALTED:
            return [Span(" halted: y asks why, S steps back, R restarts", "muted")]
        return [Span(" " if view.ending else _LEAD, "muted"), *self._lines(view, width)[:1]]

    def overflow(self, width: int) -> list[Span]:
        """The rest of a long explanation, for the row below."""
        if not (self._view and (rest := self._lines(self._view, width)[1:])):
            return []
        return [Span(" " if self._view.ending else " " * len(_LEAD)), *rest]

    def _lines(self, view: View, width: int) -> list[Span]:
        faults = view.effects.stop is not None and view.effects.stop.reason is Reason.FAULT
        lines = wrap(
            visible(view.explanation),
            max(20, width - len(_LEAD)),
            max_lines=1 + self.has_second_row,
            placeholder=" …",
        )
        return [Span(line, "bad" if faults else "strong") for line in lines]


class Detail(Bar):
    COMPONENT_CLASSES = {"label", "strong", "bad", "attention"}
    _spans: list[Span] = []

    def show(self, spans: list[Span]) -> None:
        self._spans = spans
        self.redraw()

    def spans(self, width: int) -> list[Span]:
        if not self._spans:
            return []
        *first, last = self._spans
        return [*first, last._replace(text=fitted(last.text, width - length(first)))]


def readings(view: View, place: Place, width: int) -> list[Span]:
    """The ways to read the selected value."""
    title = Span(f" {view.program.layout.place(place)}{_note_on(place, view)}: ", "label")
    text = view.program.describe_value(view.values.read(place))
    if len(title.text + text) > width:
        text = text.replace(" · ", " ")
    return [title, Span(text)] if len(title.text + text) <= width else [Span(f" {text}")]


def _note_on(place: Place, view: View) -> str:
    notes = (region.notes.get(place) for region in view.regions if isinstance(place, int))
    return next((f" ({visible(note)})" for note in notes if note), "")
