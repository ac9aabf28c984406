"""Syntax colours, worked out a block of lines at a time, when first seen."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from pygments.token import Comment, Keyword, Name, Number, is_token_subtype

from vmtui.protocol import Program, Source
from vmtui.protocol.text import clipped, visible
from vmtui.tui.spans import Span

if TYPE_CHECKING:
    from pygments.lexer import Lexer

SYNTAX_STYLES = {Comment: "comment", Keyword: "keyword", Name.Label: "label", Number: "number"}
WIDEST_LINE = 1000

_BLOCK_LINES = 64
_COMPILED_BLOCK_LINES = 4096  # A compiled language's comments may span lines.


class Highlighter:
    def __init__(self, source: Source, program: Program | None) -> None:
        self._lines = source.lines
        self._lexer: Lexer | None = program.lexer() if program else None
        self._block_lines = _COMPILED_BLOCK_LINES if program and program.is_compiled else _BLOCK_LINES
        self._block = lru_cache(32)(self._highlight_block)

    def line(self, number: int) -> Sequence[Span]:
        block, index = divmod(number - 1, self._block_lines)
        return self._block(block)[index]

    def fragment(self, text: str) -> Sequence[Span]:
        return self._highlight(text)[0]

    def _highlight_block(self, block: int) -> list[list[Span]]:
        lines = self._lines[block * self._block_lines : (block + 1) * self._block_lines]
        return self._highlight("\n".join(visible(clipped(line, WIDEST_LINE)) for line in lines))

    def _highlight(self, text: str) -> list[list[Span]]:
        if not self._lexer:
            return [[Span(line)] for line in text.split("\n")]
        lines: list[list[Span]] = [[]]
        for _, token, value in self._lexer.get_tokens_unprocessed(text):
            style = next(
                (style for kind, style in SYNTAX_STYLES.items() if is_token_subtype(token, kind)), ""
            )
            first, *others = value.split("\n")
            # Joined up, so that a character and its accent are measured together.
            if lines[-1] and lines[-1][-1].styles == style:
                first = lines[-1].pop().text + first
            lines[-1].append(Span(first, style))
            lines += ([Span(other, style)] for other in others)
        return lines
