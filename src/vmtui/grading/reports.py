"""Marks for people, for scripts and for CI servers."""

import json
from collections.abc import Callable, Iterator, Sequence
from xml.etree import ElementTree

from vmtui.grading.cases import Case
from vmtui.grading.verdicts import Marks
from vmtui.protocol.text import plural, spans, visible, width

DebugCommand = Callable[[str, Case], str]


def as_text(results: Sequence[Marks], debug_command: DebugCommand) -> str:
    details = [line for marks in results for line in _details(marks, debug_command)]
    names = [visible(marks.file) for marks in results]
    column = max(map(width, [*names, "Program"]))
    table = [f"{'Program':<{column}}  {'Points':>11}  Cases passed"]
    for name, marks in zip(names, results, strict=True):
        points = f"{marks.points:g} of {marks.possible:g}"
        passed = f"{len(marks.verdicts) - len(marks.failures)} of {len(marks.verdicts)}"
        table.append(f"{name}{' ' * (column - width(name))}  {points:>11}  {passed}")
    if len(results) > 1:
        perfect = sum(not marks.failures for marks in results)
        table.append(f"{perfect} of {plural(len(results), 'program')} passed every case.")
    if (unrun := results[0].lines_not_run) is not None:
        table.append(
            f"Lines that no case ran: {spans(unrun)}" if unrun else "Every line was run by some case."
        )
    return "\n".join([*details, *table, ""])


def _details(marks: Marks, debug_command: DebugCommand) -> Iterator[str]:
    name = visible(marks.file)
    for note in marks.notes:
        yield f"{name}: note: {visible(note)}"
    for case, reason in marks.failures if marks.loaded else marks.failures[:1]:
        yield f"FAIL {name}: {visible(case.name) if marks.loaded else 'every case'}"
        yield f"  {visible(reason or '')}"
        yield f"  {debug_command(marks.file, case)}"
        yield ""


def as_json(results: Sequence[Marks]) -> str:
    programs = [
        {
            "file": marks.file,
            "points": marks.points,
            "possible": marks.possible,
            "cases": [
                {"name": case.name, "passed": reason is None, "reason": reason}
                for case, reason in marks.verdicts
            ],
        }
        for marks in results
    ]
    return json.dumps({"programs": programs}) + "\n"


def as_junit(results: Sequence[Marks], debug_command: DebugCommand) -> bytes:
    def totals(group: Sequence[Marks]) -> dict[str, str]:
        tests, failures = (
            sum(len(marks.verdicts) for marks in group),
            sum(len(marks.failures) for marks in group),
        )
        return {"tests": str(tests), "failures": str(failures), "errors": "0"}

    root = ElementTree.Element("testsuites", totals(results))
    for marks in results:
        file = visible(marks.file)
        suite = ElementTree.SubElement(root, "testsuite", totals([marks]), name=file)
        names = _distinct([visible(verdict.case.name) for verdict in marks.verdicts])
        for name, (case, reason) in zip(names, marks.verdicts, strict=True):
            test = ElementTree.SubElement(suite, "testcase", classname=file, name=name)
            if reason is not None:
                failure = ElementTree.SubElement(test, "failure", message=visible(reason))
                # GitLab shows only the text, and some other servers only the message.
                failure.text = f"{visible(reason)}\n{debug_command(marks.file, case)}"
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _distinct(names: Sequence[str]) -> Iterator[str]:
    """A server keeps only one case of each name, so later ones are numbered."""
    taken = set(names)
    last_number: dict[str, int] = {}
    for name in names:
        if name not in last_number:
            last_number[name] = 1
            yield name
            continue
        numbered = name
        while numbered in taken:
            last_number[name] += 1
            numbered = f"{name} ({last_number[name]})"
        taken.add(numbered)
        yield numbered
