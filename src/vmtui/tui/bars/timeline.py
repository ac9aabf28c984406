"""Where the present is in the recorded run. A click goes there."""

from textual import events

from vmtui.tui.bars.bar import Bar
from vmtui.tui.messages import CommandRequested
from vmtui.tui.spans import Span
from vmtui.tui.status import Status


class Timeline(Bar):
    COMPONENT_CLASSES = {"busy", "attention"}
    _status = Status("", "", "")

    def show(self, status: Status) -> None:
        self._status = status
        self.redraw()

    def spans(self, width: int) -> list[Span]:
        last, status = width - 1, self._status
        now = self._column(status.steps, last)
        searched = now - self._column(
            status.steps if status.searched_to is None else status.searched_to, last
        )
        return [
            Span("━" * (now - searched), "busy"),
            Span("◂" * searched, "attention"),
            Span("●", "busy"),
            Span("─" * (last - now), "muted"),
        ]

    def _column(self, step: int, last: int) -> int:
        return round(last * step / max(1, self._status.frontier))

    def on_click(self, event: events.Click) -> None:
        last = max(1, self.size.width - 1)
        column = max(0, min(event.get_content_offset_capture(self).x, last))
        self.post_message(CommandRequested(f"goto {round(self._status.frontier * column / last)}"))
