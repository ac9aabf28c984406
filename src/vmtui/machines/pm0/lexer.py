"""Colours for PM/0 code."""

import re

from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Keyword, Name, Number, Text

from vmtui.machines.pm0.opcodes import SPELLINGS

_MNEMONIC = rf"(?:{'|'.join(SPELLINGS)})\b"


class Pm0Lexer(RegexLexer):
    name = "PM/0"
    flags = re.IGNORECASE | re.MULTILINE
    tokens = {
        "root": [
            (rf"^([ \t]*(?:\d+[:.]?[ \t]+){{0,2}})({_MNEMONIC})(?=\s+-?\d|\s*$)", bygroups(Text, Keyword)),
            (r"\b(?:main|proc\d+|L\d+)$", Name.Label),
            (r"[+-]?\d+\b", Number),
            (r"[ \t,]+|\n", Text),
            (r".+", Comment),
        ]
    }
