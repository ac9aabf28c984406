"""`vmtui diff` of a program with a trace from someone's own PM/0."""

import json
from argparse import Namespace
from collections.abc import Sequence

from vmtui.cli.diff_common import (
    in_each_dialect,
    in_other_dialects,
    note_choice,
    note_guess,
    print_report,
    print_way_there,
    settled,
    tell,
)
from vmtui.cli.pasteable import debugger_command
from vmtui.cli.process import Exit
from vmtui.machines.language import Options
from vmtui.machines.pl0.program import Pl0Program, load_calling_jumps
from vmtui.machines.pm0 import other_terms, trace_report
from vmtui.machines.pm0.comparison import Comparison, Difference, best_comparisons, comparisons
from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.pm0.trace import spaced
from vmtui.machines.pm0.trace_reading import read_runs
from vmtui.machines.registry import load
from vmtui.protocol import LoadError, Report, Source
from vmtui.protocol.text import ordinal, plural, visible

_A_ROW = "A row is an instruction and then PC, BP, SP and the stack, like `LIT 0 3 12 999 993 0 0 0 0 3`."


def compare_trace(arguments: Namespace, options: Options, program: Pm0Program, trace: Source) -> int:
    runs = read_runs(trace, {(decoded.op, *decoded.fields) for decoded in program.code.instructions})
    if not runs:
        raise LoadError.about(trace, "no rows of a PM/0 trace were found in this file", _A_ROW)
    other_terms.warn_of_trace(remarks := Report(trace))
    programs = in_each_dialect(program, options)
    is_guess = len(programs) > 1
    if isinstance(program, Pl0Program):
        programs += [_calling_jumps(each, options) for each in programs]
    comparison, *as_good = best_comparisons(programs, runs, arguments.input or ())
    difference = comparison.difference
    if len(runs) > 1:
        which = f"the {ordinal(runs.index(comparison.run) + 1)}, from line {comparison.run.line}"
        remarks.note(
            f"this file has {len(runs)} runs; {which}, fits the program best and is the one compared"
        )
    if difference and comparison.unseen_read:
        message = f"the trace does not show the number read in step {comparison.unseen_read}, so 0 was taken"
        remarks.warn(message, fix="Give the run's numbers with --input.")
    if difference and is_guess:
        others = [each.program for each in as_good if each.program.dialect != comparison.program.dialect]
        note_guess(remarks, comparison.program, others, "your trace")
    elif difference:
        fitting = _fitting_otherwise(comparison, options, arguments.input or ())
        note_choice(remarks, program, options, arguments.file, fitting, "the whole trace")
    tell(remarks.conclude(), trace)
    if arguments.json:
        print(json.dumps(_trace_json(difference) if difference else {"same": True}))
    elif difference:
        _print_trace_difference(arguments.file, options, comparison, difference, trace)
    else:
        ending = "" if comparison.machine.halt else ", up to where the program faults"
        steps = plural(comparison.machine.steps, "step")
        print(visible(f"The traces agree for all {steps}{ending}, in dialect {comparison.program.dialect}."))
    return Exit.FAILED if difference else Exit.OK


def _fitting_otherwise(comparison: Comparison, options: Options, inputs: Sequence[int]) -> list[Pm0Program]:
    others = list(in_other_dialects(comparison.program, options))
    if isinstance(comparison.program, Pl0Program):
        others += [_calling_jumps(each, options._replace(dialect=None)) for each in others]
    return [each.program for each in comparisons(others, [comparison.run], inputs) if not each.difference]


def _calling_jumps(program: Pm0Program, options: Options) -> Pm0Program:
    return load_calling_jumps(program.source, settled(options, program))


def _trace_json(difference: Difference) -> dict[str, object]:
    step, line, (field, *sides) = difference
    expected, found = (spaced(side) if isinstance(side, tuple) else side for side in sides)
    return {"same": False, "step": step, "line": line, "field": field, "expected": expected, "found": found}


def _print_trace_difference(
    file: str, options: Options, comparison: Comparison, difference: Difference, trace: Source
) -> None:
    headline, notes, guilty_step = trace_report.report(comparison, difference, trace)
    when = f"step {difference.step}" if difference.step else "the initial values"
    print_report(f"{trace.name}:{difference.line}: {when}: {headline}", notes)
    options, inputs = settled(options, comparison.program), comparison.machine.tapes.inputs
    steps = max(0, guilty_step - 1)
    if isinstance(comparison.program, Pl0Program):
        steps = _steps_in_our_shape(comparison, options, steps)
    command = debugger_command(file, options, inputs, [f"goto {steps}"])
    if steps < guilty_step - 1:
        print(f"Your step {guilty_step:,} is the debugger's {steps + 1:,}, since its calls take no `jmp`.")
    print_way_there(steps + 1 if guilty_step else 0, command)


def _steps_in_our_shape(comparison: Comparison, options: Options, steps: int) -> int:
    """The debugger's calls pass over the jump that the trace's calls may go to."""
    inputs = comparison.machine.tapes.inputs
    theirs, ours = comparison.program.start(inputs), load(comparison.program.source, options).start(inputs)
    for _ in range(steps):
        if ours.pc == theirs.pc:
            ours.run(1)
        theirs.run(1)
    return ours.steps
