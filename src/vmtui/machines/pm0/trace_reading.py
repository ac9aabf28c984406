"""Reading a trace that someone else's PM/0 printed, however it is laid out."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from vmtui.machines.pm0.opcodes import SPELLINGS
from vmtui.machines.pm0.printout import take_apart
from vmtui.machines.pm0.trace import BAR
from vmtui.protocol import Source
from vmtui.protocol.text import integer

_TOKEN = re.compile(r"-?[0-9]+|[A-Za-z_]+|\|")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_HEADER = re.compile(r"\bpc[\s|,]+bp[\s|,]+sp\b(?!.*[0-9])", re.IGNORECASE)
_LISTING_HEADER = re.compile(r"\s*+line[\s|]+op\b", re.IGNORECASE)
_PART = re.compile(r"\b(stack|rf|registers)\b(?=[^A-Za-z]*+(?:$|stack|rf|registers))", re.IGNORECASE)
_LABEL = re.compile(r"\s*+([A-Za-z][A-Za-z ]*+):")
_TOKEN_LIST = re.compile(r"\s*+[1-3][0-9](?:\s++[0-9]++)*\s++2\s++([A-Za-z]\w*+)")
_PROMPT_WORDS = re.compile(r"enter|input|integer|read", re.IGNORECASE)
_OUTPUT_WORDS = re.compile(r"output|result|print|top of (?:the )?stack", re.IGNORECASE)
_LONGEST_MNEMONIC = 8
_FEWEST_UNNAMED = 5

Value = int | str


class Row(NamedTuple):
    line: int
    values: tuple[Value, ...]
    """The numbers and bars after the mnemonic. Whether L and M are among them is not known."""
    mnemonic: str = ""
    echoed_input: int | None = None
    stack: tuple[Value, ...] | None = None
    """If it has a label of its own, as the registers may."""
    registers: tuple[Value, ...] = ()


class Printed(NamedTuple):
    line: int
    value: int
    rows_above: int
    labelled: bool


@dataclass
class Run:
    line: int
    has_header: bool = False
    initial: Row | None = None
    rows: list[Row] = field(default_factory=list)
    printed: list[Printed] = field(default_factory=list)

    @property
    def is_headed(self) -> bool:
        return self.has_header or self.initial is not None


def read_runs(source: Source, listing: Collection[tuple[int, ...]] = ()) -> list[Run]:
    """`listing` is the program's instructions as numbers, which a preamble may repeat."""
    reader = _Reader(listing)
    for number, line in enumerate(_COLOUR.sub("", source.code).split("\n"), 1):
        reader.read(number, line)
    runs = [run for run in reader.runs if run.rows]
    if any(run.is_headed for run in reader.runs):  # Then what has no heading is a listing or a table.
        runs = [run for run in runs if run.is_headed]
    if len(runs) == 1 and runs[0] is not reader.runs[0]:
        above = [each._replace(rows_above=0) for each in reader.runs[0].printed if each.labelled]
        runs[0].printed = runs[0].printed or above
    return runs


def is_plainly_a_trace(source: Source) -> bool:
    """A listing's rows are shorter, and a symbol table's are taken out first."""
    listing = take_apart(source).listing
    return any(
        row.line in listing and (run.has_header or (_has_mnemonics([row]) and len(row.values) > 3))
        for run in read_runs(source)
        for row in run.rows
    )


class _Reader:
    def __init__(self, listing: Collection[tuple[int, ...]]) -> None:
        self.runs = [Run(1)]
        self._listing = listing
        self._echoed: int | None = None
        self._heads_every_row = False

    def read(self, number: int, line: str) -> None:
        if _HEADER.search(line):
            self._header(number)
        elif _LISTING_HEADER.match(line):
            self.runs.append(Run(number))
        elif not _is_aside(line):
            first, *parts = [line] if _OUTPUT_WORDS.search(line) else _PART.split(line, maxsplit=2)
            self._row(number, first)
            for label, text in zip(parts[::2], parts[1::2], strict=True):
                self._part(label.lower(), _split(text)[1])

    def _header(self, number: int) -> None:
        run = self.runs[-1]
        if run.is_headed and len(run.rows) == 1:
            self._heads_every_row = True
        elif not run.is_headed or (run.rows and not self._heads_every_row):
            self.runs.append(Run(number, has_header=True))

    def _row(self, number: int, line: str) -> None:
        run = self.runs[-1]
        word, values = _split(line)
        numbers = [value for value in values if isinstance(value, int)]
        if len(numbers) < 3:
            if len(values) == len(numbers) == 1:
                self._lone_number(number, line, numbers[0], has_words=bool(word))
        elif "init" in line.lower():
            if run.rows or not run.is_headed:
                self.runs.append(Run(number))
            self.runs[-1].initial = Row(number, values)
        elif word:
            if word.lower() in SPELLINGS and not run.is_headed and not _has_mnemonics(run.rows[-1:]):
                run.rows = run.rows if _has_mnemonics(run.rows) else []  # Those were a preamble.
            if len(word) <= _LONGEST_MNEMONIC:
                self._add(Row(number, _without_column_bars(values), word))
        elif (run.rows or run.initial) and len(numbers) >= _FEWEST_UNNAMED:
            self._add(Row(number, values))
        elif not run.rows and not any(numbers[3:]) and not self._is_listed(numbers):
            run.initial = Row(number, values)

    def _is_listed(self, numbers: list[int]) -> bool:
        return tuple(numbers[-3:]) in self._listing or tuple(numbers[-4:]) in self._listing

    def _add(self, row: Row) -> None:
        self.runs[-1].rows.append(row._replace(echoed_input=self._echoed))
        self._echoed = None

    def _lone_number(self, number: int, line: str, value: int, has_words: bool) -> None:
        run = self.runs[-1]
        if _PROMPT_WORDS.search(line) and "output" not in line.lower():
            self._echoed = value
        elif not has_words or _OUTPUT_WORDS.search(line):
            run.printed.append(Printed(number, value, len(run.rows), labelled=":" in line))

    def _part(self, label: str, values: tuple[Value, ...]) -> None:
        if not (rows := self.runs[-1].rows):
            return
        if label == "stack":
            rows[-1] = rows[-1]._replace(stack=rows[-1].stack or values)
        else:
            registers = tuple(value for value in values if value != BAR)
            rows[-1] = rows[-1]._replace(registers=rows[-1].registers or registers)


def _has_mnemonics(rows: list[Row]) -> bool:
    return any(row.mnemonic.lower() in SPELLINGS for row in rows)


def _is_aside(line: str) -> bool:
    """PL/0 source, a token list, or a line of the machine's own such as `CPU: 3 1 4`."""
    if ":=" in line:
        return True
    if tokens := _TOKEN_LIST.match(line):
        return tokens[1].lower() not in SPELLINGS
    if not (label := _LABEL.match(line)) or "init" in label[1].lower():
        return False
    is_known = any(pattern.search(label[1]) for pattern in (_PROMPT_WORDS, _OUTPUT_WORDS, _PART))
    word, values = _split(line)
    return not is_known and not (word.lower() in SPELLINGS and len(values) >= _FEWEST_UNNAMED)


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
