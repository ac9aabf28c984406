"""Marks for CI servers."""

from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from vmtui.grading.feedback import DebugCommand, feedback
from vmtui.grading.marks import Marks
from vmtui.protocol.text import visible


def as_junit(results: Sequence[Marks], debug_command: DebugCommand) -> bytes:
    def totals(group: Sequence[Marks]) -> dict[str, str]:
        tests = sum(len(marks.verdicts) for marks in group)
        failures = sum(len(marks.failures) for marks in group)
        return {"tests": str(tests), "failures": str(failures), "errors": "0"}

    root = ElementTree.Element("testsuites", totals(results))
    for marks, student in zip(results, _distinct([visible(each.student) for each in results]), strict=True):
        title = visible(marks.student) if marks.submission.is_program else student
        suite = ElementTree.SubElement(root, "testsuite", totals([marks]), name=title)
        for index, name in enumerate(_distinct([visible(verdict.case.name) for verdict in marks.verdicts])):
            test = ElementTree.SubElement(suite, "testcase", classname=title, name=name)
            if lines := feedback(marks, index, debug_command):
                # GitLab shows only the text, and some other servers only the message.
                ElementTree.SubElement(test, "failure", message=lines[0]).text = "\n".join(lines)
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
