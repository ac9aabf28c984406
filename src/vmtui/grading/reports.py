"""Marks for people and for scripts."""

import json
from collections.abc import Callable, Iterator, Sequence

from vmtui.grading.feedback import DebugCommand, feedback
from vmtui.grading.marks import Marks
from vmtui.protocol.text import plural, spans, visible, width

_WIDEST_NAME = 100


def failures_as_text(results: Sequence[Marks], debug_command: DebugCommand) -> str:
    return "".join(f"{line}\n" for marks in results for line in _details(marks, debug_command))


def _details(marks: Marks, debug_command: DebugCommand) -> Iterator[str]:
    name = visible(marks.student)
    for note in marks.notes:
        yield f"{name}: note: {visible(note)}"
    if not marks.file:
        return  # Its row says why.
    for index, (case, reason) in enumerate(marks.verdicts if marks.taken else marks.verdicts[:1]):
        if reason is not None:
            yield f"FAIL {name}: {visible(case.name) if marks.taken else 'every case'}"
            yield from (f"  {line}" for line in feedback(marks, index, debug_command))
            yield ""


def table_as_text(results: Sequence[Marks], check_command: Callable[[str], str]) -> str:
    """`check_command` gives the command that marks one file."""
    of_students = not all(marks.submission.is_program for marks in results)
    noun = "student" if of_students else "program"
    rows = [(noun.title(), f"{'Points':>11}  Cases passed{'  File' if of_students else ''}")]
    rows += [(marks.student, _standing(marks)) for marks in results if not marks.needs_person]
    apart = [marks for marks in results if marks.needs_person]
    aligned = _columns([*rows, *((marks.student, _standing(marks)) for marks in apart)])
    lines = aligned[: len(rows)]
    if apart:
        lines += ["", "Given no points, for a person to look at:"]
        for marks, row in zip(apart, aligned[len(rows) :], strict=True):
            lines.append(row)
            if marks.to_try:
                lines.append(f"  To mark one, name it: {check_command(marks.to_try)}")
        lines.append("")
    if len(results) > 1:
        perfect = sum(not marks.failures for marks in results)
        lines += [f"{perfect} of {plural(len(results), noun)} passed every case.", ""]
    if len(results) > 1 or results[0].submission.in_class:
        lines += _columns([("Case", "Passed by"), *_passes(results)])
    if (unrun := results[0].lines_not_run) is not None:
        lines.append(
            f"Lines that no case ran: {spans(unrun)}" if unrun else "Every line was run by some case."
        )
    return "\n".join([*lines, ""])


def _standing(marks: Marks) -> str:
    points = f"{marks.points:g} of {marks.possible:g}"
    passed = f"{len(marks.verdicts) - len(marks.failures)} of {len(marks.verdicts)}"
    if marks.submission.is_program:
        return f"{points:>11}  {passed}"
    if not marks.file:
        return f"{points:>11}  {passed:<12}  {marks.remark}"
    remarks = [*marks.submission.remarks, *([] if marks.taken else ["does not load"])]
    file = marks.submission.within(marks.file) + (f" ({'; '.join(remarks)})" if remarks else "")
    return f"{points:>11}  {passed:<12}  {file}"


def _passes(results: Sequence[Marks]) -> Iterator[tuple[str, str]]:
    for verdicts in zip(*(marks.verdicts for marks in results), strict=True):
        yield verdicts[0].case.name, f"{sum(each.reason is None for each in verdicts)} of {len(results)}"


def _columns(rows: Sequence[tuple[str, str]]) -> list[str]:
    names = [visible(name) for name, _ in rows]
    widths = list(map(width, names))
    column = max((each for each in widths if each <= _WIDEST_NAME), default=0)
    return [
        f"{name}{' ' * (column - taken)}  {visible(rest)}"
        for name, taken, (_, rest) in zip(names, widths, rows, strict=True)
    ]


def as_json(results: Sequence[Marks]) -> str:
    programs = [
        {
            "student": marks.student,
            "file": marks.file,
            "points": marks.points,
            "possible": marks.possible,
            "remark": marks.remark,
            "cases": [
                {
                    "name": verdict.case.name,
                    "passed": verdict.reason is None,
                    "reason": verdict.reason,
                    "points": verdict.points,
                    "possible": verdict.case.points,
                }
                for verdict in marks.verdicts
            ],
        }
        for marks in results
    ]
    return json.dumps({"programs": programs}) + "\n"
