"""Keeping a report off the files that are being marked."""

import os
from collections.abc import Sequence
from pathlib import Path

_PROGRAM_SUFFIXES = {".dism", ".sml", ".pm0", ".pl0", ".txt"}


def objection(report: str, inputs: Sequence[str]) -> str | None:
    """Why the report must not go there. `--junit *.dism` takes the first submission for its name."""
    path = Path(report)
    if report in inputs or any(_same_file(report, each) for each in inputs):
        return f"--junit would overwrite {report}, one of the inputs"
    if not os.path.isfile(path) or path.suffix.lower() == ".xml":
        return None
    with path.open("rb") as file:
        start = file.read(200).strip()
    if start.startswith(b"<") and b"<testsuite" in start:
        return None
    # An empty file is a script's temporary one, unless it is named as a submission would be.
    suffixes = _PROGRAM_SUFFIXES | {Path(each).suffix.lower() for each in inputs}
    if start or path.suffix.lower() in suffixes:
        return f"--junit would overwrite {report}, which is not a report"
    return None


def _same_file(one: str, other: str) -> bool:
    try:
        return os.path.isfile(one) and os.path.samefile(one, other)
    except OSError:
        return False
