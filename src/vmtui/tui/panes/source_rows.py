"""How a row of the source pane looks: its marks, its numbers and its text."""

from collections.abc import Iterator

from vmtui.protocol import Instruction, Reason
from vmtui.tui.panes.highlighting import Highlighter
from vmtui.tui.panes.listing import Entry, Kind, Listing
from vmtui.tui.spans import Row, Span
from vmtui.tui.view import View

_ENDING_MARKS = {None: Span("▶", "good"), Reason.HALTED: Span("■", "good"), Reason.FAULT: Span("✗", "bad")}


class SourceRows:
    """Made once for a program, and shown each view of it."""

    def __init__(self, view: View) -> None:
        program = view.program
        self.program = program
        self.listing = Listing(program, view.shows_code)
        self._highlighter = Highlighter(program.source, program)
        self._compiled = program.is_compiled
        ends = (program.instructions[0], program.instructions[-1])
        self._address_width = max(2, *(len(program.layout.short_address(end.address)) for end in ends))
        self._line_width = max(2, len(str(len(program.source.lines))))
        self._code_width = max(len(each.text) for each in program.instructions) if program.numeric else 0
        self.show(view)

    def show(self, view: View) -> None:
        self.view = view
        self.listing.update(view.instructions)
        self._marks = {point.address: point.mark for point in view.breakpoints if point.address is not None}
        self._marks |= {each.address: "!" for each in view.findings if each.address not in self._marks}
        self._target = self._jump_target()

    def _jump_target(self) -> int | None:
        current, following = self.view.current, self.view.effects.next_address
        if following is None or self.listing.row_of(current) is None or self.listing.is_text_alone:
            return None
        first, *others = self.program.instructions[:2]
        falls_through = not others or following - current == others[0].address - first.address
        return self.listing.instruction(current).target if falls_through else following

    def row(self, index: int, at_cursor: bool, numbered: bool) -> Row:
        entry = self.listing.entries[index]
        text = list(self._text(entry))
        is_current = entry.kind is not Kind.LABEL and self.view.current in entry.addresses
        if self.view.counts is not None and entry.addresses and not (is_current or self._count(entry)):
            text = [Span(span.text, "unrun") for span in text]
        backdrop = "current" if is_current else "cursor" * at_cursor
        return Row([*self.gutter(index, at_cursor, numbered), *text], backdrop)

    def gutter(self, index: int, at_cursor: bool, numbered: bool) -> Iterator[Span]:
        kind, line, addresses = entry = self.listing.entries[index]
        marked = () if kind is Kind.LABEL else addresses
        address = addresses[0] if kind in (Kind.BOTH, Kind.CODE) else None
        yield Span("›" if at_cursor else " ")
        yield Span(next((mark for at, mark in self._marks.items() if at in marked), " "), "bad")
        if self.listing.is_text_alone:
            marks = (self._position_mark(each) for each in addresses)
            yield next((mark for mark in marks if mark.text != " "), Span(" "))
        elif address is None:
            yield Span("▷" if self.view.current in marked else " ", "good")
        else:
            yield self._position_mark(address)
        if self.view.counts is not None:
            count = self._count(entry) if marked else 0
            yield Span(f"{_brief(count):>4}×" if count else " " * 5, "attention")
        if numbered or self._compiled:
            number = line if kind in (Kind.TEXT, Kind.BOTH) else ""
            yield Span(f" {number:>{self._line_width}}", "muted")
        yield Span(" ") if self._compiled else self._address(address)

    def captions(self, numbered: bool) -> str:
        """Of the gutter's numbers, to stand above them in the title, which starts in the third column."""
        text, end = "", 1
        columns = (
            ("runs", 5, self.view.counts is not None),
            ("line", 1 + self._line_width, numbered or self._compiled),
            ("pc", 1 + self._address_width, not self._compiled),
        )
        for caption, width, is_shown in columns:
            if is_shown:
                end += width
                text += (" " * bool(text) + caption).rjust(end - len(text))
        return text

    def _position_mark(self, address: int) -> Span:
        view = self.view
        if view.frame and address == view.frames[view.frame].address:
            return Span("▷", "attention")
        if address == view.current:
            return _ENDING_MARKS[view.ending]
        return Span("»" if address == self._target else " ", "attention")

    def _count(self, entry: Entry) -> int:
        counts = self.view.counts or {}
        return max(counts.get(address, 0) for address in entry.addresses)

    def _address(self, address: int | None) -> Span:
        text = "" if address is None else self.program.layout.short_address(address)
        return Span(f" {text:>{self._address_width}} ", "address")

    def _text(self, entry: Entry) -> Iterator[Span]:
        kind, line, addresses = entry
        if kind is Kind.LABEL:
            yield Span(f"{self.program.label_at(addresses[0])}:", "label")
        elif kind is not Kind.TEXT:
            yield from self._code(self.listing.instruction(addresses[0]), alone=kind is Kind.CODE)
        elif not (self.program.numeric or self._compiled):
            encoding = self.program.instructions[0].encoding
            yield Span(" " * (len(encoding) + bool(encoding)))
        if line and kind in (Kind.TEXT, Kind.BOTH):
            yield from self._highlighter.line(line)

    def _code(self, instruction: Instruction, alone: bool) -> Iterator[Span]:
        """What the line itself does not say about its instruction."""
        address, _, _, text, encoding, _, overwritten = instruction
        if overwritten:
            yield Span(f"{encoding} {text}", "attention")
            yield Span(" (overwritten)" if alone else "  was: ", "muted")
        elif self._compiled:
            yield Span("    ")
            yield self._address(address)
            yield Span(f" {text:<14} {encoding}", "" if address == self.view.current else "muted")
        elif self.program.numeric:
            mnemonic, space, operands = text.partition(" ")
            yield Span(f" {mnemonic}", "keyword")
            yield Span(f"{space}{operands}".ljust(self._code_width - len(mnemonic)) + "  ")
            yield Span(encoding * alone, "number")
        else:
            yield Span(f"{encoding} " * bool(encoding), "muted")
            yield from self._highlighter.fragment(f"  {text}") if alone else ()


def _brief(count: int) -> str:
    """At most four characters."""
    for unit in ("", "k", "M", "G"):
        if count < (1000 if unit else 10_000):
            break
        count //= 1000
    return f"{count}{unit}"
