"""Rows, each of which may stand for a step of the run."""

from abc import ABC, abstractmethod

from vmtui.debugger.causes.site import Site
from vmtui.debugger.history.progress import Task
from vmtui.protocol import Program
from vmtui.tui.spans import Span
from vmtui.tui.view import View

_MOST_ROWS_COPIED = 1000
_COPY_WIDTH = 200


class Answer(ABC):
    title = ""
    keys = "enter goes there · esc closes"
    row_count = 0

    @abstractmethod
    def lay_out(self, view: View, width: int) -> None:
        """Take in what has been found so far."""

    @abstractmethod
    def spans(self, index: int, width: int) -> list[Span]: ...

    @abstractmethod
    def site(self, index: int) -> Site | None: ...

    def first_row(self) -> int:
        """Where the cursor starts."""
        return 0

    def detail(self, index: int) -> str:
        """What the row may have no room for."""
        return ""

    def opening(self, index: int, addresses: bool) -> Task[None] | None:
        """The work that shows more of a row, if there is more."""
        return None

    def close(self, index: int) -> int:
        """Show less of a row. Returns the row for the cursor."""
        return index

    def text(self, around: int) -> str:
        first = max(0, min(around - _MOST_ROWS_COPIED // 2, self.row_count - _MOST_ROWS_COPIED))
        indexes = range(first, min(self.row_count, first + _MOST_ROWS_COPIED))
        rows = ("".join(span.text for span in self.spans(index, _COPY_WIDTH)) for index in indexes)
        return "\n".join(row.rstrip() for row in rows)


def line_of(program: Program, address: int | None) -> str:
    line = None if address is None else program.line_at(address)
    return f"line {line}" if line else ""
