"""The top line: the file, the state and the step."""

from rich.cells import cell_len

from vmtui.protocol.text import visible
from vmtui.tui.bars.bar import Bar
from vmtui.tui.spans import Span, fitted, length
from vmtui.tui.status import Status

_LEAST_OF_NAME = 8


class Header(Bar):
    COMPONENT_CLASSES = {"strong", "busy", "good", "bad", "attention"}
    _status = Status("", "", "")

    def show(self, status: Status) -> None:
        self._status = status
        self.redraw()

    def spans(self, width: int) -> list[Span]:
        file, state, mood, machine, steps, frontier, *_ = self._status
        machine = f" · {visible(machine)}" * bool(machine)
        right = [
            Span(f"step {steps}", "strong"),
            Span(f" of {frontier} " if frontier > steps else " ", "muted"),
        ]
        room = width - len(state) - length(right) - 5
        name = fitted(visible(file), min(room, max(_LEAST_OF_NAME, room - cell_len(machine))))
        left = [Span(f" {name}", "strong"), Span(fitted(machine, room - cell_len(name)))]
        gap = width - length(left) - len(state) - length(right)
        before = max(2, min(gap - 2, (width - len(state)) // 2 - length(left)))
        return [*left, Span(" " * before), Span(state, mood), Span(" " * (gap - before)), *right]
