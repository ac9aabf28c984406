"""The arrangement of the panes and bars, and which of them has the keys."""

from collections.abc import Callable, Sequence

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from vmtui.debugger.commands.transcript import Line
from vmtui.protocol import LoadError, Place
from vmtui.tui.bars.explanation import Explanation, Inspector
from vmtui.tui.bars.header import Header
from vmtui.tui.bars.keys import KeyBar
from vmtui.tui.bars.prompt import Prompt
from vmtui.tui.bars.timeline import Timeline
from vmtui.tui.panes.breakpoints import BreakpointsPane, DisplaysPane
from vmtui.tui.panes.calls import CallsPane
from vmtui.tui.panes.console import ConsolePane
from vmtui.tui.panes.errors import ErrorsPane
from vmtui.tui.panes.memory import MemoryPane, WindowPane
from vmtui.tui.panes.registers import RegistersPane
from vmtui.tui.panes.source import SourcePane
from vmtui.tui.panes.values import ValuesPane
from vmtui.tui.status import Status
from vmtui.tui.view import View


class PaneLayout(Vertical):
    def __init__(self, prompt: Prompt, answer: Callable[[str], None]) -> None:
        super().__init__()
        self.source, self.errors = SourcePane(), ErrorsPane()
        self.registers, self.window, self.memory = RegistersPane(), WindowPane(), MemoryPane()
        self.calls, self.breakpoints, self.displays = CallsPane(), BreakpointsPane(), DisplaysPane()
        self.console, self.prompt = ConsolePane(answer), prompt
        self.header, self.timeline, self.key_bar = Header(), Timeline(), KeyBar()
        self.explanation, self.inspector = Explanation(), Inspector()
        self._footer = Vertical(self.timeline, self.key_bar, id="footer")
        self._view: View | None = None
        self._home: Widget = self.source
        """The pane that gets the keys back from a prompt."""
        self._zoomed: list[Widget] = []
        self.prompt.display = False

    def compose(self) -> ComposeResult:
        yield self.header
        with Horizontal(id="panes"):
            yield self.errors
            yield Vertical(self.source, self.displays, id="code")
            yield Vertical(self.registers, self.window, self.memory, id="values")
            yield Vertical(self.calls, self.breakpoints, id="lists")
        yield self.explanation
        yield Vertical(self.inspector, self.console, id="lower")
        yield self._footer
        yield self.prompt

    def show(self, status: Status, lines: Sequence[Line], shown: View | LoadError) -> None:
        was_asking, old_program = self.console.asking, self._view and self._view.program
        self.header.show(status)
        self.timeline.show(status)
        self.console.show(lines, status)
        self.set_class(isinstance(shown, LoadError), "-broken")
        if isinstance(shown, LoadError):
            self._view = None
            self.errors.show(shown)
        else:
            self._view = shown
            for pane in (self.source, self.registers, self.displays, self.window, self.memory):
                pane.show(shown)
            self.set_class(shown.radix == 2 and bool(self.window.regions(shown)), "-binary")
            for other in (self.calls, self.breakpoints, self.explanation):
                other.show(shown)
        if old_program is not (self._view and self._view.program) or not self.screen.focused:
            self._unzoom()
            self._home = self.source if self._view else self.errors
            self._hand_back()
        elif was_asking != self.console.asking:
            self._note_home()
            self._hand_back()
        self.inspect()

    # The selection

    @property
    def pane(self) -> Widget:
        """The pane that has the keys, or that will when the prompt closes."""
        self._note_home()
        return self._home

    @property
    def selected(self) -> Place | None:
        pane = self.pane
        return pane.selected if isinstance(pane, ValuesPane) and self._view else None

    def inspect(self) -> None:
        self.inspector.show(self._view, self.selected)

    def select(self, place: Place) -> None:
        in_window = _is_shown(self.window) and self.window.row_of(place) is not None
        pane = self.registers if isinstance(place, str) else self.window if in_window else self.memory
        self.go_to(pane)
        pane.select(place)

    # The focus

    def go_to(self, pane: Widget) -> None:
        if pane not in self._zoomed:
            self._unzoom()
        if not _is_shown(pane):
            self.toggle_class("-lists")
        self._home = pane
        self.screen.set_focus(pane)
        if isinstance(pane, ValuesPane):
            pane.select_in_sight()
        self.inspect()

    def next_pane(self, step: int) -> None:
        was_zoomed, console = bool(self._zoomed), self.console
        self._unzoom()
        upper = (
            self.errors,
            self.source,
            self.registers,
            self.window,
            self.memory,
            self.calls,
            self.breakpoints,
        )
        order = [*filter(_is_shown, upper), console.field if console.asking else console.log_pane]
        focused = self.screen.focused
        self.go_to(order[(order.index(focused) + step) % len(order) if focused in order else 0])
        if was_zoomed:
            self.zoom()

    def _note_home(self) -> None:
        if (focused := self.screen.focused) not in (None, self.prompt.field, self.console.field):
            self._home = focused or self._home

    def _hand_back(self) -> None:
        if self._home is self.console.field or not _is_shown(self._home):
            self._home = self.source if self._view else self.errors
        if not self.prompting:
            self.screen.set_focus(self.console.field if self.console.asking else self._home)

    def keep_focus_in_sight(self) -> None:
        if not _is_shown(pane := self.pane):
            self._unzoom()
            self.go_to(pane if _is_shown(pane) else self.source if self._view else self.errors)
            self._hand_back()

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

    # Rearranging

    def toggle_lists(self) -> None:
        self._unzoom()
        self.toggle_class("-lists")
        self.keep_focus_in_sight()

    def zoom(self) -> None:
        if self._zoomed:
            self._unzoom()
        elif self._view:
            chain = self.pane.ancestors_with_self
            self._zoomed = [node for node in chain[: chain.index(self)] if isinstance(node, Widget)]
            for widget in self._zoomed:
                widget.add_class("-zoom")
            self.add_class("-zoomed")

    def _unzoom(self) -> None:
        for widget in self._zoomed:
            widget.remove_class("-zoom")
        self._zoomed = []
        self.remove_class("-zoomed")

    def back_out(self) -> None:
        """Escape: leave the prompt, or else the zoom, or else the pane."""
        if self.prompting:
            self.close_prompt()
        elif self._zoomed:
            self._unzoom()
        else:
            self.go_to(self.source if self._view else self.errors)


def _is_shown(widget: Widget) -> bool:
    return all(node.display for node in widget.ancestors_with_self if isinstance(node, Widget))
