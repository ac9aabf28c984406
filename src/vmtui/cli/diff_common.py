"""What the two kinds of `vmtui diff` share."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from vmtui.cli.process import complain
from vmtui.machines.course import find_file
from vmtui.machines.language import Options
from vmtui.machines.pm0.guessing import in_order_of_ties
from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.registry import load
from vmtui.protocol import Diagnostic, LoadError, Reading, Report, Source
from vmtui.protocol.text import plural, visible

_MOST_TERMS = 3
_NAME_YOURS = "Name your term with --dialect, or in a vmtui.toml."


def in_each_dialect(program: Pm0Program, options: Options) -> list[Pm0Program]:
    """The likeliest first. Only that one, if an option or the course has settled it."""
    return [program] if _is_settled(options, program) else [program, *in_other_dialects(program, options)]


def in_other_dialects(program: Pm0Program, options: Options) -> Iterator[Pm0Program]:
    likely = [alternative.reading.dialect for alternative in program.alternatives]
    for name in dict.fromkeys([*likely, *in_order_of_ties(bool(program.code.dialect.registers))]):
        with suppress(LoadError):
            other = load(program.source, options._replace(dialect=name))
            if isinstance(other, Pm0Program) and name != program.dialect:
                yield other


def note_guess(remarks: Report, taken: Pm0Program, as_good: Sequence[Pm0Program], what: str) -> None:
    message = f"the machine changes from term to term; that of {_term(taken)} fits {what} best"
    others = f"It fits {_terms(as_good)} as well. " if as_good else ""
    remarks.note(message, f"{others}{_NAME_YOURS}")


def warn_of_poor_guess(remarks: Report, taken: Pm0Program) -> None:
    message = f"no term's machine fits your code well, so that of {_term(taken)} is a poor guess"
    remarks.warn(message, fix=f"The difference below may come only from that. {_NAME_YOURS}")


def note_choice(
    remarks: Report, taken: Pm0Program, options: Options, file: str, fitting: Sequence[Pm0Program], what: str
) -> None:
    """Where the dialect came from, and any others in which there is no difference."""
    if options.dialect and not fitting:
        return
    chooser = "--dialect" if options.dialect else find_file(file)
    fix = f"But {what} fits {_terms(fitting)}. If your term is there, give its --dialect." if fitting else ""
    remarks.note(f"this is compared with the machine of {_term(taken)}, because {chooser} says so", fix)


def _term(program: Pm0Program) -> str:
    words = program.describe_dialect(program.dialect or "")
    return f"{words} (dialect {program.dialect})" if words else f"dialect {program.dialect}"


def _terms(programs: Sequence[Pm0Program]) -> str:
    distinct = list(dict.fromkeys(map(_term, programs)))
    more = [plural(len(distinct) - _MOST_TERMS, "other")] if len(distinct) > _MOST_TERMS else []
    return "; ".join([*distinct[:_MOST_TERMS], *more])


def print_way_there(step: int, command: str) -> None:
    """`goto` counts the steps that are done, so it stops one short of the step to watch."""
    print(
        f"To watch step {step:,}, stop just before it, with {plural(step - 1, 'step')} done:"
        if step
        else "To see the start:"
    )
    print(f"  {command}")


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
