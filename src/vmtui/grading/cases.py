"""The cases file. Every mistake in it is named before anything runs."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from vmtui.debugger.expressions.expression import Expression
from vmtui.protocol import NO_SCREEN, Reading, Refusal, Report, Source
from vmtui.protocol.text import quoted
from vmtui.protocol.toml import is_integer, line_of_key, parse_toml

DEFAULT_MAX_STEPS = 1_000_000
MACHINES = ("dism", "sml", "pm0", "pl0")
_CASE_HEADER = re.compile(r"\s*\[\[\s*case\s*\]\]")


class Case(NamedTuple):
    name: str
    points: float
    max_steps: int
    input: list[int]
    set: Mapping[str, int]
    output: list[int] | None
    halt_code: int | None
    expect: list[str]
    hidden: bool


class Assignment(NamedTuple):
    """All that a cases file says."""

    cases: list[Case]
    machine: str | None
    reading: Reading
    file: str | None
    """A pattern for the program's name."""


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _is_address(value: Any) -> bool:
    return is_integer(value) and 0 <= value <= 0xFF


def _is_list(of: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(of, value))


def _is_points(value: Any) -> bool:
    return (is_integer(value) or (isinstance(value, float) and math.isfinite(value))) and 0 <= value < 10**9


Rules = dict[str, tuple[Callable[[Any], bool], str]]
_MAX_STEPS = (lambda value: is_integer(value) and value > 0, "a number, 1 or more")
_FILE_RULES: Rules = {
    "machine": (
        lambda value: isinstance(value, str) and value.lower() in MACHINES,
        '"dism", "sml", "pm0" or "pl0"',
    ),
    "dialect": (_is_text, 'a name in quotes, like "2025fa"'),
    "origin": (_is_address, "an address from 0 to 0xFF, with no quotes"),
    "screen": (
        lambda value: value == "none" or _is_address(value),
        'an address from 0 to 0xFF, with no quotes, or "none"',
    ),
    "file": (_is_text, 'a pattern in quotes, like "fact*"'),
    "max_steps": _MAX_STEPS,
    "case": (_is_list(lambda value: isinstance(value, dict)), "written as `[[case]]`, once for each case"),
}
_CASE_RULES: Rules = {
    "name": (lambda value: isinstance(value, str), "a text in quotes"),
    "hidden": (lambda value: isinstance(value, bool), "`true` or `false`"),
    "points": (_is_points, "a number, 0 or more"),
    "max_steps": _MAX_STEPS,
    "input": (_is_list(is_integer), "a list of whole numbers, like `[8, 4]`"),
    "set": (
        lambda value: isinstance(value, dict) and all(map(is_integer, value.values())),
        'a table of whole numbers, like `{ "M[100]" = 3 }`',
    ),
    "output": (_is_list(is_integer), "a list of whole numbers, like `[8, 8]`"),
    "halt_code": (is_integer, "a whole number"),
    "expect": (
        _is_list(lambda value: isinstance(value, str)),
        'a list of expressions, like `["M[102] == 30"]`',
    ),
}


def parse_cases(source: Source) -> Assignment:
    document, report = parse_toml(source), Report(source)
    _check_keys(document, _FILE_RULES, report, after_line=0)
    tables = document.get("case", []) if _FILE_RULES["case"][0](document.get("case", [])) else []
    headers = [number for number, line in enumerate(source.lines, 1) if _CASE_HEADER.match(line)]
    if len(headers) != len(tables):
        headers = [0] * len(tables)
    for table, header in zip(tables, headers, strict=True):
        if _check_keys(table, _CASE_RULES, report, header):
            _check_expressions(table, report, header)
    report.conclude()
    if not tables:
        report.abort("this file has no cases", fix="Start each case with a line `[[case]]`.")
    defaults = {
        "points": 1,
        "max_steps": document.get("max_steps", DEFAULT_MAX_STEPS),
        "input": [],
        "set": {},
        "output": None,
        "halt_code": None,
        "expect": [],
        "hidden": False,
    }
    cases = [
        Case(**{"name": f"case {number}", **defaults, **table}) for number, table in enumerate(tables, 1)
    ]
    screen = NO_SCREEN if document.get("screen") == "none" else document.get("screen")
    reading = Reading(document.get("dialect"), document.get("origin"), screen)
    return Assignment(cases, document.get("machine", "").lower() or None, reading, document.get("file"))


def _check_keys(table: dict[str, Any], rules: Rules, report: Report, after_line: int) -> bool:
    sound = True
    for key, value in table.items():
        if key in rules and rules[key][0](value):
            continue
        sound, line = False, line_of_key(report.source, key, after_line)
        column = report.source.line(line).find(key) + 1 or 1
        if key in rules:
            report.error(f"`{key}` must be {rules[key][1]}", line, column, len(key))
        elif key in _FILE_RULES:
            fix = "Move it above the first `[[case]]`."
            report.error(f"`{key}` is for the whole file, not for one case", line, column, len(key), fix)
        else:
            fix = report.suggest(key, rules, f"The keys here are {', '.join(rules)}.")
            report.error(f"unknown key {quoted(key)}", line, column, len(key), fix)
    return sound


def _check_expressions(table: dict[str, Any], report: Report, after_line: int) -> None:
    for key in ("set", "expect"):
        for text in table.get(key, ()):
            try:
                expression = Expression(text)
            except Refusal as problem:
                message = f"{quoted(text)} is not an expression. {problem.cause}"
            else:
                if key == "expect" or expression.may_be_place:
                    continue
                message = f"{quoted(text)} is not a register, a cell like `M[100]`, or a variable"
            report.error(message, line_of_key(report.source, key, after_line))
