"""A list that narrows as you type: labels, dialects, themes, and the palette of commands."""

from collections.abc import Callable, Mapping

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import OptionList, Static

from vmtui.protocol.text import nearest, visible, visible_lines
from vmtui.tui.field import Field

_MOST_SHOWN = 100
_WIDEST_NAME = 24


class Chooser(ModalScreen[None]):
    BINDINGS = [
        Binding("escape,ctrl+c", "cancel", priority=True),
        Binding("up,shift+tab", "move(-1)", priority=True),
        Binding("down,tab", "move(1)", priority=True),
        Binding("pageup", "move(-10)", priority=True),
        Binding("pagedown", "move(10)", priority=True),
    ]

    def __init__(
        self,
        title: str,
        choices: Mapping[str, str],
        choose: Callable[[str], None],
        current: str | None = None,
        text: str = "",
        cancel: Callable[[], None] = lambda: None,
    ) -> None:
        """`choices` gives each name's description, and `text` stands above them."""
        super().__init__()
        self._text = visible_lines(text)
        self._cancel = cancel
        self._title = title
        self._choices = choices
        self._choose = choose
        self._current = current
        self._field = Field(self._submit, "Type to narrow the list")
        self._box = Vertical(classes="dialog")
        self._list = OptionList(compact=True)
        self._list.can_focus = False
        self._shown: list[str] = []
        self._filter: str | None = None

    def compose(self) -> ComposeResult:
        with self._box as box:
            box.border_title = Content(visible(self._title))
            if self._text:
                box.add_class("-question")
                yield Static(Content(self._text))
            yield self._field
            yield self._list

    def on_mount(self) -> None:
        self.set_focus(self._field)
        self._narrow()

    def on_input_changed(self) -> None:
        self._narrow()

    def _narrow(self) -> None:
        if self._filter == (wanted := self._field.value.strip().casefold()):
            return
        self._filter, self._shown = wanted, self._matches(wanted)[:_MOST_SHOWN]
        width = min(_WIDEST_NAME, max(map(len, self._shown), default=0))
        self._list.set_options(
            Content.assemble(f" {visible(name):<{width}}  ", (visible(self._choices[name]), "dim"))
            for name in self._shown
        )
        self._box.border_subtitle = ("enter chooses" if self._shown else "nothing matches") + " · esc cancels"
        if self._shown:
            start = self._current if not wanted and self._current in self._shown else None
            self._list.highlighted = self._shown.index(start) if start else 0

    def _matches(self, wanted: str) -> list[str]:
        def rank(name: str) -> tuple[bool, bool, bool]:
            bare, start = name.casefold().lstrip("#"), wanted.lstrip("#")
            return bare != start, not bare.startswith(start), start not in bare

        found = [name for name, detail in self._choices.items() if wanted in f"{name} {detail}".casefold()]
        if found or self._text:  # The nearest answer to a question would be another answer.
            return sorted(found, key=rank)
        return list(filter(None, [nearest(wanted, self._choices)]))

    def action_cancel(self) -> None:
        self.dismiss()
        self._cancel()

    def action_move(self, step: int) -> None:
        self._narrow()
        if self._shown:
            self._list.highlighted = max(0, min((self._list.highlighted or 0) + step, len(self._shown) - 1))

    def _submit(self, text: str) -> None:
        self._narrow()
        if self._list.highlighted is not None:
            self._finish(self._list.highlighted)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._finish(event.option_index)

    def _finish(self, index: int) -> None:
        if self.is_active and index < len(self._shown):
            self.dismiss()
            self._choose(self._shown[index])
