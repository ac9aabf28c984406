"""Keeping a report off the files that are being marked."""

import codecs
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

_PROGRAM_SUFFIXES = {".dism", ".sml", ".pm0", ".pl0", ".txt", ".zip"}
_WORKBOOK_SUFFIXES = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers"}
_SUFFIX_AND_START = {
    "junit": (".xml", re.compile(rb"(?=<).*<testsuite", re.DOTALL)),
    "csv": (".csv", re.compile(rb'"?student"?,')),
    "gradescope": (".json", re.compile(rb'\{\s*"tests"')),
}


def objection(reports: Mapping[str, str], inputs: Sequence[str]) -> str | None:
    """Why the reports, by option, must not go there. `--junit *.dism` takes a submission for its name."""
    options: dict[str, str] = {}
    for option, report in reports.items():
        if (other := options.setdefault(os.path.realpath(report), option)) != option:
            return f"--{other} and --{option} would both write {report}"
        if option == "csv" and Path(report).suffix.lower() in _WORKBOOK_SUFFIXES:
            instead = report.removesuffix(Path(report).suffix) + ".csv"
            return f"--csv cannot write a workbook such as {report}: name it {instead}; spreadsheets open it"
        if report in inputs or any(_same_file(report, each) for each in inputs):
            return f"--{option} would overwrite {report}, one of the inputs"
        if not _may_be_replaced(option, Path(report), inputs):
            return f"--{option} would overwrite {report}, which is not a report"
    return None


def _may_be_replaced(option: str, path: Path, inputs: Sequence[str]) -> bool:
    suffix, report_start = _SUFFIX_AND_START[option]
    if not os.path.isfile(path) or path.suffix.lower() == suffix:
        return True
    with path.open("rb") as file:
        start = file.read(200).removeprefix(codecs.BOM_UTF8).strip()
    if start:
        return bool(report_start.match(start))
    # An empty file is a script's temporary one, unless it is named as a submission would be.
    suffixes = {Path(each).suffix.lower() for each in inputs if not os.path.isdir(each)}
    return path.suffix.lower() not in _PROGRAM_SUFFIXES | suffixes


def _same_file(one: str, other: str) -> bool:
    try:
        return os.path.isfile(one) and os.path.samefile(one, other)
    except OSError:
        return False
