"""`vmtui diff` of a PL/0 program with the code that someone's compiler made of it."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from itertools import chain

from vmtui.cli.batch import scan_numbers
from vmtui.cli.diff_common import (
    in_each_dialect,
    in_other_dialects,
    note_choice,
    note_guess,
    print_report,
    print_way_there,
    settled,
    tell,
    warn_of_poor_guess,
)
from vmtui.cli.pasteable import debugger_command
from vmtui.cli.process import Exit, complain
from vmtui.cli.streams import is_terminal
from vmtui.machines.language import Options
from vmtui.machines.pl0.checking import wording
from vmtui.machines.pl0.checking.choosing import Fit, best_fit
from vmtui.machines.pl0.checking.difference import Difference
from vmtui.machines.pl0.checking.lockstep import Input, Lockstep
from vmtui.machines.pl0.checking.slips import likely_slip
from vmtui.machines.pl0.syntax import parse
from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.pm0.trace import PROMPT
from vmtui.machines.reading import STANDARD_INPUT
from vmtui.protocol import Refusal, Report, Source
from vmtui.protocol.text import clipped, visible

_WIDEST_LINE = 200
_MOST_TRIED = 5000


def compare_code(arguments: Namespace, options: Options, source: Source, code: Pm0Program) -> int:
    remarks = Report(source)
    programs = in_each_dialect(code, options._replace(machine="pm0"))
    given = Input(map(code.accept_input, _numbers(arguments)))
    lockstep, is_poor, as_good = fit = best_fit(parse(source, remarks), programs, given)
    difference = lockstep.difference
    _remark_on(lockstep, remarks)
    if is_poor:
        warn_of_poor_guess(remarks, lockstep.program)
    elif difference and len(programs) > 1:
        note_guess(remarks, lockstep.program, [each.program for each in as_good], "your code")
    elif difference:
        fitting = _fitting_otherwise(lockstep, options, arguments.input or given.numbers)
        note_choice(remarks, code, options, arguments.file, fitting, "the whole run")
    tell(remarks.conclude(), source)
    tell(lockstep.program.warnings, code.source)
    if difference:
        if arguments.json:
            print(json.dumps(_as_json(lockstep, difference)))
        else:
            _print_difference(lockstep, difference, source, _slip(fit, difference))
            goto = f"goto {difference.action.step - 1}"
            command = debugger_command(
                arguments.trace, settled(options, lockstep.program), given.numbers, [goto]
            )
            print_way_there(difference.action.step, command)
        return Exit.FAILED
    if lockstep.ending in ("needs-input", "step-limit"):
        if arguments.json:
            print(json.dumps({"same": None, "status": lockstep.ending}))
        fix = ' Give it with --input "8 4".' * (lockstep.ending == "needs-input")
        complain(visible(f"{source.name}: error: no verdict: {wording.agreement(lockstep)}.{fix}"))
        return Exit.UNFINISHED
    print(json.dumps({"same": True}) if arguments.json else visible(f"Same: {wording.agreement(lockstep)}."))
    return Exit.OK


def _fitting_otherwise(lockstep: Lockstep, options: Options, numbers: Sequence[int]) -> list[Pm0Program]:
    others = in_other_dialects(lockstep.program, options._replace(machine="pm0"))
    runs = (
        Lockstep(lockstep.main, each, Input(map(each.accept_input, numbers)), _MOST_TRIED) for each in others
    )
    return [run.program for run in runs if run.ending == "halt"]


def _numbers(arguments: Namespace) -> Iterator[int]:
    if arguments.input is not None or STANDARD_INPUT in (arguments.file, arguments.trace):
        yield from arguments.input or ()
        return
    numbers = chain.from_iterable(scan_numbers())
    try:
        while True:
            if is_terminal(sys.stdin):
                print(PROMPT, end="", file=sys.stderr, flush=True)
            if (number := next(numbers, None)) is None:
                return
            yield number
    except Refusal as refusal:
        complain(visible(f"<stdin>: error: {refusal}"))


def _remark_on(lockstep: Lockstep, remarks: Report) -> None:
    if lockstep.unset:
        name, line = lockstep.unset
        fix = "It is taken to hold whatever your code has in its cell."
        remarks.warn(f"`{name}` is used before it is given a value", line, fix=fix)
    if lockstep.suspects.links and not lockstep.difference:
        call = next(iter(lockstep.suspects.links.values()))
        message = f"{wording.sides(lockstep, call).headline}; this run never follows it"
        remarks.warn(message, call.event.line, fix=f"{likely_slip(lockstep, call)}.")


def _as_json(lockstep: Lockstep, difference: Difference) -> dict[str, object]:
    field, event, action, _ = difference
    _, expected, found = wording.sides(lockstep, difference)
    return {
        "same": False,
        "step": action.step,
        "line": lockstep.program.line_at(action.address),
        "source_line": event.line,
        "field": field,
        "expected": expected,
        "found": found,
    }


def _slip(fit: Fit, difference: Difference) -> str | None:
    """Advice that is right for only one of the dialects that fit says so."""
    if fit.is_poor or not (slip := likely_slip(fit.lockstep, difference)):
        return None
    others = (likely_slip(each, each.difference) for each in fit.as_good if each.difference)
    if "dialect" in slip or all(other == slip for other in others):
        return slip
    return f"if yours is dialect {fit.lockstep.program.dialect}, {slip}"


def _print_difference(lockstep: Lockstep, difference: Difference, source: Source, slip: str | None) -> None:
    program, event, action = lockstep.program, difference.event, difference.action
    notes = [("source", clipped(source.line(event.line).strip(), _WIDEST_LINE))]
    if instruction := program.instruction_at(action.address):
        place = f"{program.source.name}:{instruction.line}, step {action.step:,}"
        notes.append(
            ("yours", f"`{instruction.encoding}` ({instruction.text.split()[0].strip('()')}), at {place}")
        )
    if slip:
        notes.append(("likely", slip))
    print_report(f"{source.name}:{event.line}: {wording.sides(lockstep, difference).headline}", notes)
