"""`vmtui check`"""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from time import monotonic

from vmtui.cli.check_reader import reader_for
from vmtui.cli.overwriting import objection
from vmtui.cli.pasteable import debugger_command
from vmtui.cli.process import Exit, complain
from vmtui.cli.streams import is_terminal
from vmtui.cli.wildcards import matching_files
from vmtui.grading import doubt, reports
from vmtui.grading.cases import Assignment, Case, parse_cases
from vmtui.grading.exports import as_csv, as_gradescope
from vmtui.grading.feedback import DebugCommand
from vmtui.grading.junit import as_junit
from vmtui.grading.marker import Marker
from vmtui.grading.marks import Marks
from vmtui.grading.parallel import mark_all
from vmtui.grading.submissions import class_in, one_submission
from vmtui.machines.language import Options
from vmtui.machines.reading import read_source
from vmtui.protocol import Diagnostic, LoadError, Source
from vmtui.protocol.text import visible

_FRAME_SECONDS = 0.1


def main(arguments: Namespace) -> int:
    assignment, source = _read_cases(arguments)
    reader = reader_for(arguments, assignment, source)
    if source.encoding_guessed:
        message = "this file is not UTF-8, so the names of its cases are read as Windows-1252"
        complain(Diagnostic("warning", message, fix="Save it as UTF-8.").render(source))
    paths = [path for pattern in arguments.files for path in matching_files(pattern)]
    wanted = {
        option: path for option in ("csv", "gradescope", "junit") if (path := getattr(arguments, option))
    }
    problem = objection(wanted, [arguments.cases, *paths])
    if arguments.gradescope and len(paths) > 1:
        problem = "--gradescope is for one submission: name its file, folder or zip"
    if problem:
        complain(f"vmtui check: error: {visible(problem)}")
        return Exit.USAGE

    submissions = list(map(one_submission, paths))
    if len(paths) == 1 and not (submissions[0].is_program or arguments.gradescope):
        submissions = class_in(paths[0], [arguments.cases, *wanted.values()])
    alone = len(submissions) == 1
    marker = Marker(assignment, reader, alone, with_coverage=alone and not arguments.json)
    arriving = _with_progress(mark_all(marker.mark, assignment.cases, submissions), len(submissions))
    marked = {marks.submission: marks for marks in arriving}
    results = [marked[submission] for submission in submissions]

    debug_command = partial(_debug_command, reader.options)
    # The files come first, so that they are there even if the table is piped to `head`.
    all_written = _write_reports(wanted, results, debug_command)
    warning = doubt.warning(
        results, reader.options.machine, reader.options.dialect, bool(arguments.gradescope)
    )
    if arguments.json:
        for marks in results:
            for note in marks.notes:
                complain(visible(f"{marks.student}: note: {note}"))
    else:
        sys.stdout.write(reports.failures_as_text(results, debug_command))
    if warning:
        complain(warning.render(source))
    if arguments.json:
        sys.stdout.write(reports.as_json(results))
    else:
        told = Options(arguments.machine, arguments.dialect, arguments.origin, arguments.screen)
        sys.stdout.write(reports.table_as_text(results, partial(_check_command, arguments.cases, told)))
    if not all_written:
        return Exit.NOT_LOADED
    return Exit.FAILED if any(marks.failures for marks in results) else Exit.OK


def _read_cases(arguments: Namespace) -> tuple[Assignment, Source]:
    try:
        source = read_source(arguments.cases)
        return parse_cases(source), source
    except LoadError:
        misplaced = [file for file in arguments.files if file.lower().endswith(".toml")]
        if not misplaced or arguments.cases.lower().endswith(".toml"):
            raise
    others = [arguments.cases, *(file for file in arguments.files if file != misplaced[0])]
    fix = "Write: vmtui check " + " ".join(_as_typed(file, Options()) for file in (misplaced[0], *others))
    raise LoadError.about(Source(arguments.cases), "this is not a cases file, which comes first", fix)


def _check_command(cases: str, options: Options, file: str) -> str:
    return f"vmtui check {_as_typed(cases, Options())} {_as_typed(file, options)}"


def _as_typed(file: str, options: Options) -> str:
    return debugger_command(file, options, (), ()).removeprefix("vmtui ")


def _debug_command(options: Options, file: str, marks: Marks, case: Case) -> str:
    if taken := marks.taken:
        machine = options.machine or (None if marks.submission.is_program else taken.machine)
        options = Options(machine, *taken.pinned)
    edits = [f"set {place} = {value}" for place, value in case.set.items()]
    return debugger_command(file, options, case.input, edits)


def _write_reports(paths: Mapping[str, str], results: Sequence[Marks], debug_command: DebugCommand) -> bool:
    all_written = True
    for option, path in paths.items():
        if option == "csv":
            report = as_csv(results)
        elif option == "gradescope":
            report = as_gradescope(results[0], debug_command)
        else:
            report = as_junit(results, debug_command)
        try:
            Path(path).write_bytes(report)
        except OSError as error:
            complain(visible(f"{path}: error: cannot write this file: {error.strerror}"))
            all_written = False
    return all_written


def _with_progress(results: Iterable[Marks], total: int) -> Iterator[Marks]:
    if not (is_terminal(sys.stderr) and is_terminal(sys.stdout)):
        yield from results
        return
    from rich.console import Console
    from rich.progress import Progress

    # Refreshing by itself would take a thread, beside which it is not safe to fork the workers.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as progress:
        task, painted = progress.add_task("Checking", total=total), monotonic()
        for marks in results:
            progress.advance(task)
            if monotonic() - painted > _FRAME_SECONDS:
                progress.refresh()
                painted = monotonic()
            yield marks
