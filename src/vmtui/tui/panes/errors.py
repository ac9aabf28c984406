"""A file that does not load, with each mistake told beneath its line."""

from collections.abc import Iterator
from textwrap import wrap

from vmtui.protocol import Diagnostic, LoadError
from vmtui.protocol.text import clipped, visible, width
from vmtui.tui.panes.highlighting import WIDEST_LINE
from vmtui.tui.panes.rows import CursorPane
from vmtui.tui.spans import Row, Span


class ErrorsPane(CursorPane):
    COMPONENT_CLASSES = {"bad", "attention"}

    def __init__(self) -> None:
        super().__init__("Source")
        self._error: LoadError | None = None
        self._entries: list[tuple[int, Span | None]] = []
        """Each row's line, and the remark that it shows in place of that line's text."""

    @property
    def line(self) -> int:
        return max(1, self._entries[self.cursor][0]) if self._entries else 1

    def show(self, error: LoadError) -> None:
        if error is not self._error:
            self._error = error
            self._arrange(self._line_of(error.errors[0]))

    def lay_out(self) -> None:
        self._arrange(self._entries[self.cursor][0] if self._entries else 0)

    def _line_of(self, diagnostic: Diagnostic) -> int:
        return min(diagnostic.line or 0, len(self._error.source.lines) if self._error else 0)

    def _arrange(self, cursor_line: int) -> None:
        if not self._error:
            return
        by_line: dict[int, list[Diagnostic]] = {}
        for diagnostic in self._error.diagnostics:
            by_line.setdefault(self._line_of(diagnostic), []).append(diagnostic)
        self._marks = dict.fromkeys(by_line, Span("!", "attention"))
        self._marks |= dict.fromkeys(map(self._line_of, self._error.errors), Span("✗", "bad"))
        self._digits = len(str(len(self._error.source.lines)))
        self._entries = []
        for line in range(len(self._error.source.lines) + 1):
            if line:
                self._entries.append((line, None))
            for diagnostic in by_line.get(line, ()):
                self._entries += ((line, remark) for remark in self._remarks(diagnostic, self._error))
        self.set_row_count(len(self._entries))
        row = next((index for index, (line, _) in enumerate(self._entries) if line >= cursor_line), 0)
        self.scroll_rows_to(row - self.size.height // 4)
        self.put_cursor(row, margin=0)

    def _remarks(self, diagnostic: Diagnostic, error: LoadError) -> Iterator[Span]:
        severity, message, line, column, size, fix = diagnostic
        style, room = "bad" if severity == "error" else "attention", max(20, self.width - self._digits - 6)
        if line and column <= room:
            indent = width(visible(error.source.line(line)[: column - 1]))
            yield Span(" " * indent + "^" * max(1, min(size, room)), style)
        for text in (f"{severity}: {message}" + (f" (column {column})" if column > room else ""), fix):
            yield from (Span(part, style) for part in wrap(visible(text), room))

    def row(self, index: int) -> Row:
        assert self._error
        line, remark = self._entries[index]
        cursor = Span("›" if index == self.cursor else " ")
        if remark:
            spans = [cursor, Span(" " * (self._digits + 4)), remark]
        else:
            mark = self._marks.get(line, Span(" "))
            text = visible(clipped(self._error.source.line(line), WIDEST_LINE))
            spans = [cursor, mark, Span(f" :{line:<{self._digits}} ", "muted"), Span(text)]
        return Row(spans, "cursor" * (index == self.cursor))

    def clicked(self, index: int, column: int) -> None:
        self.put_cursor(index, margin=0)
