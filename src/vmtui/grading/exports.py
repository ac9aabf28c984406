"""Marks for a spreadsheet, and for Gradescope."""

import csv
import io
import json
from collections.abc import Sequence

from vmtui.grading.cases import Case
from vmtui.grading.feedback import DebugCommand, feedback
from vmtui.grading.marks import Marks
from vmtui.protocol.text import visible

_FORMULA_STARTS = ("=", "+", "-", "@")


def as_csv(results: Sequence[Marks]) -> bytes:
    names = [verdict.case.name for verdict in results[0].verdicts]
    rows: list[Sequence[str | float]] = [["student", "file", "points", "possible", *names, "remark"]]
    for marks in results:
        points = [verdict.points for verdict in marks.verdicts]
        rows.append([marks.student, marks.file or "", marks.points, marks.possible, *points, marks.remark])
    text = io.StringIO()
    for row in rows:
        cells = list(map(_cell, row))
        # A spreadsheet may split at a semicolon too, and what follows could then be a formula.
        has_semicolon = any(";" in str(cell) for cell in cells)
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC if has_semicolon else csv.QUOTE_MINIMAL).writerow(cells)
    return text.getvalue().encode("utf-8-sig")  # Excel knows UTF-8 only by its byte-order mark.


def _cell(value: str | float) -> str | float:
    if not isinstance(value, str):
        return int(value) if value == int(value) else value
    text = visible(value)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def as_gradescope(marks: Marks, debug_command: DebugCommand) -> bytes:
    def at_home(file: str, marks: Marks, case: Case) -> str:
        """The student runs it, and not in the autograder's folders."""
        return debug_command(marks.submission.within(file), marks, case)

    tests = [
        {
            "name": verdict.case.name,
            "score": verdict.points,
            "max_score": verdict.case.points,
            "status": "passed" if verdict.reason is None else "failed",
            "output": "\n".join(feedback(marks, index, at_home)),
            "visibility": "after_published" if verdict.case.hidden else "visible",
        }
        for index, verdict in enumerate(marks.verdicts)
    ]
    return (json.dumps({"tests": tests}, indent=2) + "\n").encode()
