"""Marking one submission: find its program, run the cases, and look into a failure."""

from collections.abc import Sequence

from vmtui.debugger.debugger import Debugger
from vmtui.grading.cases import Assignment
from vmtui.grading.doubt import rival_of
from vmtui.grading.findings import first_finding
from vmtui.grading.marks import Marks, Taken, Verdict, no_points
from vmtui.grading.reader import Reader
from vmtui.grading.search import Found, find_program, may_hold_work
from vmtui.grading.submissions import Submission
from vmtui.grading.verdicts import failure
from vmtui.grading.walk import Unmarked
from vmtui.protocol import LoadError, Program
from vmtui.protocol.text import plural


class Marker:
    def __init__(self, assignment: Assignment, reader: Reader, alone: bool, with_coverage: bool) -> None:
        """`alone` says that there is only one submission."""
        self._alone = alone
        self._cases = assignment.cases
        self._pattern = assignment.file
        self._reader = reader
        self._with_coverage = with_coverage
        self._knows_a_rival = False

    def mark(self, submission: Submission) -> Marks:
        try:
            path, loaded, remarks = self._find(submission)
        except Unmarked as why:
            marks = no_points(submission, None, self._cases, str(why))
            return marks._replace(needs_person=why.needs_person, to_try=why.to_try)
        if isinstance(loaded, LoadError):
            marks = no_points(submission, path, self._cases, _does_not_load(loaded))
            return marks._replace(needs_person=not submission.is_program and may_hold_work(path))
        verdicts, executed = self._run_cases(loaded)
        notes = [f"{each.message}. {each.fix}".strip() for each in loaded.warnings if each.line is None]
        wants_hint = self._alone or not submission.is_program  # A batch of named files is kept quick.
        return Marks(
            submission,
            path,
            verdicts,
            self._taken(path, loaded, verdicts),
            [*remarks, *notes],
            first_finding(loaded, verdicts) if wants_hint else None,
            _lines_not_run(loaded, executed) if self._with_coverage else None,
        )

    def _find(self, submission: Submission) -> Found:
        if not submission.is_program:
            return find_program(submission, self._pattern, self._reader)
        (path,) = submission.paths
        try:
            return Found(path, self._reader.load(path, was_found=False))
        except LoadError as error:
            return Found(path, error)

    def _run_cases(self, program: Program) -> tuple[list[Verdict], set[int]]:
        verdicts = []
        executed: set[int] = set()
        for case in self._cases:
            debugger = Debugger(program)
            verdicts.append(Verdict(case, failure(debugger, case)))
            if self._with_coverage:
                while not debugger.execution_counts.up_to_date:
                    debugger.execution_counts.catch_up()
                executed |= debugger.execution_counts.counts.keys()
        return verdicts, executed

    def _taken(self, path: str, program: Program, verdicts: Sequence[Verdict]) -> Taken:
        rival = None if self._knows_a_rival else rival_of(program, verdicts)
        self._knows_a_rival |= rival is not None
        machine = "pl0" if program.is_compiled else program.machine_name
        return Taken(machine, program.dialect, self._reader.pinned(path, program), rival)


def _does_not_load(error: LoadError) -> str:
    first, *others = error.errors
    more = f" (and {plural(len(others), 'more error')})" if others else ""
    return f"does not load: {first.headline(error.source)}{more}"


def _lines_not_run(program: Program, executed: set[int]) -> list[int]:
    starts = program.line_starts
    lines = {
        each.line for each in program.instructions if each.line and (starts is None or each.address in starts)
    }
    return sorted(lines - {program.line_at(address) for address in executed})
