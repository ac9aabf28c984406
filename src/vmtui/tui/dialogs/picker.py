"""Choosing a program, when the command line names none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.content import Content
from textual.screen import Screen
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from vmtui.debugger.workspace.workspace import Choices, Loader
from vmtui.protocol import LoadError
from vmtui.protocol.text import plural, visible
from vmtui.tui.panes.highlighting import SYNTAX_STYLES, Highlighter
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.spans import Row


class Preview(RowsPane, can_focus=False):
    COMPONENT_CLASSES = set(SYNTAX_STYLES.values())

    def show(self, path: str, loader: Loader) -> None:
        try:
            program = loader(path, Choices())
            source, about = (
                program.source,
                f"{program.title}, {plural(len(program.instructions), 'instruction')}",
            )
        except LoadError as error:
            program, source, about = None, error.source, plural(len(error.errors), "error")
        self._highlighter = Highlighter(source, program)
        self.border_title = Content(f"{visible(Path(path).name)} · {about}")
        self.set_row_count(len(source.lines))
        self.scroll_rows_to(0)
        self.redraw()

    def row(self, index: int) -> Row:
        return Row(self._highlighter.line(index + 1))


class Picker(Screen[None]):
    AUTO_FOCUS = "OptionList"
    BINDINGS = [
        Binding("q,escape,ctrl+c", "app.quit"),
        # These have priority, so that keys typed ahead reach the program that they open.
        Binding("up", "move(-1)", priority=True),
        Binding("down", "move(1)", priority=True),
        Binding("enter", "open", priority=True),
    ]

    def __init__(
        self, files: Mapping[str, Sequence[str]], loader: Loader, choose: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._loader = loader
        self._choose = choose
        self._paths: dict[Option, str] = {}
        self._list = OptionList(*self._options(files))
        self._list.border_title = "Programs"
        self._preview = Preview()

    def _options(self, files: Mapping[str, Sequence[str]]) -> Iterator[Option]:
        for heading, paths in files.items():
            if paths:
                yield Option(Content.styled(heading, "bold"), disabled=True)
            for path in paths:
                option = Option(Content(f" {visible(Path(path).name)}"))
                self._paths[option] = path
                yield option

    def compose(self) -> ComposeResult:
        yield Static(" vmtui · choose a program to debug", classes="banner")
        yield Horizontal(self._list, self._preview)
        yield Static(" ↑ ↓ Look  enter Open  q Quit", classes="banner")

    def on_mount(self) -> None:
        self._list.action_first()

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if path := self._paths.get(event.option):
            self._preview.show(path, self._loader)

    def action_move(self, step: int) -> None:
        (self._list.action_cursor_down if step > 0 else self._list.action_cursor_up)()

    def action_open(self) -> None:
        if self.is_active and (option := self._list.highlighted_option) in self._paths:
            self._choose(self._paths[option])

    def on_option_list_option_selected(self) -> None:
        self.action_open()
