"""Taking a compiler's printout apart: what precedes the listing, the listing, and the symbol table."""

import re
from typing import NamedTuple

from vmtui.machines.pm0.opcodes import SPELLINGS
from vmtui.protocol import Source
from vmtui.protocol.text import integer

CONSTANT, VARIABLE, PROCEDURE = 1, 2, 3

_HEADING = re.compile(
    r"^[-=* \t]{0,80}(?:(?:generated )?(?:assembly|code)(?: code)?[-=*: \t]*$|line[ \t|]+op|no errors\b)",
    re.IGNORECASE | re.MULTILINE,
)
_TABLE_HEADING = re.compile(r"[-=*\s]*(?:symbol table[-=*:\s]*$|kind[\s|]+name\b)", re.IGNORECASE)
_RULE = re.compile(r"[-=_+|*\s]*")
_INSTRUCTION = re.compile(
    rf"^[ \t]*(?:\d+[:.]?[ \t]+){{0,2}}(?:\d+|{'|'.join(SPELLINGS)})(?:[ \t]+-?\d+){{2,3}}[ \t]*(?:$|#|//)",
    re.IGNORECASE | re.MULTILINE,
)
_NUMBER = re.compile(r"-?[0-9]+")
_NAME = re.compile(r"[A-Za-z_]\w*", re.ASCII)


class Entry(NamedTuple):
    """A row of the symbol table."""

    kind: int
    name: str
    value: int
    level: int
    address: int


class Printout(NamedTuple):
    """Bare code is a printout that has nothing but its listing."""

    listing: dict[int, str]
    """By line number."""
    table: list[Entry]


def lines_above_listing(source: Source) -> int:
    """Up to the last heading before the first instruction; 0 if there is no such heading."""
    if not _HEADING.search(source.code) or not (first := _INSTRUCTION.search(source.code)):
        return 0
    above = source.code[: first.start()]
    headings = list(_HEADING.finditer(above))
    in_comment = above.rfind("/*") > above.rfind("*/")
    return above.count("\n", 0, headings[-1].end()) + 1 if headings and not in_comment else 0


def take_apart(source: Source) -> Printout:
    printout = Printout({}, [])
    above = lines_above_listing(source)
    in_table = False
    for number, line in enumerate(source.code.split("\n"), 1):
        if _TABLE_HEADING.match(line):
            in_table = True
        elif in_table and (entry := _entry(line)):
            printout.table.append(entry)
        elif not _RULE.fullmatch(line) and not (in_table and "|" in line):
            in_table = False
            if number > above:
                printout.listing[number] = line
    return printout


def _entry(line: str) -> Entry | None:
    cells = [cell.strip() for cell in line.strip(" \t|").split("|")] if "|" in line else line.split()
    if len(cells) not in (5, 6) or cells[0] not in ("1", "2", "3") or not _NAME.fullmatch(cells[1]):
        return None
    # Some compilers leave a blank or a dash where a column does not apply.
    value, level, address = (integer(cell) if _NUMBER.fullmatch(cell) else 0 for cell in cells[2:5])
    return Entry(int(cells[0]), cells[1], value, level, address)
