"""The kinds of file that can be loaded, and telling which kind a file is."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from vmtui.machines.dism import syntax as dism
from vmtui.machines.language import Options
from vmtui.machines.pl0 import tokens as pl0
from vmtui.machines.pm0 import syntax as pm0
from vmtui.machines.reading import read_source
from vmtui.machines.sml import recognition as sml
from vmtui.protocol import Diagnostic, LoadError, Program, Source

_RECOGNISABLE = 0.3
_CLOSE = 0.8


class Language(NamedTuple):
    name: str
    """Also its package and its file extension."""
    machine: str
    title: str
    resemblance: Callable[[Source], float]
    """From 0 to 1, by a glance at the first lines."""

    def load(self, source: Source, options: Options) -> Program:
        # Imported on demand, so that a run pays for starting only one machine.
        program: Program = import_module(f"vmtui.machines.{self.name}.program").load(source, options)
        return program


LANGUAGES = (
    Language("dism", "dism", "DISM", dism.resemblance),
    Language("sml", "sml", "SML", sml.resemblance),
    Language("pm0", "pm0", "PM/0", pm0.resemblance),
    Language("pl0", "pm0", "PL/0", pl0.resemblance),
)


def load_file(path: str, options: Options) -> Program:
    return load(read_source(path), options)


def looks_like_program(path: str) -> bool:
    try:
        source = read_source(path)
    except LoadError:
        return False
    return any(
        language.resemblance(source) >= _CLOSE or _is_named_for(source, language) for language in LANGUAGES
    )


def load(source: Source, options: Options) -> Program:
    """Content decides. The extension breaks ties, and decides for a file that loads as nothing."""
    if not source.code.strip():
        raise LoadError.about(source, "this file is empty")
    allowed = [each for each in LANGUAGES if options.machine in (None, each.name, each.machine)]
    scores = {language: language.resemblance(source) for language in allowed}
    least = max(_RECOGNISABLE, _CLOSE * max(scores.values()))
    named = [language for language in allowed if _is_named_for(source, language)]
    likely = sorted(
        (each for each in allowed if scores[each] >= least),
        key=lambda each: (each not in named, -scores[each]),
    )
    fallback = named or likely or (allowed if options.machine else [])
    if not fallback:
        message = "this does not look like DISM, SML, PM/0 or PL/0"
        raise LoadError.about(
            source, message, "To see what is wrong with it, name its machine: --machine dism|sml|pm0."
        )

    loaded: dict[Language, Program] = {}
    failures: dict[Language, LoadError] = {}
    for language in likely:
        try:
            loaded[language] = language.load(source, options)
        except LoadError as error:
            failures[language] = error
    if not loaded:
        if fallback[0] in failures:
            raise failures[fallback[0]]
        loaded[fallback[0]] = fallback[0].load(source, options)
    taken, *rivals = loaded
    program = loaded[taken]
    program.warnings = (*_doubts(taken, rivals, named, options), *program.warnings)
    return program


def _is_named_for(source: Source, language: Language) -> bool:
    return os.path.splitext(source.name)[1].lower() == f".{language.name}"


def _doubts(
    taken: Language, rivals: list[Language], named: list[Language], options: Options
) -> list[Diagnostic]:
    doubts = []
    if taken not in named and not options.machine:
        for other in dict.fromkeys(rivals + named):
            if other.machine != taken.machine:
                cause = "it also loads as" if other in rivals else "its extension suggests"
                message = f"this file is read as {taken.title}, but {cause} {other.title}"
                doubts.append(
                    Diagnostic("warning", message, fix=f"--machine {other.machine} decides otherwise.")
                )
    if options.origin is not None and taken.machine != "sml":
        doubts.append(Diagnostic("note", f"--origin is ignored: {taken.title} code has a fixed place"))
    return doubts
