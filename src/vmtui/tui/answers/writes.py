"""Every write to a place, under a plot of its values."""

from vmtui.debugger.causes.site import Site
from vmtui.debugger.causes.writes import WriteHistory
from vmtui.protocol.text import plural, visible
from vmtui.tui.answers.answer import Answer, line_of
from vmtui.tui.spans import Span
from vmtui.tui.view import View

_PLOT_WIDTHS = range(12, 61)


class WritesAnswer(Answer):
    def __init__(self, writes: WriteHistory) -> None:
        self._writes = writes

    def lay_out(self, view: View, width: int) -> None:
        writes, self._view = self._writes, view
        self.row_count = 0 if view.inquiring else len(writes)  # To show a row is to replay it.
        lowest, highest = (view.number(value).strip() for value in (writes.lowest, writes.highest))
        self._value_width = max(len(lowest), len(highest))
        so_far = "" if writes.is_complete else " so far"
        self.title = f"History of {visible(writes.name)} · {plural(len(writes), 'write')}{so_far}"
        if len(writes):
            self.title += f" · {lowest} to {highest} "
            room = min(_PLOT_WIDTHS[-1], width - len(self.title) - 4)
            self.title += writes.plot(room) if room in _PLOT_WIDTHS else ""

    def first_row(self) -> int:
        return max(0, self._writes.count_before(self._view.steps) - 1)

    def spans(self, index: int, width: int) -> list[Span]:
        view, (step, address, value) = self._view, self._writes[index]
        program = view.program
        line = line_of(program, address).ljust(len(f"line {len(program.source.lines)}"))
        code = "your edit" if address is None else self._writes.site_of(step).code
        return [
            Span("▶" if step == view.steps else " ", "good"),
            Span(f"step {step:<{len(str(self._writes.steps))}}  ", "muted"),
            Span(view.number(value).strip().rjust(self._value_width), "strong"),
            Span(f"  {line}  ", "muted"),
            Span(visible(code), "keyword"),
        ]

    def site(self, index: int) -> Site:
        step, address, _ = self._writes[index]
        return Site(step, address)
