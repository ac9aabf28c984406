"""`vmtui check`"""

import glob
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from vmtui.cli.loading import options_of
from vmtui.cli.pasteable import debugger_command
from vmtui.cli.process import Exit, complain
from vmtui.grading import reports
from vmtui.grading.cases import Case, parse_cases
from vmtui.grading.parallel import mark_all
from vmtui.grading.verdicts import Marks, mark
from vmtui.machines.reading import read_source
from vmtui.machines.registry import load_file
from vmtui.protocol import Diagnostic
from vmtui.protocol.text import visible


def main(arguments: Namespace) -> int:
    cases, options = parse_cases(source := read_source(arguments.cases)), options_of(arguments)
    if source.encoding_guessed:
        message = "this file is not UTF-8, so the names of its cases are read as Windows-1252"
        complain(Diagnostic("warning", message, fix="Save it as UTF-8.").render(source))
    files = [file for pattern in arguments.files for file in _expanded(pattern)]
    if arguments.junit and (problem := _overwrites(arguments.junit, [arguments.cases, *files])):
        complain(f"vmtui check: error: {problem}")
        return Exit.USAGE

    def debug_command(file: str, case: Case) -> str:
        return debugger_command(
            file, options, case.input, [f"set {place} = {value}" for place, value in case.set.items()]
        )

    with_coverage = len(files) == 1 and not arguments.json
    results = _collect(
        mark_all(partial(mark, partial(load_file, options=options), cases, with_coverage), files), len(files)
    )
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


def _expanded(pattern: str) -> list[str]:
    """Windows shells leave wildcards to the program."""
    return (
        [pattern] if os.name != "nt" or os.path.exists(pattern) else sorted(glob.glob(pattern)) or [pattern]
    )


def _overwrites(report: str, inputs: Sequence[str]) -> str | None:
    """`--junit *.dism` would otherwise take the first submission for the report's name."""
    path = Path(report)
    if path.is_file():
        with path.open("rb") as file:
            start = file.read(100).lstrip()
        if start and not start.startswith(b"<") and path.suffix.lower() != ".xml":
            return visible(f"--junit would overwrite {report}, which is not a report")
    return visible(f"--junit would overwrite {report}, one of the inputs") if report in inputs else None


def _collect(results: Iterable[Marks], total: int) -> list[Marks]:
    if not (sys.stderr.isatty() and sys.stdout.isatty()):
        return list(results)
    from rich.console import Console
    from rich.progress import track

    return list(track(results, "Checking", total, console=Console(stderr=True), transient=True))
