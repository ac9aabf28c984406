"""`vmtui check`"""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from time import monotonic

from vmtui.cli.loading import options_of
from vmtui.cli.overwriting import objection
from vmtui.cli.pasteable import debugger_command
from vmtui.cli.process import Exit, complain
from vmtui.cli.streams import is_terminal
from vmtui.cli.wildcards import matching_files
from vmtui.grading import reports
from vmtui.grading.cases import Case, parse_cases
from vmtui.grading.parallel import mark_all
from vmtui.grading.verdicts import Marks, mark
from vmtui.machines.reading import read_source
from vmtui.machines.registry import load_file
from vmtui.protocol import Diagnostic
from vmtui.protocol.text import visible

_FRAME_SECONDS = 0.1


def main(arguments: Namespace) -> int:
    cases, options = parse_cases(source := read_source(arguments.cases)), options_of(arguments)
    if source.encoding_guessed:
        message = "this file is not UTF-8, so the names of its cases are read as Windows-1252"
        complain(Diagnostic("warning", message, fix="Save it as UTF-8.").render(source))
    files = [file for pattern in arguments.files for file in matching_files(pattern)]
    if arguments.junit and (problem := objection(arguments.junit, [arguments.cases, *files])):
        complain(f"vmtui check: error: {visible(problem)}")
        return Exit.USAGE

    def debug_command(file: str, case: Case) -> str:
        return debugger_command(
            file, options, case.input, [f"set {place} = {value}" for place, value in case.set.items()]
        )

    with_coverage = len(files) == 1 and not arguments.json
    mark_file = partial(mark, partial(load_file, options=options), cases, with_coverage)
    marked = {marks.file: marks for marks in _with_progress(mark_all(mark_file, cases, files), len(files))}
    results = [marked[file] for file in files]
    if arguments.json:
        for marks in results:
            for note in marks.notes:
                complain(visible(f"{marks.file}: note: {note}"))
    sys.stdout.write(reports.as_json(results) if arguments.json else reports.as_text(results, debug_command))
    if arguments.junit:
        try:
            Path(arguments.junit).write_bytes(reports.as_junit(results, debug_command))
        except OSError as error:
            complain(visible(f"{arguments.junit}: error: cannot write this file: {error.strerror}"))
            return Exit.NOT_LOADED
    return Exit.FAILED if any(marks.failures for marks in results) else Exit.OK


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
