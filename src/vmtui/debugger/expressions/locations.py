"""Places in the code, as the user types and reads them."""

import re
from typing import NamedTuple

from vmtui.debugger.expressions.scope import find_label
from vmtui.protocol import Program, Refusal
from vmtui.protocol.text import did_you_mean, integer, plural, quoted

_ADDRESS = re.compile(r"0[xX][0-9A-Fa-f]+|[0-9]+")
_BARE_HEX = re.compile(r"[0-9A-Fa-f]{1,2}")
_LINE = re.compile(r"(.*):\s*([0-9]+)")
_FOLDERS = re.compile(r".*[/\\]")


class Location(NamedTuple):
    address: int
    label: str | None = None
    remark: str = ""


def parse_location(program: Program, text: str) -> Location:
    text = text.removeprefix("*").lstrip()  # gdb's sign of an address.
    if not text:
        raise Refusal("Say where: a label, an address, or a line like `:12`.")
    if line := _LINE.fullmatch(text):
        _check_file(program, line[1])
        return Location(address_of_line(program, integer(line[2])))
    if _ADDRESS.fullmatch(text):
        namesake = f"#{text}" in program.labels
        remark = f"A bare number is an address; for the label, write {quoted('#' + text)}." * namesake
        if not program.can_execute(address := integer(text)):
            ends = (program.layout.address(program.instructions[end].address) for end in (0, -1))
            extent = f"the code runs from {' to '.join(ends)}"
            raise Refusal(f"There is no instruction at address {quoted(text)}: {extent}. {remark}".strip())
        return Location(address, remark=remark)
    if not (label := find_label(program, text)):
        hex_hint = f" For the address, write {quoted('0x' + text)}." * bool(_BARE_HEX.fullmatch(text))
        raise Refusal(f"There is no label {quoted(text)}.{did_you_mean(text, program.labels) or hex_hint}")
    if not program.can_execute(program.labels[label]):
        raise Refusal(f"There is no instruction at {quoted(label)}.")
    return Location(program.labels[label], label)


def _check_file(program: Program, written: str) -> None:
    """The file in `file:5` can only be the program's own, with or without its folder and extension."""
    name, own = (_FOLDERS.sub("", each) for each in (written.strip("'\" "), program.source.name))
    if name and name.lower() not in (own.lower(), own.lower().rpartition(".")[0]):
        raise Refusal(f"The program is {quoted(own)}, not {quoted(name)}. A line needs no file: write `:12`.")


def address_of_line(program: Program, line: int) -> int:
    """Where the work of this line starts, or that of the next line that has any."""
    starts = program.line_starts
    later = [
        instruction
        for instruction in program.instructions
        if (instruction.line or 0) >= line and (starts is None or instruction.address in starts)
    ]
    if line < 1:
        raise Refusal("Lines count from 1.")
    if not later:
        raise Refusal(f"There is no code at or after line {line}; {_extent(program, line)}.")
    return min(later, key=lambda instruction: instruction.line or 0).address


def _extent(program: Program, line: int) -> str:
    if line > len(program.source.lines):
        return f"the file has {plural(len(program.source.lines), 'line')}"
    starts = program.line_starts
    lines = (each.line or 0 for each in program.instructions if starts is None or each.address in starts)
    return f"the last is on line {max(lines, default=0)}. To stop when data changes, use `watch`"


def describe_address(program: Program, address: int, label: bool = True) -> str:
    name, line = label and program.label_at(address), program.line_at(address)
    return program.layout.address(address) + f" ({name})" * bool(name) + f", line {line}" * bool(line)
