"""Colours for SML source."""

import re

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Text

from vmtui.machines.sml.syntax import MNEMONICS


class SmlLexer(RegexLexer):
    name = "SML"
    flags = re.IGNORECASE | re.MULTILINE
    tokens = {
        "root": [
            (r"(?:;|//).*", Comment),
            (r"\w+\s*:", Name.Label),
            (rf"(?:{'|'.join(MNEMONICS)}|d|data|e|end)\b", Keyword),
            (r"#?(?:0x[0-9a-f]+|[0-9]+)\b", Number),
            (r"#?\w+", Name.Label),
            (r"\s+|.", Text),
        ]
    }


class HexLexer(RegexLexer):
    name = "SML machine code"
    flags = re.IGNORECASE | re.MULTILINE
    tokens = {
        "root": [
            (r"(?:;|//|#).*", Comment),
            (r"(?:0x)?[0-9a-f]+\b", Number),
            (r"\w+|\s+|.", Text),
        ]
    }
