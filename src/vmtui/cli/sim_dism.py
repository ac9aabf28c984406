"""`sim-dism FILE [D]`: the DISM course's simulator, byte for byte."""

import io
import os
import sys
from collections.abc import Sequence

from vmtui.cli.batch import Batch, scan_numbers
from vmtui.cli.process import Exit, complain, guarded
from vmtui.debugger.debugger import Debugger
from vmtui.machines.dism import trace
from vmtui.machines.dism.program import DismProgram
from vmtui.machines.dism.tokens import without_comments
from vmtui.machines.reading import read_source
from vmtui.protocol import Diagnostic, LoadError, Reason

_ERROR = 255
_USAGE = "Usage: sim-dism FILE [D]\nRuns a DISM program; any second argument turns on debug mode."


def main(argv: Sequence[str] | None = None) -> int:
    return guarded(lambda: _simulate(sys.argv[1:] if argv is None else argv))


def _simulate(argv: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(newline="\n")  # The course's line ending, on Windows too.
    if len(argv) not in (1, 2):
        print(_USAGE)
        return _ERROR
    debug_mode = len(argv) == 2
    try:
        source = read_source(argv[0])
    except LoadError as error:
        complain(str(error))
        return _fail(b"ERROR: could not open file %s\n" % os.fsencode(argv[0]))
    if message := trace.parse_error(source):
        return _fail(message)
    if quirks := trace.forgiven(source):
        warning = f"the course's simulator would refuse this file, for {' and '.join(quirks)}"
        complain(
            Diagnostic("warning", warning, fix="Save it as plain ASCII before handing it in.").render(source)
        )
    if not without_comments(source.code).strip():
        print(trace.syntax_tree([]) * debug_mode + trace.NO_INSTRUCTIONS)
        return _ERROR

    debugger = Debugger(DismProgram(source, None))
    debugger.seeks_endless_loops = False
    printer = debugger.program.printer(debugger.machine, debug_mode, at_terminal=False)
    stop = Batch(debugger, printer, scan_numbers()).run(0, debug_mode)
    if stop.reason in (Reason.HALTED, Reason.PAUSED):
        return Exit.OK if stop.reason is Reason.HALTED else Exit.INTERRUPTED
    print(stop.course_wording or trace.BAD_INPUT)
    return _ERROR


def _fail(message: bytes) -> int:
    sys.stdout.buffer.write(message)
    return _ERROR
