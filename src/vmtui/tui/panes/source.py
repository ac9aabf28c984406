"""The user's own text, with addresses, the current instruction, breakpoints and a cursor."""

from collections.abc import Iterator

from textual.binding import Binding
from textual.content import Content

from vmtui.protocol import Instruction, Reason, Refusal
from vmtui.protocol.text import quoted
from vmtui.tui.ink import Row, Span, length
from vmtui.tui.messages import CommandRequested
from vmtui.tui.panes.highlighting import SYNTAX_INKS, WIDEST_LINE, Highlighter
from vmtui.tui.panes.listing import Entry, Kind, Listing
from vmtui.tui.panes.rows import CursorPane
from vmtui.tui.view import View

_ROOM_FOR_LINE_NUMBERS = 58
_SIDESTEP = 8
_ENDING_MARKS = {None: Span("▶", "good"), Reason.HALTED: Span("■", "good"), Reason.FAULT: Span("✗", "bad")}


class SourcePane(CursorPane):
    COMPONENT_CLASSES = {*SYNTAX_INKS.values(), "current", "good", "bad", "attention", "unrun"}
    BINDINGS = [
        Binding("left", f"sidestep(-{_SIDESTEP})", priority=True),
        Binding("right", f"sidestep({_SIDESTEP})", priority=True),
    ]

    def __init__(self) -> None:
        super().__init__("Source")
        self._view: View | None = None
        self._sought = ""

    def show(self, view: View) -> None:
        previous, self._view = self._view, view
        if not previous or previous.program is not view.program:
            self._take_on(view)
        self._listing.update(view.instructions)
        self._marks = {point.address: point.mark for point in view.points if point.address is not None}
        self._target = self._jump_target(view)
        self.set_row_count(len(self._listing.entries))
        moved = not previous or previous.moment != view.moment
        if not (moved and self.show_address(view.frames[view.frame].address if view.frame else view.current)):
            self.cursor = min(self.cursor, self.row_count - 1)
            self.redraw()

    def _take_on(self, view: View) -> None:
        program = view.program
        self._listing = Listing(program)
        self._highlighter = Highlighter(program.source, program)
        ends = (program.instructions[0], program.instructions[-1])
        self._address_width = max(len(program.layout.short_address(end.address)) for end in ends)
        self._code_width = max(len(each.text) for each in program.instructions) if program.numeric else 0

    def _jump_target(self, view: View) -> int | None:
        row, following = self._listing.row_of(view.current), view.effects.next_address
        if row is None or following is None:
            return None
        first, *others = view.program.instructions[:2]
        falls_through = not others or following - view.current == others[0].address - first.address
        return self._listing.instruction(view.current).target if falls_through else following

    # The cursor

    @property
    def location(self) -> str:
        return self._listing.location(self.cursor)

    @property
    def line(self) -> int:
        return self._listing.entries[self.cursor].line or 1

    def show_address(self, address: int) -> bool:
        if (row := self._listing.row_of(address)) is not None:
            self.put_cursor(row, margin=3)
        return row is not None

    def show_line(self, line: int) -> None:
        self.put_cursor(self._listing.row_of_line(line))

    def search(self, text: str) -> None:
        self._sought = text or self._sought
        if not self._sought:
            raise Refusal("Say what to search for, as in `search loop`.")
        if (row := self._listing.find(self._sought, self.cursor)) is None:
            raise Refusal(f"{quoted(self._sought)} is not in the source.")
        self.put_cursor(row)

    def action_sidestep(self, columns: int) -> None:
        self.columns_skipped = max(0, min(self.columns_skipped + columns, WIDEST_LINE))
        self.refresh()

    def clicked(self, index: int, column: int) -> None:
        self.cursor = index
        self.redraw()
        if self._view and column < length(self._gutter(self._view, index)):
            self.post_message(CommandRequested(f"toggle {self.location}"))

    # Drawing

    def redraw(self) -> None:
        if self._view:
            subtitle = Content("counting… · " * self._view.counts_lag + f"line {self.line}")
            if self.border_subtitle != subtitle.markup:
                self.border_subtitle = subtitle
        super().redraw()

    def row(self, index: int) -> Row:
        view = self._view
        assert view
        entry = self._listing.entries[index]
        text = list(self._text(view, entry))
        is_current = entry.kind is not Kind.LABEL and view.current in entry.addresses
        if view.counts is not None and entry.addresses and not (is_current or _count(view, entry)):
            text = [Span(span.text, "unrun") for span in text]
        backdrop = "current" if is_current else "cursor" if index == self.cursor else ""
        return Row([*self._gutter(view, index), *text], backdrop)

    def _gutter(self, view: View, index: int) -> list[Span]:
        kind, line, addresses = entry = self._listing.entries[index]
        marked = () if kind is Kind.LABEL else addresses
        address = addresses[0] if kind in (Kind.BOTH, Kind.CODE) else None
        spans = [
            Span("›" if index == self.cursor else " "),
            Span(next((self._marks[each] for each in self._marks if each in marked), " "), "bad"),
            self._position_mark(view, entry, address),
        ]
        if view.counts is not None:
            count = _count(view, entry) if marked else 0
            spans.append(Span(f"{_brief(count):>4}×" if count else " " * 5, "attention"))
        if self.width >= _ROOM_FOR_LINE_NUMBERS or view.program.line_starts:
            number = f":{line}" if kind in (Kind.TEXT, Kind.BOTH) else ""
            spans.append(Span(f" {number:<{len(str(len(view.program.source.lines))) + 1}}", "muted"))
        spans.append(Span(" ") if view.program.line_starts else self._address(view, address))
        return spans

    def _position_mark(self, view: View, entry: Entry, address: int | None) -> Span:
        if address is None:
            return (
                Span("▷", "good")
                if entry.kind is Kind.TEXT and view.current in entry.addresses
                else Span(" ")
            )
        if view.frame and address == view.frames[view.frame].address:
            return Span("▷", "attention")
        if address == view.current:
            return _ENDING_MARKS[view.ending]
        return Span("»", "attention") if address == self._target else Span(" ")

    def _address(self, view: View, address: int | None) -> Span:
        text = "" if address is None else view.program.layout.short_address(address)
        return Span(f" {text:>{self._address_width}} ", "muted")

    def _text(self, view: View, entry: Entry) -> Iterator[Span]:
        kind, line, addresses = entry
        if kind is Kind.LABEL:
            yield Span(f"{view.program.label_at(addresses[0])}:", "label")
        elif kind is not Kind.TEXT:
            yield from self._code(view, self._listing.instruction(addresses[0]), alone=kind is Kind.CODE)
        elif not (view.program.numeric or view.program.line_starts):
            encoding = view.program.instructions[0].encoding
            yield Span(" " * (len(encoding) + bool(encoding)))
        if line and kind in (Kind.TEXT, Kind.BOTH):
            yield from self._highlighter.line(line)

    def _code(self, view: View, instruction: Instruction, alone: bool) -> Iterator[Span]:
        """What the line itself does not say about its instruction."""
        program, (address, _, _, text, encoding, _, overwritten) = view.program, instruction
        if overwritten:
            yield Span(f"{encoding} {text}", "attention")
            yield Span(" (overwritten)" if alone else "  was: ", "muted")
        elif program.line_starts:
            yield Span("    ")
            yield self._address(view, address)
            yield Span(f" {text:<14} {encoding}", "" if address == view.current else "muted")
        elif program.numeric:
            mnemonic, space, operands = text.partition(" ")
            yield Span(f" {mnemonic}", "keyword")
            yield Span(f"{space}{operands}".ljust(self._code_width - len(mnemonic)) + "  ")
            yield Span(encoding * alone, "number")
        else:
            yield Span(f"{encoding} " * bool(encoding), "muted")
            yield from self._highlighter.fragment(f"  {text}") if alone else ()


def _count(view: View, entry: Entry) -> int:
    counts = view.counts or {}
    return max((counts.get(address, 0) for address in entry.addresses), default=0)


def _brief(count: int) -> str:
    """At most four characters."""
    for unit in ("", "k", "M", "G"):
        if count < (1000 if unit else 10_000):
            break
        count //= 1000
    return f"{count}{unit}"
