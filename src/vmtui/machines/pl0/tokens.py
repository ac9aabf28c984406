"""From PL/0 text to tokens."""

import re

from vmtui.machines.language import Cursor, Token
from vmtui.protocol import Report, Source
from vmtui.protocol.text import quoted

# `in`, `out`, `even`, `mod`, `fi` and `od` are not here: some terms use them as names.
RESERVED = frozenset(
    {"const", "var", "int", "procedure", "call", "begin", "end"}
    | {"if", "then", "else", "while", "do", "read", "write", "odd"}
)
MOST_TOKENS = 200_000

_TOKEN = re.compile(
    r"\s*+(?:(?P<comment>/\*.*?\*/)|(?P<open>/\*)"
    r"|(?P<token>[A-Za-z_][A-Za-z0-9_]*|[0-9]+|:=|==|<>|!=|<=|>=|/(?!/)|[-+*%()=<>,;.])"
    r"|(?P<illegal>//[^\n]*|.)|\Z)",
    re.DOTALL,
)
_STRAY_FIXES = {
    ":": "Assignment is `:=`.",
    "!": "Not equal is `<>`.",
    "/": "Comments look like `/* this */`.",
}
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_SIGNS = re.compile(
    r":=|\b(?:begin|procedure)\b|\bend\s*[.;]|\b(?:const|var|int)\s+\w+\s*[,;=]", re.IGNORECASE
)
_OPENING = re.compile(
    r"\s*(?:(?:const|var|int|procedure|begin|call|if|while|read|write|out)\b|\w+\s*:=|\.\s*\Z)", re.IGNORECASE
)


def resemblance(source: Source) -> float:
    start = _COMMENT.sub(" ", source.code[:100_000])
    if not _OPENING.match(start):
        return 0.0
    return 1.0 if _SIGNS.search(start) or start.rstrip().endswith(".") else 0.2


def tokenize(source: Source, report: Report) -> list[Token]:
    """The tokens, and then an empty one for the end of the file."""
    cursor = Cursor(source.code)
    tokens: list[Token] = []
    for match in _TOKEN.finditer(source.code):
        if (kind := match.lastgroup) in (None, "comment"):
            continue
        token = Token(match[kind], *cursor.locate(match.start(kind)))
        if kind == "open":
            report.abort("this comment is never closed", *token.place, "End it with `*/`.")
        if kind == "illegal":
            report.error(
                f"unexpected {quoted(token.text[:2])}", *token.place, _STRAY_FIXES.get(token.text[0], "")
            )
        elif len(tokens) == MOST_TOKENS:
            report.abort("this program is far longer than PM/0 has room for", *token.place)
        else:
            tokens.append(token)
    last = tokens[-1] if tokens else Token("", 1, 1)
    return [*tokens, Token("", last.line, last.column + len(last.text))]
