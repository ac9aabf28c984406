"""Loading the program that `launch` names, and telling what is wrong or in doubt."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from vmtui.dap.editor import Editor, path_of
from vmtui.dap.requests import Fields
from vmtui.debugger.commands.arguments import natural
from vmtui.debugger.doubt import find_doubts
from vmtui.debugger.expressions.inputs import parse_numbers
from vmtui.protocol import NO_SCREEN, Diagnostic, LoadError, Program, Reading, Refusal, Source
from vmtui.protocol.text import plural

Loader = Callable[[str, str | None, Reading], Program]
"""Takes a path, the machine if one is named, and the options. Raises `LoadError` or `Refusal`."""

_OPTION = re.compile(r"--(machine|dialect|origin|screen) ")


class Launch(NamedTuple):
    path: str
    program: Program
    inputs: list[int]
    stops_on_entry: bool
    debugs: bool
    contents: bytes | None

    def is_at(self, path: str) -> bool:
        with suppress(OSError, ValueError):
            return path == self.path or os.path.samefile(path, self.path)
        return False

    @property
    def is_stale(self) -> bool:
        """The editor's lines are no longer those of the program that is running."""
        return _contents(self.path) != self.contents


def load(arguments: Fields, loader: Loader, editor: Editor) -> Launch:
    """Raises `Refusal`."""
    path = path_of(arguments.required("program", str))
    debugs = not arguments.optional("noDebug", bool)
    stops_on_entry = bool(arguments.optional("stopOnEntry", bool)) and debugs
    try:
        program = loader(path, arguments.text("machine").lower() or None, _reading(arguments))
    except LoadError as error:
        _tell(editor, error.source, error.diagnostics)
        raise Refusal(_summary(error)) from None
    inputs = _inputs(arguments, program)
    _tell(editor, program.source, program.warnings)
    _tell_doubts(editor, program, inputs)
    return Launch(path, program, inputs, stops_on_entry, debugs, _contents(path))


def _reading(arguments: Fields) -> Reading:
    screen = NO_SCREEN if arguments.given.get("screen") == "none" else _address(arguments, "screen")
    return Reading(arguments.text("dialect") or None, _address(arguments, "origin"), screen)


def _address(arguments: Fields, name: str) -> int | None:
    """JSON has no hex, so a string will do."""
    if (given := arguments.given.get(name)) is None:
        return None
    try:
        return natural(str(given))
    except Refusal:
        raise arguments.mistake(name, 'an address, such as 160 or "0xA0"') from None


def _inputs(arguments: Fields, program: Program) -> list[int]:
    given = arguments.given.get("input")
    words = given if isinstance(given, list) else [] if given is None else [given]
    try:
        text = " ".join(map(str, words)).strip()
        return [program.accept_input(number) for number in (parse_numbers(text) if text else [])]
    except Refusal as problem:
        raise Refusal(f"`input`: {problem}") from None


def _contents(path: str) -> bytes | None:
    with suppress(OSError):
        return Path(path).read_bytes() if os.path.isfile(path) else None
    return None


def _summary(error: LoadError) -> str:
    first, *others = error.errors
    more = f"The debug console has {plural(len(others), 'more error')}." if others else ""
    return "\n".join(filter(None, (first.headline(error.source), first.fix, _as_setting(first), more)))


def _tell(editor: Editor, source: Source, diagnostics: Sequence[Diagnostic]) -> None:
    for each in diagnostics:
        place = editor.place(os.path.abspath(source.name), each.line, each.column) if each.line else None
        text = each._replace(fix=f"{each.fix}\n{_as_setting(each)}").render(source)
        editor.output(f"{text}\n", "stderr" if each.severity == "error" else "console", place)


def _as_setting(diagnostic: Diagnostic) -> str:
    """Fixes speak of options, and an editor has no command line."""
    if not (option := _OPTION.search(diagnostic.fix)):
        return ""
    return f'In launch.json, `--{option[1]} X` is written "{option[1]}": "X".'


def _tell_doubts(editor: Editor, program: Program, inputs: Sequence[int]) -> None:
    for doubt in find_doubts(program, inputs):
        warning = doubt.warning()
        if indexes := doubt.telling_instructions():
            instruction = program.instructions[indexes[0]]
            warning = warning._replace(line=instruction.line, column=instruction.column)
        _tell(editor, program.source, [warning])
        # The program's output would soon push the warning out of sight.
        name = os.path.basename(program.source.name)
        editor.output(f"{name}: {warning.message}. The debug console has the choices.\n", "important")
