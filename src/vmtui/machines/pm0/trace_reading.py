"""Reading a trace that someone else's PM/0 printed, however it is laid out."""

import re
from collections.abc import Collection
from typing import NamedTuple

from vmtui.machines.pm0.trace import BAR
from vmtui.protocol import LoadError, Source
from vmtui.protocol.text import integer

_TOKEN = re.compile(r"-?[0-9]+|[A-Za-z_]+|\|")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_PROMPT_WORDS = re.compile(r"enter|input|integer|read", re.IGNORECASE)
_LONGEST_MNEMONIC = 8
_FEWEST_UNNAMED = 5

Value = int | str


class Row(NamedTuple):
    line: int
    values: tuple[Value, ...]
    """The numbers and bars after the mnemonic. Whether L and M are among them is not known."""
    named: bool = True
    echoed_input: int | None = None


class Trace(NamedTuple):
    source: Source
    initial: Row | None
    rows: list[Row]


def read_trace(source: Source, listing: Collection[tuple[int, ...]]) -> Trace:
    """`listing` is the program's instructions as numbers, which a preamble may repeat."""
    initial: Row | None = None
    rows: list[Row] = []
    echoed: int | None = None
    for number, line in enumerate(_COLOUR.sub("", source.code).split("\n"), 1):
        word, values = _split(line)
        numbers = [value for value in values if value != BAR]
        if len(numbers) < 3:
            if len(values) == 1 and _PROMPT_WORDS.search(line) and "output" not in line.lower():
                echoed = int(numbers[0]) if numbers else None
        elif "init" in line.lower():
            initial, rows = Row(number, values), []  # Whatever came before was a preamble.
        elif word.lower() == "stack":
            if rows:
                rows[-1] = rows[-1]._replace(values=rows[-1].values + values)
        elif word and len(word) <= _LONGEST_MNEMONIC:
            rows.append(Row(number, _without_column_bars(values), True, echoed))
            echoed = None
        elif not word and (rows or initial) and len(numbers) >= _FEWEST_UNNAMED:
            rows.append(Row(number, values, False, echoed))
            echoed = None
        elif not word and not rows and values[-3:] not in listing and not any(numbers[3:]):
            initial = Row(number, values)
    if not rows:
        fix = (
            "A row is an instruction and then PC, BP, SP and the stack, like `LIT 0 3 12 999 993 0 0 0 0 3`."
        )
        raise LoadError.about(source, "no rows of a PM/0 trace were found in this file", fix)
    return Trace(source, initial, rows)


def _split(line: str) -> tuple[str, tuple[Value, ...]]:
    """The line's last word, and the numbers and bars after it. A prompt may come before a row on its line."""
    word = ""
    values: list[Value] = []
    for token in _TOKEN.findall(line):
        if token[-1].isdigit() or token == BAR:
            values.append(token if token == BAR else integer(token))
        else:
            word, values = token, []
    return word, tuple(values)


def _without_column_bars(values: tuple[Value, ...]) -> tuple[Value, ...]:
    """No record can start before the fourth value, so a bar there is only a table's rule."""
    return (*(value for value in values[:4] if value != BAR), *values[4:])
