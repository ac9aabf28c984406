"""How `check` reads a submission: as the options and the cases file say, and never as a `vmtui.toml` does."""

import os
from argparse import Namespace
from contextlib import suppress
from typing import NamedTuple

from vmtui.grading.cases import Assignment
from vmtui.machines import course, registry
from vmtui.machines.language import Options
from vmtui.machines.reading import STANDARD_INPUT
from vmtui.protocol import NO_SCREEN, Diagnostic, LoadError, Program, Reading, Source
from vmtui.protocol.text import did_you_mean, quoted
from vmtui.protocol.toml import line_of_key

_NOT_CODE = "this is PL/0 source, but the cases are for PM/0 code"


class CheckReader(NamedTuple):
    options: Options
    cases_name_machine: bool

    def load(self, path: str, was_found: bool) -> Program:
        source = registry.read_program(path, self.options)
        try:
            # With no name, a file has no extension to break a tie with.
            program = registry.load(source._replace(name="") if was_found else source, self.options)
        except LoadError as error:
            raise error if error.source.name else LoadError(source, error.diagnostics) from None
        # The option alone has always let a named file be PL/0.
        wants_code = self.options.machine == "pm0" and (was_found or self.cases_name_machine)
        if wants_code and not program.numeric:
            raise LoadError.about(source, _NOT_CODE)
        return program

    def resembles_program(self, path: str) -> bool:
        source = registry.read_program(path, self.options)
        machine = self.options.machine
        scores = {each.name: each.resemblance(source) for each in registry.languages_for(machine)}
        if machine == "pm0" and scores.pop("pl0") > max(scores["pm0"], registry.RECOGNISABLE):
            raise LoadError.about(source, _NOT_CODE)
        is_named_so = os.path.splitext(path)[1][1:].lower() in scores
        return is_named_so or max(scores.values()) >= registry.RECOGNISABLE

    def pinned(self, path: str, program: Program) -> Reading:
        reading = self.options.reading.over(program.guessed)
        if program.machine_name == "pm0":  # For PL/0, the app would take the dialect that was chosen last.
            reading = reading.over(Reading(program.dialect))
        if path != STANDARD_INPUT and course.find_file(path):
            reading = reading.over(Reading(program.dialect))
            if program.machine_name == "sml":
                origin = program.start([]).pc if program.numeric else None
                reading = reading.over(Reading("handout", origin, NO_SCREEN))
        return reading


def reader_for(arguments: Namespace, assignment: Assignment, cases: Source) -> CheckReader:
    """An option outranks the cases file. Raises `LoadError`."""
    machine = arguments.machine or assignment.machine
    told = assignment.reading
    if told.dialect and not arguments.dialect:
        told = told._replace(dialect=_checked_dialect(told.dialect, machine, cases))
    dialect, origin, screen = Reading(arguments.dialect, arguments.origin, arguments.screen).over(told)
    return CheckReader(Options(machine, dialect, origin, screen), machine == assignment.machine)


def _checked_dialect(dialect: str, machine: str | None, cases: Source) -> str:
    """A misspelt one would fail the whole class. A dialect file lies beside the cases file."""
    from vmtui.machines.dism import opcodes as dism
    from vmtui.machines.pm0 import dialect_files as pm0
    from vmtui.machines.sml import dialects as sml

    names = [*(dism.DIALECTS if machine in (None, "dism") else ())]
    names += sml.DIALECTS if machine in (None, "sml") else ()
    if dialect.lower() in names:
        return dialect.lower()
    if machine in (None, "pm0", "pl0"):
        path = os.path.join(os.path.dirname(cases.name), dialect)
        if os.path.isfile(path) or dialect.lower().endswith(".toml"):
            pm0.find(path, cases)
            return path
        with suppress(LoadError):
            pm0.find(dialect, cases)
            return dialect
        names += pm0.names()
    meant = pm0.suggestion(dialect) if machine in (None, "pm0", "pl0") else ""
    fix = f"The dialects are {', '.join(names)}.{meant or did_you_mean(dialect, names)}"
    line = line_of_key(cases, "dialect")
    raise LoadError(cases, [Diagnostic("error", f"there is no dialect {quoted(dialect)}", line, fix=fix)])
