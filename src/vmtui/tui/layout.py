"""The panes and bars on the screen, and which of them has the keys."""

from collections.abc import Callable, Sequence

from textual.app import ComposeResult
from textual.containers import Container, Vertical
from textual.geometry import Region
from textual.widget import Widget

from vmtui.debugger.commands.transcript import Line
from vmtui.protocol import LoadError, Place
from vmtui.tui.bars.explanation import Detail, Explanation, readings
from vmtui.tui.bars.header import Header
from vmtui.tui.bars.keys import KeyBar
from vmtui.tui.bars.prompt import Prompt
from vmtui.tui.bars.timeline import Timeline
from vmtui.tui.panes.answer import Requests, StepsPane
from vmtui.tui.panes.notice import Notice
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.panes.values import ValuesPane
from vmtui.tui.shortcuts import Selection
from vmtui.tui.spans import Span
from vmtui.tui.status import Status
from vmtui.tui.tiles import Tiles
from vmtui.tui.view import View

SMALLEST = (60, 16)
_BAR_ROWS = 4


class PaneLayout(Vertical):
    def __init__(self, prompt: Prompt, answer: Callable[[str], None], requests: Requests) -> None:
        super().__init__()
        self.tiles = Tiles(answer, requests)
        self.source, self.console, self.prompt = self.tiles.source, self.tiles.console, prompt
        self.header, self.notice, self.key_bar = Header(), Notice(), KeyBar()
        self.explanation, self.detail, self.timeline = Explanation(), Detail(), Timeline()
        self._footer = Vertical(self.detail, self.timeline, self.key_bar, id="footer")
        self._view: View | None = None
        self._home: RowsPane = self.source
        """The pane that gets the keys back from a prompt."""
        self.prompt.display = self.detail.display = self.notice.display = False

    def compose(self) -> ComposeResult:
        yield from (self.header, self.notice, Container(*self.tiles.widgets(), id="tiles"))
        yield from (self.explanation, self._footer, self.prompt)

    def show(self, status: Status, lines: Sequence[Line], shown: View | LoadError) -> None:
        was_asking, old_program = self.console.asking, self._view and self._view.program
        self._view = shown if isinstance(shown, View) else None
        self.header.show(status)
        self.notice.show(status.news)
        self.timeline.show(status)
        self.explanation.show(self._view)
        has_new_answer = self.tiles.show(status, lines, shown)
        self.rearrange()
        if old_program is not (self._view and self._view.program) or not self.screen.focused:
            self._home = self._main_pane
            self._hand_back()
        elif was_asking != self.console.asking:
            self._note_home()
            self._hand_back()
        if has_new_answer:
            self.go_to(self.tiles.answer)
        self.inspect()

    def rearrange(self) -> None:
        width, height = map(max, self.app.size, SMALLEST)  # A smaller screen is covered by a notice.
        self.notice.lay_out()
        self._note_home()
        self.tiles.arrange(Region(0, 0, width, height - _BAR_ROWS - self.notice.row_count), height)
        if not self.tiles.is_shown(self._home):
            self._home = self._main_pane
            self._hand_back()

    # The selection

    @property
    def pane(self) -> RowsPane:
        """The pane that has the keys, or that will when the prompt closes."""
        self._note_home()
        return self._home

    @property
    def selection(self) -> Selection:
        pane, log = self.pane, self.console.log_pane
        place = pane.selected if isinstance(pane, ValuesPane) and self._view else None
        cursor, output = self.source.location if self._view else "", log.selected if pane is log else None
        return Selection(cursor, place, output, pane.step_to_explain if isinstance(pane, StepsPane) else None)

    def inspect(self) -> None:
        """The timeline's row gives way to anything more that there is to say."""
        pane, width, spans = self.pane, self.app.size.width, []
        if self._view:
            if not self.console.display and (reply := self.console.log_pane.passing_reply):
                spans = [Span(f" {reply}", "attention")]
            elif (place := self.selection.place) is not None:
                spans = readings(self._view, place, width)
            elif isinstance(pane, StepsPane) and pane.detail:
                spans = [Span(f" {pane.detail}")]
        self.explanation.has_second_row = not spans
        self.explanation.redraw()
        self.detail.show(spans := spans or self.explanation.overflow(width))
        if self.detail.display != bool(spans):
            self.detail.display, self.timeline.display = bool(spans), not spans

    def select(self, place: Place) -> None:
        tiles = self.tiles
        in_window = tiles.window.row_of(place) is not None
        pane = tiles.registers if isinstance(place, str) else tiles.window if in_window else tiles.memory
        self.go_to(pane)
        pane.select(place)

    # The focus

    @property
    def _main_pane(self) -> RowsPane:
        shown = filter(self.tiles.is_shown, (self.source, self.tiles.errors, *self.tiles.in_order()))
        return next(shown, self.source)

    def go_to(self, pane: RowsPane) -> None:
        self.tiles.bring_out(pane)
        self._home = pane
        self.screen.set_focus(pane)
        if isinstance(pane, ValuesPane):
            pane.select_in_sight()
        pane.lay_out()
        self.inspect()

    def next_pane(self, step: int) -> None:
        tiles, current = self.tiles, self.console.log_pane if self._is_answering else self.pane
        was_zoomed = tiles.zoom(None)
        order = tiles.in_order()
        self.go_to(order[(order.index(current) + step) % len(order) if current in order else 0])
        if was_zoomed:
            tiles.zoom(self._home)
        if self._home is self.console.log_pane and self.console.asking:
            self.screen.set_focus(self.console.field)

    @property
    def _is_answering(self) -> bool:
        return self.screen.focused is self.console.field

    def _note_home(self) -> None:
        if isinstance(focused := self.screen.focused, RowsPane):
            self._home = focused

    def _hand_back(self) -> None:
        if not self.prompting:
            target: Widget = self.console.field if self.console.asking else self._home
            self.screen.set_focus(target)

    def toggle_trail(self) -> None:
        self.tiles.toggle_trail()
        if self.tiles.is_shown(self.tiles.trail):
            self.go_to(self.tiles.trail)

    def zoom(self) -> None:
        if not self.tiles.zoom(None) and self._view:
            self.tiles.zoom(self.pane)

    def back_out(self) -> bool:
        """Escape: leave the prompt, the zoom, the answer or the pane. Returns whether there was one."""
        if self.prompting:
            self.close_prompt()
        elif not self.tiles.zoom(None):
            is_elsewhere = self.tiles.close_answer() or self.pane is not self._main_pane
            self.go_to(self._main_pane)
            return is_elsewhere
        return True

    # The prompt

    @property
    def prompting(self) -> bool:
        return self.prompt.display

    def open_prompt(self, text: str = "") -> None:
        self._note_home()
        self.prompt.display, self._footer.display = True, False
        self.prompt.begin(text)
        self.screen.set_focus(self.prompt.field)

    def close_prompt(self) -> None:
        if self.prompting:
            self._note_home()
            self.prompt.display, self._footer.display = False, True
            self._hand_back()
