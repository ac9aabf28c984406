"""What first went wrong in a failed case, as `diagnose` would tell it."""

from collections.abc import Sequence

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.history.progress import finish
from vmtui.grading.marks import Hint, Verdict
from vmtui.grading.verdicts import set_up
from vmtui.protocol import Program, Refusal

_MOST_STEPS = 50_000  # Diagnosing is some fifty times slower than running.


def first_finding(program: Program, verdicts: Sequence[Verdict]) -> Hint | None:
    """In one case only: the first that failed, of those that the student sees if there are any."""
    failed = [index for index, verdict in enumerate(verdicts) if verdict.reason is not None]
    if not failed:
        return None
    from vmtui.debugger.diagnosis import diagnose  # Programs that pass have no need of it.

    index = min(failed, key=lambda index: verdicts[index].case.hidden)
    case, debugger = verdicts[index].case, Debugger(program)
    try:
        set_up(debugger, case)
    except Refusal:
        return None
    diagnosis = finish(diagnose(debugger.history, step_limit=min(case.max_steps, _MOST_STEPS)))
    if not diagnosis.findings:
        return None
    finding = diagnosis.findings[0]
    line = f", line {finding.line}" if finding.line else ""
    return Hint(index, f"first finding, at step {finding.step:,}{line}: {finding.message}".split("\n"))
