"""The panes between the bars: what each is shown, and which are in view."""

from collections.abc import Callable, Sequence

from textual.geometry import Region
from textual.widget import Widget

from vmtui.debugger.commands.transcript import Line
from vmtui.protocol import LoadError, Refusal
from vmtui.tui.arrangement import WIDE, Needs, arrange
from vmtui.tui.panes.answer import AnswerPane, Requests, TrailPane
from vmtui.tui.panes.breakpoints import BreakpointsPane, DisplaysPane
from vmtui.tui.panes.calls import CallsPane
from vmtui.tui.panes.console import ConsolePane
from vmtui.tui.panes.errors import ErrorsPane
from vmtui.tui.panes.memory import MemoryPane, WindowPane
from vmtui.tui.panes.picture import PicturePane
from vmtui.tui.panes.registers import RegistersPane
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.panes.source import SourcePane
from vmtui.tui.panes.variables import VariablesPane
from vmtui.tui.status import Status
from vmtui.tui.view import View

TALL = 24
"""On a screen with fewer rows, a pane's border is only its top."""


class Tiles:
    def __init__(self, answer: Callable[[str], None], requests: Requests) -> None:
        self.source, self.errors, self.displays = SourcePane(), ErrorsPane(), DisplaysPane()
        self.variables, self.registers = VariablesPane(), RegistersPane()
        self.window, self.memory, self.picture = WindowPane(), MemoryPane(), PicturePane()
        self.calls, self.breakpoints = CallsPane(requests.command), BreakpointsPane(requests.command)
        self.answer = AnswerPane(requests, self.source.show_address)
        self.trail = TrailPane(requests, self.source.show_address)
        self.console = ConsolePane(answer, requests.command)
        self._panes: dict[str, RowsPane] = {
            "errors": self.errors,
            "source": self.source,
            "displays": self.displays,
            "variables": self.variables,
            "registers": self.registers,
            "window": self.window,
            "memory": self.memory,
            "picture": self.picture,
            "calls": self.calls,
            "breakpoints": self.breakpoints,
            "answer": self.answer,
            "trail": self.trail,
            "console": self.console.log_pane,
        }
        self._view: View | None = None
        self._needs = Needs({})
        self._shows_picture: bool | None = None
        """None until something is drawn, or the user says."""
        self._body = Region()
        self._places: dict[str, Region] = {}

    def widgets(self) -> list[Widget]:
        return [self.console if name == "console" else pane for name, pane in self._panes.items()]

    def is_shown(self, pane: RowsPane) -> bool:
        return any(self._panes[name] is pane for name in self._places)

    def in_order(self) -> list[RowsPane]:
        """Those that Tab goes through."""
        return [pane for name, pane in self._panes.items() if name in self._places and pane.can_focus]

    def show(self, status: Status, lines: Sequence[Line], shown: View | LoadError) -> bool:
        """Returns whether there is a new answer to look at."""
        previous, self._view = self._view, shown if isinstance(shown, View) else None
        if (previous and previous.program) is not (self._view and self._view.program):
            self._needs = self._needs._replace(zoomed=None)
            self.console.log_pane.start_afresh()
        has_more_to_say = self.console.show(lines, status)
        has_new_answer = self.answer.show(self._view)
        if has_more_to_say and not has_new_answer and "console" not in self._places:
            self.answer.dismiss()
        if isinstance(shown, LoadError):
            self.errors.show(shown)
            return False
        for pane in (self.source, self.displays, self.variables, self.registers, self.window, self.memory):
            pane.show(shown)
        for other in (self.picture, self.calls, self.breakpoints, self.trail):
            other.show(shown)
        if self._shows_picture is None and not self.picture.is_blank:
            self._shows_picture = True
        return has_new_answer

    def arrange(self, body: Region, screen_height: int) -> None:
        self._body = body
        self._needs = self._needs._replace(frame=2 if screen_height >= TALL else 1)
        self._place()

    def _place(self) -> None:
        for _ in range(2):  # How many rows a pane needs depends on the width that it gets.
            is_numeric = bool(self._view and self._view.program.numeric)
            needs = self._needs._replace(
                rows=self._rows(), has_grid=self.memory.has_grid, is_numeric=is_numeric
            )
            if (places := arrange(self._body, needs)) == self._places:
                return
            self._places = places
            for name, pane in self._panes.items():
                (self.console if name == "console" else pane).place(places.get(name), needs.frame)

    def _rows(self) -> dict[str, int]:
        if not self._view:
            return {"errors": self.errors.row_count, "console": self.console.rows_wanted}
        rows = {
            "source": self.source.row_count,
            "displays": self.displays.row_count,
            "variables": self.variables.rows_wanted,
            "registers": self.registers.row_count,
            "window": self.window.row_count,
            "memory": self.memory.rows_wanted,
            "picture": self.picture.row_count * self._has_room_for_picture(),
            "calls": self.calls.rows_wanted,
            "breakpoints": self.breakpoints.row_count or 1,
            "answer": max(1, self.answer.row_count) if self.answer.answer else 0,
        }
        return {name: count for name, count in rows.items() if count} | {"console": self.console.rows_wanted}

    def _has_room_for_picture(self) -> bool:
        return self._body.width >= WIDE if self._shows_picture is None else self._shows_picture

    # What the user asks for

    def bring_out(self, pane: RowsPane) -> None:
        """Put away whatever hides the pane."""
        for make_way in (lambda: self.zoom(None), self.close_answer, self._hide_extras):
            if not self.is_shown(pane):
                make_way()
        if not self.is_shown(pane):
            self.zoom(pane)

    def _hide_extras(self) -> None:
        self._shows_picture = False if "picture" in self._places else self._shows_picture
        self._change(self._needs._replace(lists_toggled=False, trail=None))

    def zoom(self, pane: RowsPane | None) -> bool:
        """Returns whether a pane was enlarged before."""
        was_zoomed = self._needs.zoomed is not None
        name = next((name for name, each in self._panes.items() if each is pane), None)
        self._change(self._needs._replace(zoomed=name))
        return was_zoomed

    def close_answer(self) -> bool:
        was_open = self.answer.answer is not None
        self.answer.dismiss()
        self._change(self._needs._replace(zoomed=None))
        return was_open

    def toggle_lists(self) -> None:
        self._change(self._needs._replace(zoomed=None, lists_toggled=not self._needs.lists_toggled))

    def toggle_trail(self) -> None:
        self.answer.dismiss()
        self._change(self._needs._replace(zoomed=None, trail="trail" not in self._places))

    def toggle_picture(self) -> None:
        if not self.picture.row_count:
            raise Refusal("This machine has no picture; SML has one in the dialect `sussex`.")
        self._shows_picture = "picture" not in self._places
        self.answer.dismiss()
        self._change(self._needs._replace(zoomed=None, lists_toggled=False))

    def _change(self, needs: Needs) -> None:
        self._needs = needs
        self._place()
