"""A diagnosis in the making. A command may wait for it, or idle moments may bring it on."""

from collections.abc import Collection, Sequence

from vmtui.debugger.diagnosis import Diagnosis, diagnose
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Progress
from vmtui.protocol import Finding, Reason

_ENDINGS = ("fault", "endless-loop", "error-code")


class Checkup:
    def __init__(self, history: History, ignored: Collection[str]) -> None:
        self.diagnosis: Diagnosis | None = None
        self.inputs_known = len(history.inputs)
        self._task = diagnose(history, ignored)

    def advance(self) -> Progress:
        """By one slice."""
        try:
            return next(self._task)
        except StopIteration as end:
            self.diagnosis = end.value
            return Progress(done=1)

    @property
    def findings(self) -> Sequence[Finding]:
        return self.diagnosis.findings if self.diagnosis else ()

    @property
    def first_cause(self) -> Finding | None:
        """The first finding that is not just how the run ended."""
        return next((finding for finding in self.findings if finding.kind not in _ENDINGS), None)

    def summary(self) -> str:
        if not (diagnosis := self.diagnosis):
            return "Not finished."
        if diagnosis.stop.reason is Reason.NEEDS_INPUT:
            return f"{diagnosis.tally} The rest of the run needs more input."
        if diagnosis.stopped_early:
            return f"{diagnosis.tally} The rest of the run is not checked."
        return diagnosis.tally
