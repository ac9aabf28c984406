"""The keys, the machine's instruction set, the marks and the commands."""

from collections.abc import Iterable, Iterator
from textwrap import wrap

from textual.app import ComposeResult
from textual.binding import Binding
from textual.screen import ModalScreen

from vmtui.debugger.commands.table import GROUPS, Command
from vmtui.protocol import Program
from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.spans import Row, Span, length

MARKS = (
    ("▶ ■ ✗", "the next instruction; the one that halted; the one that faulted"),
    ("▷ » ›", "the current line or the chosen frame; a jump's target; the cursor"),
    ("● ◆ ○", "a breakpoint; one with a condition or a count; a disabled one"),
    ("◎ ?", "a watchpoint; one that cannot be placed since the file changed"),
    ("*", "the last move changed this value"),
    ("→ ← ↔", "the next instruction reads this value; writes it; does both"),
)
_ARGUMENTS = (
    ("LOCATION", "a label (#LOOP or LOOP), an address (3, 0x0A) or a line (:12)"),
    ("PLACE", "a register, a cell M[EXPR] or a variable"),
    ("EXPR", "places, labels, numbers, `steps` and C's operators"),
)
_GROUP_WIDTH = 12


class HelpText(RowsPane):
    COMPONENT_CLASSES = {"key", "strong", "label"}

    def __init__(self, program: Program | None) -> None:
        super().__init__("Help")
        self.border_subtitle = "↓ more · esc closes"
        self._program = program
        self._rows: list[list[Span]] = []

    def lay_out(self) -> None:
        self._rows = [row for title, commands in GROUPS.items() for row in self._keys(title, commands)]
        if program := self._program:
            self._rows += self._section(f"{program.title} instructions", program.instruction_set)
        self._rows += self._section("Marks", MARKS)
        for title, commands in GROUPS.items():
            self._rows += self._section(f"Commands: {title.lower()}", ((c.form, c.summary) for c in commands))
        self._rows += self._section("Arguments", _ARGUMENTS)
        self.set_row_count(len(self._rows))

    def _keys(self, title: str, commands: list[Command]) -> Iterator[list[Span]]:
        row = [Span(title.ljust(_GROUP_WIDTH), "strong")]
        for command in commands:
            hint = [Span(key, "key") for key in command.keys.split()[:1]]
            if hint and length([*row, *hint]) + len(command.name) >= self.width:
                yield row
                row = [Span(" " * _GROUP_WIDTH)]
            row += [*hint, Span(f" {command.name}  ")] if hint else []
        yield row

    def _section(self, title: str, entries: Iterable[tuple[str, str]]) -> Iterator[list[Span]]:
        entries = list(entries)
        column = max((len(term) for term, _ in entries), default=0) + 2
        yield from ([], [Span(title, "strong")])
        for term, meaning in entries:
            for index, line in enumerate(wrap(meaning, max(10, self.width - column))):
                yield [Span(("" if index else term).ljust(column), "label"), Span(line)]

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
