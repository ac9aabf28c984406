"""The kinds of file that can be loaded, and telling which kind a file is."""

import os
import re
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from vmtui.machines import reading
from vmtui.machines.dism import syntax as dism
from vmtui.machines.language import Options, sample
from vmtui.machines.pl0 import tokens as pl0
from vmtui.machines.pm0 import syntax as pm0
from vmtui.machines.sml import recognition as sml
from vmtui.protocol import Diagnostic, LoadError, Program, Source
from vmtui.protocol.text import plural

RECOGNISABLE = 0.3
_CLOSE = 0.8
_MAY_BE_TOKENS = re.compile(r"\s*[1-3][0-9](?:[\s,|]+[1-9][0-9]?\b|\s*$)")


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


_SML = Language("sml", "sml", "SML", sml.resemblance)
LANGUAGES = (
    Language("dism", "dism", "DISM", dism.resemblance),
    _SML,
    Language("pm0", "pm0", "PM/0", pm0.resemblance),
    Language("pl0", "pm0", "PL/0", pl0.resemblance),
)


def languages_for(machine: str | None) -> list[Language]:
    """Those that `--machine` allows."""
    return [each for each in LANGUAGES if machine in (None, each.name, each.machine)]


def load_file(path: str, options: Options) -> Program:
    return load(read_program(path, options), options)


def read_program(path: str, options: Options) -> Source:
    """Like `read_source`, but an SML memory image is allowed, and comes as lines of hex."""
    name, data = reading.name_of(path), reading.read_bytes(path)
    named_so = name.lower().endswith(reading.IMAGE_EXTENSION)
    is_for_sml = options.machine == "sml" or (named_so and not options.machine)
    if is_for_sml and len(data) <= reading.LARGEST_IMAGE:
        from vmtui.machines import memory_image

        if memory_image.is_image(data, named_so, _is_recognisable):
            reading.refuse_known_binary(name, data)
            return memory_image.as_hex(name, data)
    return reading.decode(name, data)


def _is_recognisable(text: str) -> bool:
    source = Source.from_text("", text)
    return any(language.resemblance(source) >= RECOGNISABLE for language in LANGUAGES)


def looks_like_program(path: str) -> bool:
    try:
        source = read_program(path, Options())
    except LoadError:
        return False
    return any(
        language.resemblance(source) >= _CLOSE or _is_named_for(source, language) for language in LANGUAGES
    )


def load(source: Source, options: Options) -> Program:
    """Content decides. The extension breaks ties, and decides for a file that loads as nothing."""
    if not source.code.strip():
        raise LoadError.about(source, "this file is empty")
    allowed = languages_for(options.machine)
    scores = {language: language.resemblance(source) for language in allowed}
    if _SML in scores and len(scores) > 1 and pm0.is_zero_padded(source):
        scores[_SML] = 0
    least = max(RECOGNISABLE, _CLOSE * max(scores.values()))
    named = [language for language in allowed if _is_named_for(source, language)]
    likely = sorted(
        (each for each in allowed if scores[each] >= least),
        key=lambda each: (each not in named, -scores[each]),
    )
    fallback = named or likely or (allowed if options.machine else [])
    try:
        loaded = _load_each(source, options, likely, fallback)
    except LoadError as error:
        if error.source.name == source.name:  # The fault may be a dialect file's.
            _refuse_foreign(source, likely)
        raise
    taken, *rivals = loaded
    program = loaded[taken]
    remarks = _remarks_on_choice(taken, rivals, named, options)
    if program.numeric:
        remarks += _check_is_code(program, recognised=taken in likely)
    program.warnings = (*remarks, *program.warnings)
    return program


def _load_each(
    source: Source, options: Options, likely: list[Language], fallback: list[Language]
) -> dict[Language, Program]:
    """The likely languages that load it, or else the first fallback."""
    if not fallback:
        fix = "If it is meant to be, name its machine to see what is wrong with it: --machine dism|sml|pm0."
        raise LoadError.about(source, "this does not look like DISM, SML, PM/0 or PL/0", fix)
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
    return loaded


def _refuse_foreign(source: Source, likely: list[Language]) -> None:
    from vmtui.machines import foreign

    if error := foreign.name_text(source, [language.name for language in likely]):
        raise LoadError(source, [error]) from None


def _check_is_code(program: Program, recognised: bool) -> list[Diagnostic]:
    """Almost any numbers load as machine code, so having loaded proves little."""
    source = program.source
    lines = {instruction.line for instruction in program.instructions if instruction.line}
    first = min(lines, default=1)
    if not recognised or _MAY_BE_TOKENS.match(source.line(first)):
        from vmtui.machines import foreign

        if error := foreign.name_lookalike(source, first):
            raise LoadError(source, [error])
    if recognised or 2 * len(lines) >= len(sample(source)):
        return []
    message = (
        f"little of this file looks like {program.title}: its code comes from {plural(len(lines), 'line')}"
    )
    return [Diagnostic("warning", message, first, fix="Check that this is the file you meant.")]


def _is_named_for(source: Source, language: Language) -> bool:
    return os.path.splitext(source.name)[1].lower() == f".{language.name}"


def _remarks_on_choice(
    taken: Language, rivals: list[Language], named: list[Language], options: Options
) -> list[Diagnostic]:
    remarks = []
    if taken not in named and not options.machine:
        for other in dict.fromkeys(rivals + named):
            if other.machine != taken.machine:
                cause = "it also loads as" if other in rivals else "its extension suggests"
                message = f"this file is read as {taken.title}, but {cause} {other.title}"
                remarks.append(
                    Diagnostic("warning", message, fix=f"--machine {other.machine} decides otherwise.")
                )
    if options.origin is not None and taken.machine != "sml":
        remarks.append(Diagnostic("note", f"--origin is ignored: {taken.title} code has a fixed place"))
    if options.screen is not None and taken.machine != "sml":
        remarks.append(Diagnostic("note", f"--screen is ignored: {taken.title} has no screen cell"))
    return remarks
