"""From text to instructions: three numbers each, or a listing with mnemonics."""

import re
from itertools import takewhile

from vmtui.machines.language import Token, sample, share, tokens_of
from vmtui.machines.numbers import c_int
from vmtui.machines.pm0.opcodes import SPELLINGS, Written
from vmtui.protocol import Report, Source
from vmtui.protocol.text import integer, plural, quoted

_MORE_THAN_ANY_DIALECT = 25_000

_COMMENT = re.compile(r";|//|#|/\*")
_TOKEN = re.compile(r"[^\s,]+")
_NUMBER = re.compile(r"[+-]?[0-9]+")
_LINE_NUMBER = re.compile(r"[0-9]+[:.]?")
_TRACE_START = re.compile(r"\s*(?:(?:l\s+m\s+)?pc\s+bp\s+sp\b|initial values)", re.IGNORECASE)
_LOOKS_NUMERIC = re.compile(r"(-?\d+)[\s,]+(-?\d+)(?:[\s,]+(-?\d+))?(?![\w:])")
_LOOKS_LISTED = re.compile(r"(?:\d+[:.]?[\s,]+)?([A-Za-z]{3,5})[\s,]+(-?\d+)[\s,]+-?\d+\b")


def resemblance(source: Source) -> float:
    def score(line: str) -> float:
        if numbers := _LOOKS_NUMERIC.match(line):
            # Bytes of hex that happen to have no letters come in pairs of digits.
            plausible = len(numbers[2]) == 1 or len(numbers[1]) == 1
            return (1.0 if numbers[3] else 0.7) if plausible else 0.35
        listed = _LOOKS_LISTED.match(line)
        if not listed or listed[1].lower() not in SPELLINGS:
            return 0.0
        # These are also DISM's and SML's opcodes, with no line number before them.
        return 0.6 if listed[1] in ("add", "sub", "mul", "lod", "jmp") and not line[0].isdigit() else 1.0

    lines = list(takewhile(lambda line: not _TRACE_START.match(line), sample(source)))
    banner = len(list(takewhile(lambda line: not score(line), lines[:10])))
    return share(lines[banner:], score) * (0.9 if banner else 1.0)


def parse(source: Source, report: Report) -> list[Written]:
    code: list[Written] = []
    started = False
    register_lines: list[Token] = []
    for number, text in enumerate(source.code.split("\n"), 1):
        if not (tokens := tokens_of(_TOKEN, _COMMENT.split(text, maxsplit=1)[0], number)):
            continue
        if started and _TRACE_START.match(text):
            report.warn("a trace starts here; only the listing above it is read", *tokens[0].place)
            break
        groups = _groups(tokens, report, started)
        if groups is None:
            continue
        started = True
        if len(groups[0]) == 4:
            register_lines.append(tokens[0])
        else:
            code += [_written(group, report) for group in groups if group]
        if len(code) + len(register_lines) > _MORE_THAN_ANY_DIALECT:
            break
    _refuse_register_machine(register_lines, len(code), report)
    return code


def _groups(tokens: list[Token], report: Report, started: bool) -> list[list[Token]] | None:
    """The line's instructions; one empty group if it is in error; None if it is prose."""
    numbered = len(tokens) > 1 and _LINE_NUMBER.fullmatch(tokens[0].text) and tokens[1].text.isalpha()
    body = tokens[1:] if numbered else tokens
    first, operands = body[0], list(takewhile(_is_number, body[1:]))
    if _is_number(first) or (first.text.lower() in SPELLINGS and (operands or started)):
        fields = [first, *operands]
    elif len(operands) >= 2 and len(first.text) <= 5 and first.text[-1].isalnum():
        fix = report.suggest(first.text, SPELLINGS)
        report.error(f"{quoted(first.text)} is neither an opcode nor a mnemonic", *first.place, fix)
        return [[]]
    elif numbered and started:
        fields = tokens[:1]
    else:
        return _prose(tokens, report, started)
    after = body[len(fields) : len(fields) + 1]
    if after and re.match(r"[+-]?\d", after[0].text) and len(fields) % 3:
        report.error(f"{quoted(after[0].text)} is not a whole number", *after[0].place)
    elif len(fields) == 4:
        return [fields]
    elif len(fields) % 3 == 0:
        return [fields[start : start + 3] for start in range(0, len(fields), 3)]
    else:
        stray = fields[len(fields) - len(fields) % 3]
        message = (
            f"an instruction is three numbers, OP L M, but this line has {plural(len(fields), 'number')}"
        )
        fix = f"If L is the missing one, write {quoted(f'{stray.text} 0 {fields[-1].text}')}."
        report.error(message, *stray.place, fix if len(fields) == 2 else "")
    return [[]]


def _prose(tokens: list[Token], report: Report, started: bool) -> list[list[Token]] | None:
    """A banner is passed over. Among the instructions, nothing is passed over in silence."""
    numbers = sum(map(_is_number, tokens))
    if numbers >= 2 and (started or len(tokens) <= 3):
        report.error(
            f"expected an opcode, found {quoted(tokens[0].text)}",
            *tokens[0].place,
            "Comments start with `#`.",
        )
        return [[]]
    if started:
        report.warn("this line is not an instruction, so it is ignored", *tokens[0].place)
    return None


def _is_number(token: Token) -> bool:
    return bool(_NUMBER.fullmatch(token.text))


def _written(group: list[Token], report: Report) -> Written:
    def value(token: Token) -> int:
        cut = c_int(written := integer(token.text))
        if cut != written:
            report.warn(f"this number does not fit in 32 bits, and becomes {cut}", *token.place)
        return cut

    op, level, m = group
    mnemonic = "" if _is_number(op) else op.text.lower()
    opcode = SPELLINGS[mnemonic] if mnemonic else value(op)
    return Written(opcode, value(level), value(m), op.line, op.column, mnemonic)


def _refuse_register_machine(lines: list[Token], others: int, report: Report) -> None:
    if len(lines) > others:
        message = "four numbers a line is the register machine of 2017 to 2020, which is not supported"
        report.abort(message, *lines[0].place, "vmtui runs the stack machine, whose instructions are OP L M.")
    for line in lines:
        message = "an instruction is three numbers, OP L M, but this line has 4 numbers"
        report.error(message, *line.place, "If the last one begins a comment, put `#` before it.")
