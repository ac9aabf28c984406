"""Loading the program that the arguments name."""

import os
from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from vmtui.cli.process import complain
from vmtui.machines.course import course_of
from vmtui.machines.language import Options
from vmtui.machines.registry import load_file
from vmtui.protocol import LoadError, Program

if TYPE_CHECKING:
    from vmtui.debugger.doubt import Doubt


def options_of(arguments: Namespace) -> Options:
    """With the `vmtui.toml` of the one program, if there is one. `check` has many, and reads none."""
    file = getattr(arguments, "file", None)
    course = course_of(file) if file else {}
    return Options(arguments.machine, arguments.dialect, arguments.origin, arguments.screen, course=course)


def load_and_warn(arguments: Namespace) -> Program:
    try:
        program = load_file(arguments.file, options_of(arguments))
    except LoadError as error:
        raise _pointing_to_example(error, arguments.file) from None
    for warning in program.warnings:
        complain(warning.render(program.source))
    return program


def _pointing_to_example(error: LoadError, file: str) -> LoadError:
    """Only the app opens an example in place of a missing file: a script must not run the wrong program."""
    from vmtui.cli.examples import example_named

    if os.path.lexists(file) or error.source.name != file or not (example := example_named(file)):
        return error
    fix = f"An example has that name. To use it, give its path: {example}"
    return LoadError(error.source, [each._replace(fix=fix) for each in error.diagnostics])


def doubts_about(program: Program, inputs: Sequence[int] = ()) -> list["Doubt"]:
    if not program.alternatives:
        return []
    from vmtui.debugger.doubt import find_doubts  # Most runs have no need of it.

    return find_doubts(program, inputs)


def rival_options(doubts: Sequence["Doubt"]) -> list[str]:
    """For JSON."""
    return [str(rival.reading) for doubt in doubts for rival in doubt.rivals]


def warn_of(doubts: Sequence["Doubt"]) -> None:
    for doubt in doubts:
        complain(doubt.warning().render(doubt.program.source))
