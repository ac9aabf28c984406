"""From text to instructions: three or four numbers each, or a listing with mnemonics."""

import re
from collections.abc import Mapping
from itertools import takewhile

from vmtui.machines.language import Token, sample, share, tokens_of
from vmtui.machines.numbers import c_int
from vmtui.machines.pm0.opcodes import SPELLINGS, Written
from vmtui.machines.pm0.printout import lines_above_listing
from vmtui.protocol import Report, Source
from vmtui.protocol.text import integer, plural, quoted

_MORE_THAN_ANY_DIALECT = 25_000
_STACK, _REGISTER = 3, 4
_FORMS = {_STACK: "three numbers, OP L M", _REGISTER: "four numbers, OP R L M"}
_OPCODES = {_STACK: range(1, 12), _REGISTER: range(1, 25)}

_COMMENT = re.compile(r";|//|#|/\*")
_TOKEN = re.compile(r"[^\s,]+")
_NUMBER = re.compile(r"[+-]?[0-9]+")
_LINE_NUMBER = re.compile(r"[0-9]+[:.]?")
_TRACE_START = re.compile(r"\s*(?:(?:l\s+m\s+)?pc\s+bp\s+sp\b|initial values)", re.IGNORECASE)
_LOOKS_NUMERIC = re.compile(r"(-?\d+)[\s,]+(-?\d+)(?:[\s,]+(-?\d+))?(?![\w:])")
_LOOKS_PADDED = re.compile(r"(?:[01]\d|2[0-4])(?:\s+(?:0\d|1[0-5])){2}\s+-?\d+(?!\w|\s+[0-9A-Fa-f]{2}\b)")
_LOOKS_LISTED = re.compile(r"(?:\d+[:.]?[\s,]+){0,2}([A-Za-z]{3,5})[\s,]+(-?\d+)[\s,]+-?\d+\b")

Fields = list[Token]
"""A line's opcode or mnemonic, and the numbers after it."""


def resemblance(source: Source) -> float:
    def score(line: str) -> float:
        listed = _LOOKS_LISTED.match(line)
        if listed and listed[1].lower() in SPELLINGS:
            # These are also DISM's and SML's opcodes, with no line number before them.
            return 0.6 if listed[1] in ("add", "sub", "mul", "lod", "jmp") and not line[0].isdigit() else 1.0
        if not (numbers := _LOOKS_NUMERIC.match(line)):
            return 0.0
        # Bytes of hex that happen to have no letters come in pairs of digits.
        plausible = len(numbers[2]) == 1 or len(numbers[1]) == 1 or _LOOKS_PADDED.match(line)
        return (1.0 if numbers[3] else 0.7) if plausible else 0.35

    if lines_above_listing(source):
        return 1.0
    lines = list(takewhile(lambda line: not _TRACE_START.match(line), sample(source)))
    banner = len(list(takewhile(lambda line: not score(line), lines[:10])))
    return share(lines[banner:], score) * (0.9 if banner else 1.0)


def is_zero_padded(source: Source) -> bool:
    """Such register code passes for bytes of hex, but SML with no letters would have no halt."""
    lines = [line for line in sample(source) if line[0].isdigit()]
    return len(lines) > 1 and all(map(_LOOKS_PADDED.match, lines))


def parse(listing: Mapping[int, str], report: Report) -> list[Written]:
    lines = _without_indexes(_instruction_lines(listing, report))
    widths = [_width(fields) for fields in lines]
    width = _REGISTER if widths.count(_REGISTER) > widths.count(_STACK) else _STACK
    mostly_whole = 2 * widths.count(width) > len(lines)
    code: list[Written] = []
    for fields in lines:
        if len(fields) % width:
            _refuse_count(fields, width, mostly_whole, report)
        else:
            code += [_written(fields[at : at + width], report) for at in range(0, len(fields), width)]
    return code


def _instruction_lines(listing: Mapping[int, str], report: Report) -> list[Fields]:
    lines: list[Fields] = []
    started = False
    size = 0
    for number, text in listing.items():
        if not (tokens := tokens_of(_TOKEN, _COMMENT.split(text, maxsplit=1)[0], number)):
            continue
        if started and _TRACE_START.match(text):
            report.warn("a trace starts here; only the listing above it is read", *tokens[0].place)
            break
        fields = _fields(tokens, report, started)
        started = started or fields is not None
        if fields:
            lines.append(fields)
            size += max(1, len(fields) // _STACK)
        if size > _MORE_THAN_ANY_DIALECT:
            break
    return lines


def _fields(tokens: list[Token], report: Report, started: bool) -> Fields | None:
    """Empty if the line is in error; None if it is prose."""
    body = tokens[_columns_before_mnemonic(tokens) :]
    first, operands = body[0], list(takewhile(_is_number, body[1:]))
    if _is_number(first) or (first.text.lower() in SPELLINGS and (operands or started)):
        fields = [first, *operands]
    elif len(operands) >= 2 and len(first.text) <= 5 and first.text[-1].isalnum():
        # With `INT` made `INC`, another course's p-code would load, and mean something else.
        fix = "" if first.text.lower() == "int" else report.suggest(first.text, SPELLINGS)
        report.error(f"{quoted(first.text)} is neither an opcode nor a mnemonic", *first.place, fix)
        return []
    elif len(body) < len(tokens) and started:
        fields = tokens[:1]
    else:
        return _prose(tokens, report, started)
    after = body[len(fields) : len(fields) + 1]
    if after and re.match(r"[+-]?\d", after[0].text) and len(fields) % _STACK:
        report.error(f"{quoted(after[0].text)} is not a whole number", *after[0].place)
        return []
    return fields


def _columns_before_mnemonic(tokens: list[Token]) -> int:
    """A listing may give the line's number, and after that the opcode."""
    if len(tokens) < 2 or not _LINE_NUMBER.fullmatch(tokens[0].text):
        return 0
    if len(tokens) > 4 and _is_number(tokens[1]) and tokens[2].text.isalpha() and _is_number(tokens[3]):
        return 2
    return 1 if tokens[1].text.isalpha() else 0


def _prose(tokens: list[Token], report: Report, started: bool) -> Fields | None:
    """A banner is passed over. Among the instructions, nothing is passed over in silence."""
    numbers = sum(map(_is_number, tokens))
    if numbers >= 2 and (started or len(tokens) <= 3):
        fix = "If this line is only a comment, start it with `#`."
        report.error(f"expected an opcode, found {quoted(tokens[0].text)}", *tokens[0].place, fix)
        return []
    if started:
        report.warn("this line is not an instruction, so it is ignored", *tokens[0].place)
    return None


def _without_indexes(lines: list[Fields]) -> list[Fields]:
    """No opcode is 0, so a first column that counts from 0 numbers the lines."""
    counts = all(fields[0].text == str(index) and len(fields) in (4, 5) for index, fields in enumerate(lines))
    return [fields[1:] for fields in lines] if counts and len(lines) > 1 else lines


def _width(fields: Fields) -> int | None:
    """How many numbers the line's instructions have. Of twelve numbers, only the opcodes can tell."""

    def has_opcodes(width: int) -> bool:
        return all(integer(op.text) in _OPCODES[width] for op in fields[::width] if _is_number(op))

    if len(fields) == _REGISTER:
        return _REGISTER
    if len(fields) % _REGISTER == 0 and has_opcodes(_REGISTER) and not has_opcodes(_STACK):
        return _REGISTER
    return None if len(fields) % _STACK else _STACK


def _refuse_count(fields: Fields, width: int, mostly_whole: bool, report: Report) -> None:
    """Advice is for a slip. Followed on every line, it would make a program of some other kind of file."""
    stray, fix = fields[len(fields) - len(fields) % width], ""
    if mostly_whole and width == _STACK and len(fields) == 2:
        fix = f"If L is the missing one, write {quoted(f'{stray.text} 0 {fields[-1].text}')}."
    elif mostly_whole and len(fields) == width + 1:
        stray, fix = fields[0], "If the last one begins a comment, put `#` before it."
    message = f"an instruction is {_FORMS[width]}, but this line has {plural(len(fields), 'number')}"
    report.error(message, *stray.place, fix)


def _is_number(token: Token) -> bool:
    return bool(_NUMBER.fullmatch(token.text))


def _written(fields: Fields, report: Report) -> Written:
    def value(token: Token) -> int:
        cut = c_int(written := integer(token.text))
        if cut != written:
            report.warn(f"this number does not fit in 32 bits, and becomes {cut}", *token.place)
        return cut

    op, *register, level, m = fields
    mnemonic = "" if _is_number(op) else op.text.lower()
    opcode = SPELLINGS[mnemonic] if mnemonic else value(op)
    r = value(register[0]) if register else None
    return Written(opcode, value(level), value(m), op.line, op.column, mnemonic, r)
