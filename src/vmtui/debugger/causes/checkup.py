"""A diagnosis in the making. A command may wait for it, or idle moments may bring it on."""

from collections.abc import Collection, Sequence

from vmtui.debugger.diagnosis import Diagnosis, Examination, prepare
from vmtui.debugger.history.history import History
from vmtui.debugger.history.progress import Progress, Task
from vmtui.protocol import Finding, Reason

_ENDINGS = ("fault", "endless-loop", "error-code")


class Checkup:
    def __init__(self, history: History, ignored: Collection[str]) -> None:
        self.diagnosis: Diagnosis | None = None
        self.inputs_known = len(history.inputs)
        self._examination: Examination | None = None
        self._task = self._work(history, ignored)

    def _work(self, history: History, ignored: Collection[str]) -> Task[None]:
        self._examination = yield from prepare(history, ignored)
        yield from self._examination.work()
        self.diagnosis = self._examination.diagnosis()

    def advance(self) -> Progress:
        """By one slice."""
        return next(self._task, Progress(done=1))

    @property
    def findings(self) -> Sequence[Finding]:
        """A long run's are there as soon as they are found."""
        if self.diagnosis:
            return self.diagnosis.findings
        return self._examination.findings_so_far if self._examination else ()

    @property
    def first_cause(self) -> Finding | None:
        """The first finding that is not just how the run ended."""
        return next((finding for finding in self.findings if finding.kind not in _ENDINGS), None)

    def summary(self) -> str:
        if not (diagnosis := self.diagnosis):
            return "Stopped before the end. Ask again to go on."
        if diagnosis.stop.reason is Reason.NEEDS_INPUT:
            return f"{diagnosis.tally} The rest of the run needs more input."
        if diagnosis.stopped_early:
            return f"{diagnosis.tally} The rest of the run is not checked."
        return diagnosis.tally
