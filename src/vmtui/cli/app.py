"""`vmtui [FILE]`: the full-screen debugger."""

import gc
import os
import sys
from argparse import Namespace
from functools import partial
from pathlib import Path

from vmtui.cli.examples import editable, example_named, examples
from vmtui.cli.loading import options_of
from vmtui.cli.process import Exit, complain
from vmtui.cli.streams import is_terminal
from vmtui.debugger.workspace.workspace import Choices
from vmtui.machines import course_editing
from vmtui.machines.course import course_of, ignored_kinds
from vmtui.machines.language import Options
from vmtui.machines.reading import STANDARD_INPUT
from vmtui.machines.registry import LANGUAGES, load_file, looks_like_program, read_program
from vmtui.protocol import Program, Reading
from vmtui.protocol.text import visible
from vmtui.tui.launch import CourseFile, Launch

COURSE_FILE = CourseFile(course_editing.home, course_editing.keep, ignored_kinds)

_MOST_FILES_OFFERED = 500
_LARGEST_FILE_OFFERED = 4 << 20


def main(arguments: Namespace) -> int:
    file, greeting = arguments.file, ""
    if not all(map(is_terminal, (sys.stdin, sys.stdout, sys.stderr))) or file == STANDARD_INPUT:
        name = visible(file or "FILE")
        complain(
            f"vmtui: the app needs a terminal and a file. Try `vmtui run {name}` or `vmtui debug {name}`."
        )
        return Exit.USAGE
    if file and not os.path.lexists(file) and (example := example_named(file)):
        greeting = f"There is no {file} here, so this is the bundled example of that name."
        file = str(example)
    options = options_of(arguments)
    if file and not Path(file).is_fifo():  # A pipe can be read only once.
        read_program(file, options)  # A faulty program opens, to be mended; an unreadable file does not.

    gc.disable()  # Starting makes many objects and little garbage; collecting would take a third of the time.
    sys.setswitchinterval(0.001)  # Keys and paint each pass through a thread, which a run would keep waiting.
    os.environ.setdefault("TEXTUAL_FPS", "200")  # A key's answer waits for the next frame.
    from vmtui.tui.app import DebuggerApp

    commands = [*(f"break {location}" for location in arguments.breaks), *arguments.commands]
    launch = Launch(
        loader=partial(load_with, options),
        file=file,
        dialect=arguments.dialect,
        inputs=arguments.input or (),
        commands=commands,
        greeting=greeting,
        offered_files=offered_files,
        editable=partial(editable, arguments.file),
        course_file=COURSE_FILE,
        when_ready=_resume_collecting,
    )
    app = DebuggerApp(launch)
    app.run()
    return app.return_code or Exit.OK


def _resume_collecting() -> None:
    gc.freeze()
    gc.enable()


def load_with(options: Options, path: str, choices: Choices) -> Program:
    """`vmtui.toml` is read each time, since the app can write it."""
    course = course_of(path)
    dialect, origin, screen = choices.insisted.over(options.reading._replace(dialect=None))
    weaker = {
        each.machine: choices.remembered.over(course.get(each.machine, Reading())) for each in LANGUAGES
    }
    return load_file(
        path, Options(options.machine, dialect, origin, screen, choices.preferred_dialects, weaker)
    )


def offered_files() -> dict[str, list[str]]:
    try:
        here = sorted(Path().iterdir())[:_MOST_FILES_OFFERED]
    except OSError:
        here = []
    small = [
        str(path) for path in here if os.path.isfile(path) and path.stat().st_size <= _LARGEST_FILE_OFFERED
    ]
    return {"In this folder": list(filter(looks_like_program, small)), "Examples": list(map(str, examples()))}
