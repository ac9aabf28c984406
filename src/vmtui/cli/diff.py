"""`vmtui diff`"""

import json
from argparse import Namespace
from contextlib import suppress

from vmtui.cli.loading import options_of
from vmtui.cli.pasteable import debugger_command
from vmtui.cli.process import Exit, complain
from vmtui.machines.language import Options
from vmtui.machines.pm0.comparison import Difference, best_comparison
from vmtui.machines.pm0.guessing import in_order_of_ties
from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.pm0.trace_reading import Trace, read_trace
from vmtui.machines.reading import read_source
from vmtui.machines.registry import load
from vmtui.protocol import LoadError, Source
from vmtui.protocol.text import clipped, plural, visible


def main(arguments: Namespace) -> int:
    options = options_of(arguments)
    candidates = _candidates(read_source(arguments.file), options)
    listing = {decoded[1:4] for decoded in candidates[0].code.instructions}
    trace = read_trace(read_source(arguments.trace), listing)
    comparison = best_comparison(candidates, trace, arguments.input or ())
    difference, program = comparison.difference, comparison.program
    if not options.dialect:
        complain(
            visible(
                f"{arguments.file}: note: dialect {program.dialect} fits the trace best; --dialect decides"
            )
        )
    if arguments.json:
        keys = ("step", "line", "field", "expected", "found")
        print(
            json.dumps(
                {"same": False} | {key: getattr(difference, key) for key in keys}
                if difference
                else {"same": True}
            )
        )
    elif difference:
        chosen = options._replace(dialect=options.dialect or program.dialect)
        commands = [f"goto {max(0, difference.step - 1)}"]
        print("\n".join(map(visible, _explained(difference, trace))))
        print(
            f"To watch this step:\n  {debugger_command(arguments.file, chosen, comparison.inputs, commands)}"
        )
    else:
        ending = "" if comparison.halted else ", up to where the program faults"
        print(f"The traces agree for all {plural(comparison.steps, 'step')}{ending}.")
    return Exit.FAILED if difference else Exit.OK


def _candidates(source: Source, options: Options) -> list[Pm0Program]:
    """The program in each dialect that can load it, likeliest first."""
    first = load(source, options)
    if not isinstance(first, Pm0Program):
        raise LoadError.about(source, f"this is {first.title}, and `diff` compares traces of PM/0")
    programs = [first]
    for name in [] if options.dialect else in_order_of_ties(bool(first.code.dialect.registers)):
        with suppress(LoadError):
            other = load(source, options._replace(dialect=name))
            if isinstance(other, Pm0Program):
                programs.append(other)
    return programs


def _explained(difference: Difference, trace: Trace) -> list[str]:
    step, line, field, expected, found, reference_row, explanation = difference
    theirs = clipped(" ".join(trace.source.line(line).split()), 400)
    ours = clipped(" ".join(reference_row.split()), 400)
    if field != "length":
        shown = [clipped(str(value), 60) or "empty" for value in (found, expected)]
        verb = "are" if field == "bars" else "is"
        headline, rows = (
            f"{field} {verb} {shown[0]}, but should be {shown[1]}",
            [("yours", theirs), ("reference", ours)],
        )
    elif found is None:
        headline, rows = (
            "the trace stops after this row, but the program goes on",
            [("your last", theirs), ("reference", ours)],
        )
    else:
        headline, rows = "the trace goes on, but the program does not", [("yours", theirs)]
    label = "should" if step and ours else "because"
    rows = [*(row for row in rows if row[1]), (label, explanation)]
    when = f"step {step}" if step else "the initial values"
    return [
        f"{trace.source.name}:{line}: {when}: {headline}",
        *(f"  {name + ':':<11}{text}" for name, text in rows),
    ]
