"""A pane of rows that each stand for a step: the source follows its cursor, and Enter travels there."""

from collections.abc import Callable
from typing import NamedTuple

from textual.binding import Binding
from textual.content import Content
from textual.geometry import Region

from vmtui.debugger.causes.checkup import Checkup
from vmtui.debugger.causes.why import Why
from vmtui.debugger.causes.writes import WriteHistory
from vmtui.debugger.commands.session import Inquiry
from vmtui.debugger.history.progress import Task
from vmtui.tui.answers.answer import Answer
from vmtui.tui.answers.findings import FindingsAnswer
from vmtui.tui.answers.trail import TrailAnswer
from vmtui.tui.answers.why import WhyAnswer
from vmtui.tui.answers.writes import WritesAnswer
from vmtui.tui.messages import SelectionMoved
from vmtui.tui.panes.rows import CursorPane
from vmtui.tui.spans import Row, Span
from vmtui.tui.view import View

_TRAIL_TO_BROWSE = 200


class Requests(NamedTuple):
    """Called at once, where a message would let the next key overtake it."""

    command: Callable[[str], None]
    inquire: Callable[[Callable[[], Task[None] | None]], None]
    """Takes what makes the work, which may raise `Refusal`."""


class StepsPane(CursorPane):
    COMPONENT_CLASSES = {"strong", "label", "keyword", "good", "attention"}
    BINDINGS = [Binding("enter", "travel", priority=True)]

    def __init__(self, requests: Requests, follow: Callable[[int], object]) -> None:
        super().__init__()
        self.answer: Answer | None = None
        self._view: View | None = None
        self._requests = requests
        self._follow = follow
        self._is_untouched = True

    def lay_out(self) -> None:
        if not (self.answer and self._view):
            return
        self.answer.lay_out(self._view, self.width - 2)
        self.set_titles(Content(self.answer.title), Content(self.answer.keys))
        self.set_row_count(self.answer.row_count)
        self.put_cursor(self.answer.first_row() if self._is_untouched and self.row_count else self.cursor, 1)

    def row(self, index: int) -> Row:
        assert self.answer
        at_cursor = index == self.cursor and self.is_active
        spans = self.answer.spans(index, self.width - 2)
        return Row([Span("› " if at_cursor else "  "), *spans], "cursor" * at_cursor)

    @property
    def detail(self) -> str:
        return self.answer.detail(self.cursor) if self.answer and self.row_count else ""

    @property
    def step_to_explain(self) -> int | None:
        """A row of `why` is its own explanation."""
        if not self.answer or not self.row_count or isinstance(self.answer, WhyAnswer):
            return None
        site = self.answer.site(self.cursor)
        return site.step if site and site.address is not None else None

    def copied(self) -> tuple[str, str]:
        assert self.answer
        return "these rows", self.answer.text(self.cursor)

    def action_move(self, rows: int) -> None:
        self._is_untouched = False
        self.put_cursor(self.cursor + rows, 1)
        site = self.answer.site(self.cursor) if self.answer and self.row_count else None
        if site and site.address is not None:
            self._follow(site.address)
        self.post_message(SelectionMoved())

    def clicked(self, index: int, column: int) -> None:
        """A second click on a row goes there."""
        again = index == self.cursor and not self._is_untouched
        self.action_move(index - self.cursor)
        if again:
            self.action_travel()

    def action_travel(self) -> None:
        if self.answer and self.row_count and (site := self.answer.site(self.cursor)):
            self._is_untouched = False
            self._requests.command(f"goto {site.step}")


class AnswerPane(StepsPane):
    BINDINGS = [
        Binding("right", "open(False)", priority=True),
        Binding("at", "open(True)", priority=True),
        Binding("left", "close", priority=True),
    ]
    _inquiry: Inquiry | None = None

    def show(self, view: View | None) -> bool:
        """Returns whether there is a new question."""
        self._view = view
        inquiry = view.inquiry if view else None
        if is_new := inquiry is not self._inquiry:
            self._inquiry, self.answer = inquiry, _answer_to(inquiry.answer) if inquiry else None
            self._is_untouched = True
            self.set_row_count(0)
        self.lay_out()
        return is_new and self.answer is not None

    def dismiss(self) -> None:
        self.answer = None
        self.set_row_count(0)

    def action_open(self, addresses: bool) -> None:
        if not ((answer := self.answer) and self.row_count):
            return
        rows, self._is_untouched = self.row_count, False
        self._requests.inquire(lambda: answer.opening(self.cursor, addresses))
        self.reveal(min(self.cursor + self.row_count - rows, self.cursor + self.size.height - 1))

    def action_close(self) -> None:
        if self.answer and self.row_count:
            row, self._is_untouched = self.answer.close(self.cursor), False
            self.lay_out()
            self.action_move(row - self.cursor)

    def action_travel(self) -> None:
        """A row that stands for no step can only be opened."""
        if self.answer and self.row_count and not self.answer.site(self.cursor):
            self.action_open(False)
        else:
            super().action_travel()


class TrailPane(StepsPane):
    def show(self, view: View) -> None:
        if not self._view or self._view.moment != view.moment:
            self._is_untouched = True
        self._view = view
        self.lay_out()

    def lay_out(self) -> None:
        if not isinstance(self.answer, TrailAnswer):
            self.answer = TrailAnswer()
        length = _TRAIL_TO_BROWSE if self.is_active else self.room.height
        self.answer.length = length if self.display else 0
        self._is_untouched |= not self.is_active
        super().lay_out()

    def place(self, region: Region | None, frame: int) -> None:
        super().place(region, frame)
        self.lay_out()  # While it is hidden it is not kept up to date.

    def on_focus(self) -> None:
        self.lay_out()

    def on_blur(self) -> None:
        self.lay_out()


def _answer_to(inquiry: object) -> Answer | None:
    match inquiry:
        case Why():
            return WhyAnswer(inquiry)
        case WriteHistory():
            return WritesAnswer(inquiry)
        case Checkup():
            return FindingsAnswer(inquiry)
        case _:
            return None
