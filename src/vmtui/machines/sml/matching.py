"""Which of a mnemonic's forms, such as `Rr,[xy]`, a statement's operands have."""

import re
from itertools import groupby

from vmtui.machines.language import Token
from vmtui.machines.sml.opcodes import Opcode
from vmtui.machines.sml.operands import register_number

_PUNCTUATION = ("->", "<=", "=", ",", "[", "]")

Piece = list[Token]
"""One mark of punctuation, or all that lies between two."""


def pieces_of(tokens: list[Token]) -> list[Piece]:
    pieces: list[Piece] = []
    for is_punctuation, group in groupby(tokens, lambda token: token.text in _PUNCTUATION):
        run = list(group)
        pieces += [[mark] for mark in run] if is_punctuation else [run]
    return pieces


def match_form(opcode: Opcode, pieces: list[Piece]) -> dict[str, Piece] | None:
    """Each field's piece, if the operands have this form."""
    parts = re.findall(r"->|<=|\w+|\S", opcode.operands)
    if len(parts) != len(pieces):
        return None
    fields = {}
    for part, piece in zip(parts, pieces, strict=True):
        first = piece[0].text
        is_register = register_number(first) is not None
        if part in ("x", "xy") and not is_register and first not in _PUNCTUATION:
            fields[part] = piece
        elif part in ("Rr", "Rs", "Rt") and is_register and len(piece) == 1:
            fields[part[1]] = piece
        elif len(piece) > 1 or first.upper() != part:
            return None
    return fields
