"""What a student is told of a failed case."""

from collections.abc import Callable

from vmtui.grading.cases import Case
from vmtui.grading.marks import Marks
from vmtui.protocol.text import visible

DebugCommand = Callable[[str, Marks, Case], str]
"""For the marked file, under this path."""


def feedback(marks: Marks, case_index: int, debug_command: DebugCommand) -> list[str]:
    """Why it failed, what first went wrong, and a command that opens it. Nothing, if it passed."""
    case, reason = marks.verdicts[case_index]
    if reason is None:
        return []
    lines = [visible(reason)]
    if marks.hint and marks.hint.case_index == case_index:
        lines += map(visible, marks.hint.lines)
    if marks.file:
        lines.append(debug_command(marks.file, marks, case))
    return lines
