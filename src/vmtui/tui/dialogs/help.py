"""What to do first, then the keys, the machine's instruction set, the marks and the commands."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

from textual.app import ComposeResult
from textual.binding import Binding
from textual.screen import ModalScreen

from vmtui.debugger.commands.table import COMMANDS, GROUPS
from vmtui.protocol import Program
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.spans import Row, Span

_GOALS = (
    ("Run it", "`c` runs and `s` steps. `C` and `S` do so backwards."),
    ("Stop somewhere", "Move the cursor with the arrows, then press `b`."),
    ("A value is wrong", "`y` shows how it was made. `tab` reaches other values."),
    ("It crashed", "`!` finds what first went wrong. `r` shows what just ran."),
    ("Mend it", "`E` opens your editor. Each save reloads the file."),
)
MARKS = (
    ("▶ ■ ✗", "the next instruction; the one that halted; the one that faulted"),
    ("▷ » ›", "the current line or the chosen frame; a jump's target; the cursor"),
    ("● ◆ ○", "a breakpoint; one with a condition or a count; a disabled one"),
    ("◎ ?", "a watchpoint; one that cannot be placed since the file changed"),
    ("!", "a finding of `diagnose` is on this line"),
    ("*", "after a value: it has just changed"),
    ("underline", "the next instruction uses this value"),
)
_ARGUMENTS = (
    ("LOCATION", "a label (#LOOP or LOOP), an address (3, 0x0A) or a line (:12)"),
    ("PLACE", "a register, a cell M[EXPR] or a variable"),
    ("EXPR", "places, labels, numbers, `steps` and C's operators"),
)
_KEY_WIDTH = 9


class HelpText(RowsPane):
    COMPONENT_CLASSES = {"key", "strong", "label"}

    def __init__(self, program: Program | None) -> None:
        super().__init__("Help")
        self.border_subtitle = "↓ more · esc closes"
        self._program = program
        self._rows: list[list[Span]] = []

    def lay_out(self) -> None:
        self._rows = list(self._table(_GOALS, "strong"))
        for title, commands in GROUPS.items():
            keyed = ((each.keys.split()[0], each.summary) for each in commands if each.keys)
            self._rows += self._section(title, keyed, "key", _KEY_WIDTH)
        if program := self._program:
            self._rows += self._section(f"{program.title} instructions", program.instruction_set)
        self._rows += self._section("Marks", MARKS)
        self._rows += self._section("Commands, typed after :", ((c.form, c.summary) for c in COMMANDS))
        self._rows += self._section("Arguments", _ARGUMENTS)
        self.set_row_count(len(self._rows))

    def _section(
        self, title: str, entries: Iterable[tuple[str, str]], style: str = "label", least: int = 0
    ) -> list[list[Span]]:
        return [[], [Span(title, "strong")], *self._table(list(entries), style, least)]

    def _table(self, entries: Sequence[tuple[str, str]], style: str, least: int = 0) -> Iterator[list[Span]]:
        column = max((least, *(len(term) for term, _ in entries))) + 2
        for term, meaning in entries:
            for index, line in enumerate(wrap(meaning, max(10, self.width - column))):
                quoted = (Span(part, "key" * (at % 2)) for at, part in enumerate(line.split("`")))
                yield [Span(("" if index else term).ljust(column), style), *quoted]

    def row(self, index: int) -> Row:
        return Row(self._rows[index])


class Help(ModalScreen[None]):
    BINDINGS = [Binding("escape,q,question_mark,enter,ctrl+c", "dismiss", priority=True)]

    def __init__(self, program: Program | None) -> None:
        super().__init__()
        self._text = HelpText(program)

    def compose(self) -> ComposeResult:
        yield self._text

    def on_mount(self) -> None:
        self.set_focus(self._text)
