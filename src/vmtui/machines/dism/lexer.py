"""Colours for DISM source."""

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Punctuation, Text

from vmtui.machines.dism.opcodes import OPERANDS


class DismLexer(RegexLexer):
    name = "DISM"
    tokens = {
        "root": [
            (r";.*", Comment),
            (r"#[A-Za-z0-9]+", Name.Label),
            ("|".join(OPERANDS), Keyword),
            (r"-?[0-9]+", Number),
            (r":", Punctuation),
            (r"\s+|.", Text),
        ]
    }
