"""Loading the program that the arguments name."""

from argparse import Namespace

from vmtui.cli.process import complain
from vmtui.machines.language import Options
from vmtui.machines.registry import load_file
from vmtui.protocol import Program


def options_of(arguments: Namespace) -> Options:
    return Options(arguments.machine, arguments.dialect, arguments.origin, arguments.screen)


def load_and_warn(arguments: Namespace) -> Program:
    program = load_file(arguments.file, options_of(arguments))
    for warning in program.warnings:
        complain(warning.render(program.source))
    return program
