"""Colours for PL/0 source."""

from pygments.lexer import RegexLexer, bygroups, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Text

from vmtui.machines.pl0.tokens import RESERVED


class Pl0Lexer(RegexLexer):
    name = "PL/0"
    tokens = {
        "root": [
            (r"/\*[\s\S]*?(?:\*/|\Z)", Comment),
            (r"(procedure|call)(\s+)(\w+)", bygroups(Keyword, Text, Name.Label)),
            (
                words(sorted({*RESERVED, "in", "out", "even", "mod", "fi", "od"}), suffix=r"\b(?!\s*:=)"),
                Keyword,
            ),
            (r"[0-9]+", Number),
            (r"\w+", Name),
            (r":=|[-+*/%=<>!]", Operator),
            (r"\s+|.", Text),
        ]
    }
