"""Colours for PL/0 source, from the compiler's own scanner, which knows what each `#` is."""

from collections.abc import Collection, Iterator

from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Text, _TokenType

from vmtui.machines.pl0.tokens import RESERVED, SOFT_KEYWORDS, Lexeme, scan

_KEYWORDS = RESERVED | SOFT_KEYWORDS | {"?", "!"}


class Pl0Lexer(Lexer):
    name = "PL/0"

    def __init__(self, declared: Collection[str] = ()) -> None:
        super().__init__()
        self._declared = declared

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        end = 0
        previous = ""
        for lexeme in scan(text):
            if lexeme.offset > end:
                yield end, Text, text[end : lexeme.offset]
            colour = self._colour(lexeme, previous)
            yield lexeme.offset, colour, lexeme.text
            end = lexeme.offset + len(lexeme.text)
            if lexeme.kind == "token":
                previous = lexeme.text.lower()
        if end < len(text):
            yield end, Text, text[end:]

    def _colour(self, lexeme: Lexeme, previous: str) -> _TokenType:
        if lexeme.kind in ("comment", "unclosed"):
            return Comment
        if lexeme.kind != "token" or lexeme.text in ("(", ")", ",", ";", "."):
            return Text
        if lexeme.text.lower() in _KEYWORDS and lexeme.text not in self._declared:
            return Keyword
        if lexeme.text.isidentifier():
            return Name.Label if previous in ("procedure", "call") else Name
        return Number if lexeme.text.isdigit() else Operator
