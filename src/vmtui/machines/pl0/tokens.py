"""From PL/0 text to tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from vmtui.machines.language import Cursor, Token
from vmtui.protocol import Report, Source
from vmtui.protocol.text import quoted

RESERVED = frozenset(
    {"const", "var", "int", "procedure", "call", "begin", "end"}
    | {"if", "then", "else", "while", "do", "read", "write", "odd"}
)
SOFT_KEYWORDS = frozenset({"in", "out", "even", "mod", "fi", "od", "skip", "when"})
"""Keywords in some courses, and names in others."""
MOST_TOKENS = 200_000

_SPACE = re.compile(r"\s*")
_LEXEME = re.compile(
    r"(?P<comment>/\*.*?\*/|\(\*.*?\*\)|\{.*?\}|(?://|#)[^\n]*)|(?P<unclosed>(?:/\*|\(\*|\{).*)"
    r"|(?P<token>[A-Za-z_][A-Za-z0-9_]*|[0-9]+|:=|==|<>|!=|<=|>=|[-+*/%()=<>≠≤≥,;.?!])"
    r"|(?P<subscript>\[[^\[\]\n]{0,80}\])|(?P<illegal>.)",
    re.DOTALL,
)
_COMMENT_MARKS = {"/": ("/*", "*/"), "(": ("(*", "*)"), "{": ("{", "}")}
_BEFORE_A_STATEMENT = (";", "begin", "then", "else", "do")

# These two look at tokens with one space between them.
_SIGNS = re.compile(r":=|\b(?:begin|procedure)\b|\bend [.;]|\b(?:const|var|int) \w+ [,;=]", re.IGNORECASE)
_OPENING = re.compile(
    r"(?:const|var|int|procedure|begin|call|if|while|when|read|write|out|skip)\b|! [-+(\d]|\w+ :=|\.\Z",
    re.IGNORECASE,
)


class Lexeme(NamedTuple):
    kind: str
    """One of the groups of `_LEXEME`."""
    text: str
    offset: int


class _LeftSide:
    """Follows the left side of a condition, since `#` means "not equal" after one and nowhere else."""

    def __init__(self) -> None:
        self.complete = False
        self._wants_operand = False
        self._previous = ";"

    def follow(self, token: str) -> None:
        word = token.lower()
        starts_statement = self._previous in _BEFORE_A_STATEMENT
        if token in ("if", "while") or (starts_statement and word in ("if", "while", "when")):
            self._wants_operand, self.complete = True, False
        elif self._wants_operand:
            self._wants_operand = word in ("(", "+", "-")
            self.complete = token != "odd" and (word.isidentifier() or word.isdigit())
        elif self.complete:
            self._wants_operand = word in ("+", "-", "*", "/", "%", "mod")
            self.complete = word == ")"
        self._previous = word


def scan(code: str) -> Iterator[Lexeme]:
    """Everything but the white space."""
    left_side = _LeftSide()
    offset = 0
    while (space := _SPACE.match(code, offset)) and (match := _LEXEME.match(code, space.end())):
        lexeme = Lexeme(str(match.lastgroup), match[0], match.start())
        if left_side.complete and lexeme.text.startswith("#"):
            lexeme = lexeme._replace(kind="token", text="#")
        if lexeme.kind == "token":
            left_side.follow(lexeme.text)
        yield lexeme
        offset = lexeme.offset + len(lexeme.text)


def resemblance(source: Source) -> float:
    words = (each.text for each in scan(source.code[:100_000]) if each.kind not in ("comment", "unclosed"))
    opening = f"{next(words, '')} {next(words, '')}".rstrip()
    if not _OPENING.match(opening):
        return 0.0
    start = " ".join([opening, *words])
    if "assembly code :" in start.lower():
        return 0.0  # A compiler's printout: the listing is what its author wants to run.
    return 1.0 if _SIGNS.search(start) or start.endswith(".") else 0.2


def tokenize(source: Source, report: Report) -> list[Token]:
    """The tokens, and then an empty one for the end of the file."""
    cursor = Cursor(source.code)
    tokens: list[Token] = []
    for kind, text, offset in scan(source.code):
        if kind == "comment":
            continue
        token = Token(text, *cursor.locate(offset))
        if kind == "unclosed":
            opener, closer = _COMMENT_MARKS[text[0]]
            token = token._replace(text=opener)
            if not any(earlier.text == "." for earlier in tokens):
                report.abort("this comment is never closed", *token.place, f"End it with `{closer}`.")
        if kind == "subscript" and tokens and tokens[-1].text.isidentifier():
            report.abort("arrays are not supported", *token.place, "A variable holds one number.")
        if kind in ("illegal", "subscript"):
            fix = "Assignment is `:=`." if text == ":" else ""
            report.error(f"unexpected {quoted(text)}", *token.place, fix)
        elif len(tokens) == MOST_TOKENS:
            report.abort("this program is far longer than PM/0 has room for", *token.place)
        else:
            tokens.append(token)
    last = tokens[-1] if tokens else Token("", 1, 1)
    return [*tokens, Token("", last.line, last.column + len(last.text))]
