"""Loading an SML program: its language, and then its dialect, origin and screen."""

from functools import partial

from vmtui.machines.language import Options
from vmtui.machines.sml import machine_code, recognition, syntax
from vmtui.machines.sml.dialects import DIALECTS, HANDOUT, Dialect
from vmtui.machines.sml.flow import Flow
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.loaded import SmlProgram
from vmtui.machines.sml.opcodes import CELLS, in_hex_and_decimal
from vmtui.protocol import NO_SCREEN, Alternative, Diagnostic, LoadError, Reading, Report, Source
from vmtui.protocol.text import quoted

_CHOICES = f"Its dialects are {', '.join(DIALECTS)}."


def load(source: Source, options: Options) -> SmlProgram:
    report = Report(source)
    asked, course = options.reading, options.course.get("sml", Reading())
    asked = asked._replace(dialect=asked.dialect.lower() if asked.dialect else None)
    if asked.dialect and asked.dialect not in DIALECTS:
        report.warn(f"SML has no dialect {quoted(asked.dialect)}, so --dialect is ignored", fix=_CHOICES)
        asked = asked._replace(dialect=None)
    _check(asked.over(course), source)
    if recognition.is_machine_code(source):
        return _load_machine_code(report, asked, course, options.preferred_dialects)
    return _load_assembly(report, asked, course)


def _check(told: Reading, source: Source) -> None:
    if told.dialect and told.dialect not in DIALECTS:
        raise LoadError.about(source, f"SML has no dialect {quoted(told.dialect)}", _CHOICES)
    screen = None if told.screen == NO_SCREEN else told.screen
    for option, address in (("--origin", told.origin), ("--screen", screen)):
        if address is not None and not 0 <= address < CELLS:
            raise LoadError.about(source, f"{option} {address} is outside SML's memory, 0 to 0xFF (255)")


def _load_assembly(report: Report, asked: Reading, course: Reading) -> SmlProgram:
    """Assembly settles its own addresses, so the course's origin is not for it."""
    written_in = recognition.assembly_dialect(report.source)
    dialect = DIALECTS[asked.dialect or (written_in and written_in.name) or course.dialect or HANDOUT.name]
    try:
        image = _assemble(report, asked.origin, dialect)
        return SmlProgram(Flow(image, dialect), asked.over(course).screen, _conclude(image))
    except LoadError:
        if written_in is None or written_in is dialect:
            raise
    message = f"this is {written_in.language}, which is not for --dialect {asked.dialect}"
    fix = "An assembly file tells its own dialect: leave the option out."
    raise LoadError.about(report.source, message, fix)


def _assemble(report: Report, origin: int | None, dialect: Dialect) -> Image:
    if dialect is HANDOUT:
        return syntax.assemble(report.source, report, origin)
    from vmtui.machines.sml import assembler  # The handout's programs start sooner without it.

    return assembler.assemble(report.source, report, origin, dialect)


def _load_machine_code(
    report: Report, asked: Reading, course: Reading, preferred_dialects: tuple[str, ...]
) -> SmlProgram:
    from vmtui.machines.sml.guessing import guess  # Assembly never needs it.

    image = machine_code.read(report.source, report, asked.origin)
    warnings = _conclude(image)
    told = asked.over(Reading(dialect=machine_code.stated_dialect(report.source))).over(course)
    if image.movable and told.origin is not None:
        image = image.moved_to(told.origin)
    flow, guessed, alternatives = guess(
        image, told, preferred_dialects, lambda flow: SmlProgram(flow, told.screen).start([])
    )
    taken = Reading(flow.dialect.name, flow.image.start, told.screen)

    def read_as(reading: Reading) -> SmlProgram:
        dialect, origin, screen = reading.over(taken)
        placed = image if origin is None or origin == image.start else image.moved_to(origin)
        return SmlProgram(Flow(placed, DIALECTS[dialect or HANDOUT.name]), screen, warnings)

    program = SmlProgram(flow, told.screen, (*_notes(flow, image, told), *warnings))
    program.guessed = guessed
    program.alternatives = [Alternative(reading, partial(read_as, reading)) for reading in alternatives]
    return program


def _conclude(image: Image) -> tuple[Diagnostic, ...]:
    warnings = image.report.conclude()
    if not image.code:
        raise LoadError.about(image.report.source, "this file has no instructions")
    return warnings


def _notes(taken: Flow, as_written: Image, told: Reading) -> list[Diagnostic]:
    """Whatever was taken that is not the default."""
    notes = []
    if taken.dialect is not HANDOUT and not told.dialect:
        message = f"this is read in dialect {taken.dialect.name}, which was chosen last"
        notes.append(Diagnostic("note", message, fix="--dialect decides otherwise."))
    if (origin := taken.image.start) != as_written.start:
        message = f"this is loaded at {in_hex_and_decimal(origin)}, where its jumps land on its instructions"
        fix = f"Give --origin 0x{origin:02X} to confirm it, or another address."
        notes.append(Diagnostic("note", message, fix=fix))
    return notes
