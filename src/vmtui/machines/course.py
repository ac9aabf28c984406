"""`vmtui.toml`: how a course's files are read, where they do not say so themselves."""

import os
from collections.abc import Iterator
from typing import Any, NamedTuple

from vmtui.machines.reading import read_source
from vmtui.protocol import NO_SCREEN, LoadError, Reading, Report, Source
from vmtui.protocol.findings import KINDS, unknown_kind
from vmtui.protocol.text import quoted

NAME = "vmtui.toml"
_KEYS = {
    "pm0": ("dialect",),
    "sml": ("dialect", "origin", "screen"),
    "dism": ("dialect",),
    "diagnose": ("ignore",),
}
_SML_ADDRESSES = range(256)


class _Settings(NamedTuple):
    readings: dict[str, Reading]
    ignored: tuple[str, ...]


def find_file(program: str) -> str | None:
    """In the program's folder, or else the nearest one above it."""
    return next(filter(os.path.isfile, (os.path.join(folder, NAME) for folder in _folders(program))), None)


def own_folder(program: str) -> str:
    """For a program inside a zip, that of the zip."""
    return next(filter(os.path.isdir, _folders(program)), os.curdir)


def _folders(program: str) -> Iterator[str]:
    path = os.path.abspath(program)
    while (folder := os.path.dirname(path)) != path:
        yield folder
        path = folder


def course_of(program: str) -> dict[str, Reading]:
    """By machine. Raises `LoadError`."""
    path = find_file(program)
    return parse(read_source(path)) if path else {}


def ignored_kinds(program: str) -> tuple[str, ...]:
    """The kinds of finding that `diagnose` is not to tell of. Raises `LoadError`."""
    path = find_file(program)
    return _settings(read_source(path)).ignored if path else ()


def parse(source: Source) -> dict[str, Reading]:
    return _settings(source).readings


def _settings(source: Source) -> _Settings:
    from vmtui.protocol.toml import line_of_key, parse_toml  # Most runs have no such file.

    report = Report(source)

    def complain(key: str, message: str, fix: str = "", after_line: int = 0) -> None:
        line = line_of_key(source, key, after_line)
        report.error(message, line, source.line(line).find(key) + 1 or 1, len(key), fix)

    course = {}
    ignored: tuple[str, ...] = ()
    for machine, table in parse_toml(source).items():
        if machine not in _KEYS or not isinstance(table, dict):
            fix = "Settings go under a line [pm0], which is for PL/0 too, [sml], [dism] or [diagnose]."
            complain(machine, f"unknown key {quoted(machine)}", fix)
            continue
        heading = (line_of_key(source, machine) or 1) - 1
        settings = {}
        for key, value in table.items():
            if key not in _KEYS[machine]:
                fix = report.suggest(key, _KEYS[machine], f"The keys here are {', '.join(_KEYS[machine])}.")
                complain(key, f"unknown key {quoted(key)} in [{machine}]", fix, heading)
                continue
            try:
                settings[key] = _checked(machine, key, value, source)
            except ValueError as problem:
                complain(key, f"`{key}` must be {problem}", after_line=heading)
        if machine != "diagnose":
            course[machine] = Reading(**settings)
            continue
        ignored = settings.get("ignore", ())
        for kind in ignored:
            if kind not in KINDS:
                complain("ignore", *unknown_kind(kind), heading)
    report.conclude()
    return _Settings(course, ignored)


def _checked(machine: str, key: str, value: object, source: Source) -> Any:
    """Raises `ValueError`, with what the value should be."""
    if key == "ignore":
        if not isinstance(value, list) or not all(isinstance(kind, str) for kind in value):
            raise ValueError('a list of kinds of finding, such as ["stack-height"]')
        return tuple(value)
    if key == "screen" and value == "none":
        return NO_SCREEN
    if key != "dialect":
        if type(value) is not int or value not in _SML_ADDRESSES:
            raise ValueError(
                "an address from 0 to 0xFF, with no quotes" + (', or "none"' if key == "screen" else "")
            )
        return value
    if machine == "pm0":
        return _pm0_dialect(value, source)
    if machine == "sml":
        from vmtui.machines.sml import dialects

        names = tuple(dialects.DIALECTS)
    else:
        from vmtui.machines.dism import opcodes

        names = opcodes.DIALECTS
    if not isinstance(value, str) or value.lower() not in names:
        raise ValueError(" or ".join(f'"{name}"' for name in names))
    return value.lower()


def _pm0_dialect(value: object, source: Source) -> str:
    from vmtui.machines.pm0 import dialect_files

    wanted = f"the path of a dialect file, or one of {', '.join(dialect_files.names())}, in quotes"
    if not isinstance(value, str):
        raise ValueError(wanted)
    if os.path.isfile(path := os.path.join(os.path.dirname(source.name), value)):
        return path
    if value.lower().endswith(".toml"):
        raise ValueError(f"a file that exists, and there is no {quoted(value)} beside {NAME}")
    try:
        dialect_files.find(value, source)
    except LoadError:
        meant = dialect_files.suggestion(value)
        raise ValueError(f"{wanted}.{meant}" if meant else wanted) from None
    return value
