"""The instructions that have just run, the newest last."""

from vmtui.debugger.causes.site import Site
from vmtui.debugger.causes.trail import Footstep
from vmtui.protocol.text import visible
from vmtui.tui.answers.answer import Answer, line_of
from vmtui.tui.spans import Span, fitted, length, padded
from vmtui.tui.view import View

_WIDEST_CODE = 20
_ROOM_FOR_EFFECT = 36
_ROOM_FOR_STEPS = 84


class TrailAnswer(Answer):
    title = "Trail"
    keys = "J last jump · r hides"

    def __init__(self) -> None:
        self.length = 0
        self._footsteps: list[Footstep] = []
        self._taken: object = None
        self._code_width = 0

    def lay_out(self, view: View, width: int) -> None:
        self._program = view.program
        if self._taken != (taken := (view.program, view.moment, self.length)):
            self._taken = taken
            self._footsteps = [] if view.running else view.trail(self.length)
        self.row_count = len(self._footsteps)
        widths = (len(footstep.instruction) for footstep in self._footsteps)
        self._code_width = min(_WIDEST_CODE, max((self._code_width, *widths)))

    def first_row(self) -> int:
        return self.row_count - 1

    def spans(self, index: int, width: int) -> list[Span]:
        program, footstep = self._program, self._footsteps[index]
        step = f"step {footstep.step:<{len(str(self._footsteps[-1].step))}}  " * (width >= _ROOM_FOR_STEPS)
        line = line_of(program, footstep.address).ljust(len(f"line {len(program.source.lines)}"))
        spans = [
            Span(f"{step}{line} ", "muted"),
            Span("»" if footstep.jumped else " ", "attention"),
            Span(" "),
        ]
        if width - length(spans) - self._code_width >= _ROOM_FOR_EFFECT:
            spans.append(Span(f"{padded(visible(footstep.instruction), self._code_width)}  ", "keyword"))
        return [*spans, Span(fitted(visible(footstep.effect), width - length(spans)))]

    def site(self, index: int) -> Site:
        return Site(self._footsteps[index].step, self._footsteps[index].address)

    def detail(self, index: int) -> str:
        return visible(f"step {self._footsteps[index].step}: {self._footsteps[index].effect}")
