"""`vmtui diff`"""

from argparse import Namespace

from vmtui.cli.diff_code import compare_code
from vmtui.cli.diff_trace import compare_trace
from vmtui.cli.loading import options_of
from vmtui.machines.language import Options
from vmtui.machines.pl0.program import Pl0Program
from vmtui.machines.pm0.printout import lines_above_listing
from vmtui.machines.pm0.program import Pm0Program
from vmtui.machines.pm0.trace_reading import is_plainly_a_trace, read_runs
from vmtui.machines.reading import read_source
from vmtui.machines.registry import load
from vmtui.protocol import LoadError, Source


def main(arguments: Namespace) -> int:
    options = options_of(arguments)
    first = read_source(arguments.file)
    is_pl0 = _is_pl0(first, options)
    second = read_source(arguments.trace)
    if is_pl0 and (code := _as_code(second, options)):
        return compare_code(arguments, options._replace(machine=None), first, code)
    program = load(first, options)
    if not isinstance(program, Pm0Program):
        raise LoadError.about(first, f"this is {program.title}, and `diff` is for PM/0 and PL/0")
    if not is_pl0 and not is_plainly_a_trace(second) and _is_pl0(second, Options()):
        raise LoadError.about(second, "this is PL/0, which comes first", "Write `vmtui diff SOURCE CODE`.")
    return compare_trace(arguments, options, program, second)


def _is_pl0(source: Source, options: Options) -> bool:
    """In the default dialect, since the source need not compile for the one that its code is in."""
    try:
        return isinstance(load(source, Options(options.machine)), Pl0Program)
    except LoadError:
        return False


def _as_code(source: Source, options: Options) -> Pm0Program | None:
    """None if it is a trace."""
    if is_plainly_a_trace(source):
        return None
    try:
        program = load(source, options._replace(machine="pm0"))
    except LoadError:
        if read_runs(source) and not lines_above_listing(source):
            return None
        raise
    if isinstance(program, Pl0Program):
        raise LoadError.about(
            source, "this is PL/0 too", "Give the code that your compiler makes, or a trace."
        )
    assert isinstance(program, Pm0Program)
    return program
