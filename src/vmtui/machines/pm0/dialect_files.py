"""Dialects as TOML: the built-in ones, and an instructor's own."""

import os
import tomllib
from collections.abc import Callable
from functools import cache
from typing import Any

from vmtui.machines.pm0 import terms
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import BASIC, IO, OPERATIONS
from vmtui.machines.reading import read_source
from vmtui.protocol import LoadError, Report, Source
from vmtui.protocol.text import did_you_mean, quoted
from vmtui.protocol.toml import is_integer, line_of_key, parse_toml

DEFAULT = "2020su"
_FOLDER = os.path.join(os.path.dirname(__file__), "dialects")
_TERMS = ("", "r", "sp", "su", "su-b", "fa")
_MOST_CELLS = 65_536
_MOST_REGISTERS = 32

Rule = tuple[Callable[[Any], bool], str]


def _one_of(*choices: int | str) -> Rule:
    wanted = " or ".join(f'"{choice}"' if isinstance(choice, str) else str(choice) for choice in choices)
    return lambda value: type(value) in (int, str) and value in choices, wanted


def _is_address(value: Any) -> bool:
    return is_integer(value) and 0 <= value < _MOST_CELLS


def _is_list(value: Any, of: Callable[[Any], bool]) -> bool:
    return isinstance(value, list) and all(map(of, value))


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and value.isprintable() and 0 < len(value) <= 80


_IO_RULE: Rule = (
    lambda value: _is_list(value, _is_address) and len(value) in (1, 2) and value[0] > len(BASIC),
    "[opcode] or [opcode, M], with an opcode of 9 or more",
)
_RULES: dict[str, Rule] = {
    "base": (_is_text, "the name of a built-in dialect"),
    "name": (_is_text, "a short text"),
    "also": (lambda value: _is_list(value, _is_text), "a list of names"),
    "cells": (
        lambda value: is_integer(value) and 8 <= value <= _MOST_CELLS,
        f"a number from 8 to {_MOST_CELLS}",
    ),
    "first_pc": (_is_address, "an address"),
    "pc_step": _one_of(1, 3, -3),
    "jumps": _one_of("address", "offset"),
    "bp": (lambda value: _is_address(value) or value == "after-code", 'an address or "after-code"'),
    "stack": _one_of("up", "down"),
    "record": _one_of(3, 4),
    "opcodes": (
        lambda value: _is_list(value, _is_text) and sorted(value) == sorted(BASIC),
        f"a list of {', '.join(BASIC)}, in the order of their opcodes",
    ),
    "operations": (
        lambda value: _is_list(value, OPERATIONS.__contains__),
        f"a list of names for OPR 1, 2, ... from {', '.join(OPERATIONS)}",
    ),
    **dict.fromkeys(IO, _IO_RULE),
    "registers": (
        lambda value: is_integer(value) and 0 <= value <= _MOST_REGISTERS,
        f"a number up to {_MOST_REGISTERS}, or 0 for the stack machine",
    ),
    "first_operation": (lambda value: _is_address(value) and value > len(BASIC), "an opcode of 9 or more"),
    "negates": _one_of("L", "R"),
    "true": _one_of(0, 1),
    "jump_on": _one_of(0, 1),
    "trace": _one_of("listing", "rows"),
    "trace_header": (_is_text, 'a text such as "PC BP SP stack"'),
    "trace_addresses": (lambda value: isinstance(value, bool), "true or false"),
    "trace_registers": _one_of("none", "below", "beside"),
    "trace_output": (_is_text, 'a text such as "OUTPUT:"'),
    "trace_io": (
        lambda value: _is_list(value, _is_text) and len(value) == 3,
        "three names: write, read, halt",
    ),
}


def names(registers: bool = False) -> tuple[str, ...]:
    """Those of the stack machine, or those of the register machine. Oldest first."""
    return tuple(name for name in _all_names() if bool(built_in(name).registers) == registers)


@cache
def _all_names() -> tuple[str, ...]:
    found = [file.removesuffix(".toml") for file in os.listdir(_FOLDER) if file.endswith(".toml")]
    return tuple(sorted(found, key=lambda name: (name[:4], _TERMS.index(name[4:]))))


@cache
def built_in(name: str) -> Dialect:
    with open(os.path.join(_FOLDER, f"{name}.toml"), "rb") as file:
        settings = tomllib.load(file)
    return _derive(name, built_in(settings["base"]) if "base" in settings else None, settings)


def find(choice: str, program: Source) -> Dialect:
    """The dialect that `--dialect` names: a built-in one or a file."""
    if dialect := _named(choice):
        return dialect
    if choice.lower().endswith(".toml") or os.path.isfile(choice):
        return parse(read_source(choice))
    fix = f"The dialects are {', '.join(_all_names())}, or a .toml file.{suggestion(choice)}"
    raise LoadError.about(program, f"PM/0 has no dialect {quoted(choice)}", fix)


def describe(name: str) -> str:
    """Nothing, for an instructor's own."""
    dialect = _named(name)
    return terms.in_words(dialect) if dialect else ""


def suggestion(choice: str) -> str:
    """A sentence to append to a complaint about an unknown name, or nothing."""
    known = [each for name in _all_names() for each in (name, *built_in(name).also)]
    if meant := terms.meant_by(choice, known):
        return f" Did you mean {quoted(meant)}?"
    return did_you_mean(choice, _all_names())


def parse(source: Source) -> Dialect:
    settings = parse_toml(source)
    report = Report(source)
    if not settings:
        report.abort("this dialect file sets nothing", fix='Start with a line like `base = "2024fa"`.')
    for key, value in settings.items():
        if key not in _RULES:
            fix = report.suggest(key, _RULES, f"The keys are {', '.join(_RULES)}.")
            report.error(f"unknown key {quoted(key)}", line_of_key(source, key), 1, len(key), fix)
        elif not _RULES[key][0](value):
            report.error(f"`{key}` must be {_RULES[key][1]}", line_of_key(source, key), 1, len(key))
    report.conclude()
    if not (base := _named(settings.get("base", DEFAULT))):
        message = f"there is no dialect {quoted(settings['base'])} to start from"
        report.abort(message, line_of_key(source, "base"), fix=f"The dialects are {', '.join(_all_names())}.")
    dialect = _derive(os.path.basename(source.name).removesuffix(".toml"), base, settings)
    for key, message in _contradictions(dialect):
        report.error(message, line_of_key(source, key))
    report.conclude()
    return dialect


def _named(name: str) -> Dialect | None:
    name = name.lower()
    if name in _all_names():
        return built_in(name)
    return next((dialect for dialect in map(built_in, _all_names()) if name in dialect.also), None)


def _derive(name: str, base: Dialect | None, settings: dict[str, Any]) -> Dialect:
    inherited = base._asdict() if base else {}
    own = {key: tuple(value) if isinstance(value, list) else value for key, value in settings.items()}
    own.pop("base", None)
    return Dialect(**{**inherited, "name": name, "also": (), **own})


def _contradictions(dialect: Dialect) -> list[tuple[str, str]]:
    found = []
    outside = f"is outside memory, which has {dialect.cells} cells"
    if isinstance(dialect.bp, int) and dialect.bp >= dialect.cells:
        found.append(("bp", f"`bp` = {dialect.bp} {outside}"))
    elif dialect.code_in_memory and dialect.first_pc >= dialect.cells:
        found.append(("first_pc", f"`first_pc` = {dialect.first_pc} {outside}"))
    elif dialect.bp == "after-code" and not dialect.code_in_memory:
        found.append(("bp", '`bp` = "after-code" needs the code in memory: a `pc_step` of 3 or -3'))
    elif len(dialect.stack_cells(1)) < dialect.record:
        found.append(("bp", f"a stack that grows {dialect.stack} from `bp` = {dialect.bp} has no room"))
    for first, second in (("write", "read"), ("write", "halt"), ("read", "halt")):
        if all(a == b for a, b in zip(getattr(dialect, first), getattr(dialect, second), strict=False)):
            found.append((second, f"`{first}` and `{second}` cannot be told apart"))
    if dialect.registers and dialect.code_in_memory:
        found.append(("pc_step", "the register machine keeps its code apart, so `pc_step` must be 1"))
    operations = range(dialect.first_operation, dialect.first_operation + len(dialect.operations))
    for io in IO:
        if dialect.registers and getattr(dialect, io)[0] in operations:
            found.append(("first_operation", f"`{io}` has the opcode of an operation"))
    if dialect.true == dialect.jump_on:
        found.append(("jump_on", "`jump_on` must differ from `true`: JPC jumps when a comparison is false"))
    return found
