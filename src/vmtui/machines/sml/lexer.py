"""Colours for SML source."""

import re

from pygments.lexer import Lexer, RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Text

from vmtui.machines.sml.dialects import HANDOUT, Dialect
from vmtui.machines.sml.notations import NOTATIONS
from vmtui.machines.sml.syntax import MNEMONICS


def assembly_lexer(dialect: Dialect) -> Lexer:
    if dialect is HANDOUT:
        return HandoutLexer()
    notation = NOTATIONS[dialect.name]
    keywords = "|".join([*(opcode.mnemonic for opcode in dialect.opcodes), *notation.directives])
    numbers = "|".join(pattern for pattern, _ in notation.numbers)
    word_ends = f"(?!{notation.word})"

    class DialectLexer(RegexLexer):
        name = dialect.language
        flags = re.IGNORECASE | re.MULTILINE
        tokens = {
            "root": [
                (rf"(?:{notation.comment}).*", Comment),
                (r""""[^"\n]*"?|'[^'\n]*'?""", Number),
                (rf"{notation.word}[ \t]*:", Name.Label),
                (rf"(?:{keywords}){word_ends}", Keyword),
                (rf"r[0-9a-f]{word_ends}", Name.Variable),
                (rf"(?:{numbers}){word_ends}", Number),
                (notation.word, Name.Label),
                (r"\s+|.", Text),
            ]
        }

    return DialectLexer()


class HandoutLexer(RegexLexer):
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
