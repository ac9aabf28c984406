"""`vmtui diagnose`"""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Collection
from time import monotonic

from vmtui.cli.batch import WAYS_ON, Batch, SilentPrinter, input_lots
from vmtui.cli.loading import doubts_about, load_and_warn, options_of, rival_options, warn_of
from vmtui.cli.pasteable import debugger_command
from vmtui.cli.process import Exit, complain, deferring_ctrl_c
from vmtui.cli.streams import is_terminal
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.diagnosis import MOST_FINDINGS, STEP_LIMIT, Diagnosis, Examination
from vmtui.debugger.history.history import History
from vmtui.machines.course import ignored_kinds
from vmtui.machines.reading import STANDARD_INPUT
from vmtui.protocol import Finding, Program, Reason, Stop
from vmtui.protocol.findings import KINDS, unknown_kind
from vmtui.protocol.text import clipped, plural, visible, visible_lines

_PROGRESS_SECONDS = 0.25


def main(arguments: Namespace) -> int:
    for kind in arguments.ignore:
        if kind not in KINDS:
            complain(f"vmtui diagnose: error: argument --ignore: {'. '.join(unknown_kind(kind))}")
            return Exit.USAGE
    program = load_and_warn(arguments)
    ignored = {*arguments.ignore, *ignored_kinds(arguments.file)}
    debugger = Debugger(program)
    stop = _run(debugger, arguments)
    if stop.reason is Reason.PAUSED:
        steps = plural(debugger.machine.steps, "step")
        complain(f"Interrupted after {steps}, before any was checked. --max-steps N checks the first N.")
        return Exit.INTERRUPTED
    diagnosis, interrupted = _examine(debugger.history, stop, ignored)
    command = _commands(arguments, debugger.history)
    doubts = doubts_about(program, debugger.history.inputs)
    if arguments.json:
        print(_as_json(diagnosis, command, rival_options(doubts)))
    else:
        for finding in diagnosis.findings:
            print(_told(finding, program, command(finding)), end="\n\n")
        print(visible_lines(_summary(diagnosis, interrupted)))
    warn_of(doubts)
    if interrupted:
        return Exit.INTERRUPTED
    return Exit.OK if stop.reason is Reason.HALTED and not diagnosis.findings else Exit.FAILED


def _run(debugger: Debugger, arguments: Namespace) -> Stop:
    """Just as `run` would, so that the input is asked for and the run ends in the same way."""
    printer = SilentPrinter(debugger.machine, arguments.input is None and is_terminal(sys.stdin))
    limit = STEP_LIMIT if arguments.max_steps is None else arguments.max_steps
    return Batch(debugger, printer, input_lots(arguments.input)).run(limit, trace_steps=False)


def _examine(history: History, stop: Stop, ignored: Collection[str]) -> tuple[Diagnosis, bool]:
    """Also says whether Ctrl+C cut it short."""
    examination = Examination(history, stop, ignored)
    shows_progress, shown = is_terminal(sys.stderr), ""
    due = monotonic() + _PROGRESS_SECONDS
    with deferring_ctrl_c() as interruption:
        for progress in examination.work():
            if interruption.requested:
                break
            if shows_progress and monotonic() >= due:
                shown = f"Checking {history.present.steps:,} steps: {progress.done:.0%} (Ctrl+C stops)"
                print(f"\r{shown}", end="", file=sys.stderr, flush=True)
                due = monotonic() + _PROGRESS_SECONDS
    if shown:
        print(f"\r{' ' * (len(shown) + 2)}\r", end="", file=sys.stderr, flush=True)
    return examination.diagnosis(), interruption.requested


def _commands(arguments: Namespace, history: History) -> Callable[[Finding], str]:
    """What was guessed is spelled out, since the app might guess otherwise."""
    options, program = options_of(arguments), history.program
    if program.alternatives:
        options = options._replace(**options.reading.over(program.guessed)._asdict())
    file = "FILE" if arguments.file == STANDARD_INPUT else arguments.file
    inputs = history.inputs[: history.values_used]
    return lambda finding: debugger_command(
        file, options, inputs, [f"goto {finding.step}", f"why step {finding.step}"]
    )


def _told(finding: Finding, program: Program, command: str) -> str:
    source = program.source
    place = f"{source.name}:{finding.line}" if finding.line else source.name
    headline, *explanation = finding.message.split("\n")
    width = len(str(max(finding.lines, default=0)))
    listing = [f"  {line:>{width}} | {clipped(source.line(line).strip(), 100)}" for line in finding.lines]
    lines = [
        f"{place}: step {finding.step:,}: {headline} [{finding.kind}]",
        *(f"  {sentence}" for sentence in explanation),
        *(f"  {row}" for row in listing),
    ]
    return "\n".join([*map(visible, lines), f"  To look: {command}"])


def _summary(diagnosis: Diagnosis, interrupted: bool) -> str:
    count, stop, found = len(diagnosis.findings), diagnosis.stop, diagnosis.tally
    if count > 1:
        found += " Mend the first one first: it may be the cause of the others."
    if diagnosis.steps_checked < diagnosis.steps:
        cause = "at Ctrl+C" if interrupted else f"after {MOST_FINDINGS} findings"
        return f"{found}\nStopped early, {cause}: the run goes on to step {diagnosis.steps:,} at least."
    match stop.reason:
        case Reason.LIMIT:
            return f"{found}\nStopped early: the program is still running. {WAYS_ON[stop.reason]}"
        case Reason.NEEDS_INPUT:
            return f"{found}\nStopped early: {stop.message}. {WAYS_ON[stop.reason]}"
        case Reason.FAULT if diagnosis.has_bad_input:
            return f"{found}\nStopped early, at {stop.message}. Mend the input and try again."
        case Reason.HALTED:
            return found if count else f"{found} The program halts."
    return found if count else f"{found} The program does not halt: {stop.message}."


def _as_json(diagnosis: Diagnosis, command: Callable[[Finding], str], rivals: list[str]) -> str:
    findings = [finding._asdict() | {"command": command(finding)} for finding in diagnosis.findings]
    result = {
        "status": diagnosis.stop.reason.value,
        "steps": diagnosis.steps,
        "stopped_early": diagnosis.stopped_early,
        "findings": findings,
        "rivals": rivals,
    }
    return json.dumps(result)
