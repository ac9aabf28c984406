"""What one submission earned."""

from collections.abc import Sequence
from typing import NamedTuple

from vmtui.grading.cases import Case
from vmtui.grading.submissions import Submission
from vmtui.protocol import Reading
from vmtui.protocol.text import clipped

_LONGEST_REASON = 120


class Verdict(NamedTuple):
    case: Case
    reason: str | None
    """Why it failed; None if it passed."""

    @property
    def points(self) -> float:
        return self.case.points if self.reason is None else 0


class Taken(NamedTuple):
    """How the file was read."""

    machine: str
    """As `--machine` names it: PL/0 is `pl0`."""
    dialect: str | None
    pinned: Reading
    rival: Reading | None
    """Another reading that fits, and gives another result. Once one is known, no more are sought."""


class Hint(NamedTuple):
    """The first thing that went wrong in one failed case."""

    case_index: int
    lines: Sequence[str]
    """What happened, and then why."""


class Marks(NamedTuple):
    submission: Submission
    file: str | None
    """None if no file was marked."""
    verdicts: list[Verdict]
    taken: Taken | None = None
    """None if nothing ran, and then every verdict has the same reason."""
    notes: Sequence[str] = ()
    hint: Hint | None = None
    lines_not_run: Sequence[int] | None = None
    needs_person: bool = False
    to_try: str | None = None
    """Of several programs, the one that a person would most likely mark."""

    @property
    def student(self) -> str:
        return self.submission.student

    @property
    def points(self) -> float:
        return round(sum(verdict.points for verdict in self.verdicts), 6)

    @property
    def possible(self) -> float:
        return round(sum(case.points for case, _ in self.verdicts), 6)

    @property
    def failures(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.reason is not None]

    @property
    def remark(self) -> str:
        hint = self.hint.lines[:1] if self.hint else []
        return "; ".join([*self.submission.remarks, *self._why_points_were_lost(), *self.notes, *hint])

    def _why_points_were_lost(self) -> list[str]:
        if not self.failures:
            return []
        case, reason = self.failures[0].case, self.failures[0].reason or ""
        if not self.taken:
            return [reason]
        if self.hint and self.hint.lines[0].partition(": ")[2] in reason:
            return []  # The finding says it, with its step.
        return [clipped(f"{case.name}: {reason}", _LONGEST_REASON)]


def no_points(submission: Submission, file: str | None, cases: Sequence[Case], reason: str) -> Marks:
    return Marks(submission, file, [Verdict(case, reason) for case in cases])


def unmarkable(submission: Submission, cases: Sequence[Case], cause: str) -> Marks:
    file = submission.paths[0] if submission.is_program else None
    marks = no_points(submission, file, cases, f"could not be marked: {cause}")
    return marks._replace(needs_person=not submission.is_program)
