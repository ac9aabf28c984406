"""Loading the program that the arguments name."""

from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from vmtui.cli.process import complain
from vmtui.machines.course import course_of
from vmtui.machines.language import Options
from vmtui.machines.registry import load_file
from vmtui.protocol import Program

if TYPE_CHECKING:
    from vmtui.debugger.doubt import Doubt


def options_of(arguments: Namespace) -> Options:
    """With the `vmtui.toml` of the one program, if there is one. `check` has many, and reads none."""
    file = getattr(arguments, "file", None)
    course = course_of(file) if file else {}
    return Options(arguments.machine, arguments.dialect, arguments.origin, arguments.screen, course=course)


def load_and_warn(arguments: Namespace) -> Program:
    program = load_file(arguments.file, options_of(arguments))
    for warning in program.warnings:
        complain(warning.render(program.source))
    return program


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
