"""From text to statements."""

import re
from typing import NamedTuple

from vmtui.machines.dism.mistakes import report_mistake
from vmtui.machines.dism.opcodes import OPERANDS
from vmtui.machines.dism.tokens import LABEL, OPERAND, SPACE, without_comments
from vmtui.machines.language import Cursor, sample, share
from vmtui.protocol import Report, Source


def _with_operands(count: int) -> str:
    opcodes = "|".join(opcode for opcode, names in OPERANDS.items() if len(names) == count)
    return rf"(?:{opcodes})(?:{SPACE}{OPERAND}){{{count}}}"


_STATEMENT = re.compile(
    rf"(?:({LABEL}){SPACE}:{SPACE})?({_with_operands(3)}|{_with_operands(2)}|{_with_operands(1)}){SPACE}"
)
_OPERAND = re.compile(OPERAND)
_SPACE = re.compile(SPACE)
_OPCODE_FIRST = re.compile(rf"(?:#?\w+\s*:\s*)?({'|'.join(OPERANDS)})(?![a-z])", re.IGNORECASE)
_LABEL_FIRST = re.compile(r"#\w+\s*:")


class Statement(NamedTuple):
    label: str | None
    opcode: str
    operands: tuple[str, ...]
    """As written."""
    line: int
    column: int
    offset: int
    """Where the opcode is in the text without comments."""
    label_offset: int

    def __str__(self) -> str:
        return " ".join((self.opcode, *self.operands))


def resemblance(source: Source) -> float:
    def score(line: str) -> float:
        if match := _OPCODE_FIRST.match(line):
            return 1.0 if match[1].islower() else 0.7
        return 1.0 if _LABEL_FIRST.match(line) else 0.0

    return share(sample(source), score)


def parse(source: Source, report: Report) -> list[Statement]:
    """Every statement that is well formed. The others go into the report."""
    code = without_comments(source.code)
    cursor = Cursor(code)
    statements: list[Statement] = []
    offset = _skip_space(code, 0)
    while offset < len(code):
        if match := _STATEMENT.match(code, offset):
            label, body = match.groups()
            start = match.start(2)
            operands = tuple(_OPERAND.findall(body))
            statements.append(Statement(label, body[:3], operands, *cursor.locate(start), start, offset))
            offset = match.end()
        else:
            previous = statements[-1].opcode if statements else None
            offset = _skip_space(code, report_mistake(code, offset, previous, cursor, report))
    return statements


def first_malformed(code: str) -> int | None:
    """The offset of the first statement that is not well formed."""
    offset = _skip_space(code, 0)
    while match := _STATEMENT.match(code, offset):
        offset = match.end()
    return offset if offset < len(code) else None


def _skip_space(code: str, offset: int) -> int:
    match = _SPACE.match(code, offset)
    return match.end() if match else offset
