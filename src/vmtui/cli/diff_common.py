"""What the two kinds of `vmtui diff` share."""

from collections.abc import Sequence
from contextlib import suppress

from vmtui.cli.process import complain
from vmtui.machines.language import Options
from vmtui.machines.pm0.guessing import in_order_of_ties
from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.registry import load
from vmtui.protocol import Diagnostic, LoadError, Reading, Source
from vmtui.protocol.text import visible


def in_each_dialect(program: Pm0Program, options: Options) -> list[Pm0Program]:
    """The likeliest first. Only that one, if an option or the course has settled it."""
    programs = [program]
    if _is_settled(options, program):
        return programs
    likely = [alternative.reading.dialect for alternative in program.alternatives]
    for name in dict.fromkeys([*likely, *in_order_of_ties(bool(program.code.dialect.registers))]):
        with suppress(LoadError):
            other = load(program.source, options._replace(dialect=name))
            if isinstance(other, Pm0Program) and name != program.dialect:
                programs.append(other)
    return programs


def settled(options: Options, program: Pm0Program) -> Options:
    """Options with which the program loads in this dialect again."""
    is_built_in = program.dialect in in_order_of_ties(bool(program.code.dialect.registers))
    return options._replace(dialect=program.dialect) if is_built_in and not options.dialect else options


def _is_settled(options: Options, program: Pm0Program) -> bool:
    has_course = bool(options.course.get("pm0", Reading()).dialect)
    return bool(options.dialect) or (has_course and not program.guessed.dialect)


def print_report(headline: str, notes: Sequence[tuple[str, str]]) -> None:
    print(visible(headline))
    for name, text in notes:
        print(visible(f"  {name + ':' * bool(name):<11}{text}"))


def tell(remarks: Sequence[Diagnostic], source: Source) -> None:
    for remark in remarks:
        complain(remark.render(source))
