"""Finding what first went wrong in a run, by replaying it over shadow values."""

from collections.abc import Collection, Mapping, Sequence
from time import perf_counter
from typing import NamedTuple

from vmtui.debugger.breakpoints.breakpoints import Breakpoints
from vmtui.debugger.history import travel
from vmtui.debugger.history.history import History
from vmtui.debugger.history.loops import LoopDetector
from vmtui.debugger.history.progress import Progress, Task
from vmtui.debugger.history.travel import Goal
from vmtui.debugger.unattended import out_of_steps, take_slice
from vmtui.protocol import Finding, Place, Reason, Stop
from vmtui.protocol.text import plural

STEP_LIMIT = 30_000_000
MOST_FINDINGS = 20
"""Later ones are nearly always the consequences of these."""

_STRIDE = 1 << 15
_SLICE_SECONDS = 0.008
_STEPS_BETWEEN_LOOKS = 32

Edits = Mapping[int, Sequence[tuple[Place, int]]]


class Diagnosis(NamedTuple):
    findings: Sequence[Finding]
    """In order of step. A fault, an endless loop or an error code is the last."""
    stop: Stop
    """How the run ended: a halt, a fault, an endless loop, the step limit, or the need for input."""
    steps: int
    steps_checked: int
    has_bad_input: bool = False
    """The run ends in a fault that is not the program's, so that is no finding."""

    @property
    def stopped_early(self) -> bool:
        """Whether there may be more to find: the program had further to go, or not all of it was checked."""
        is_over = self.stop.reason in (Reason.HALTED, Reason.FAULT, Reason.ENDLESS_LOOP)
        return not is_over or self.has_bad_input or self.steps_checked < self.steps

    @property
    def tally(self) -> str:
        found = plural(len(self.findings), "finding") if self.findings else "Nothing found"
        return f"{found} in {plural(self.steps_checked, 'step')}."


def diagnose(
    history: History, ignored: Collection[str] = (), step_limit: int = STEP_LIMIT
) -> Task[Diagnosis]:
    """The whole run, past and future, with the input and the edits that it has so far. A limit of 0 is none.

    It leaves the history as it is, and may be dropped at any point.
    """
    examination = yield from prepare(history, ignored, step_limit)
    yield from examination.work()
    return examination.diagnosis()


def prepare(history: History, ignored: Collection[str], step_limit: int = STEP_LIMIT) -> Task["Examination"]:
    own = History(history.program, history.inputs)
    edits = {step: list(changes) for step, changes in history.edits.items()}
    stop = yield from _run_to_end(own, edits, step_limit)
    return Examination(own, stop, ignored)


def _run_to_end(history: History, edits: Edits, step_limit: int) -> Task[Stop]:
    """At full speed, to learn how the run ends and how long it is."""
    for step in sorted(edits):
        if step_limit and step > step_limit:
            break
        yield from _forward(history, step, None)
        for place, value in edits[step]:
            history.edit(place, value)
    stop = yield from _forward(history, step_limit or None, LoopDetector(history))
    return out_of_steps(step_limit, history.present.pc) if stop.reason is Reason.ARRIVED else stop


def _forward(history: History, step: int | None, loops: LoopDetector | None) -> Task[Stop]:
    """In shorter strides than the debugger's own, as this is also done in idle moments."""
    machine = history.present
    while machine.steps != step:
        goal = machine.steps - machine.steps % _STRIDE + _STRIDE
        move = travel.forward(history, Goal(min(goal, step or goal)), Breakpoints(), loops)
        stop = None
        while not stop:
            yield Progress(done=0.0)
            stop = take_slice(move)
        if stop.reason is not Reason.ARRIVED:
            return stop
    return travel.ARRIVED


class Examination:
    """Checks each step of a history that stands at its end. It has a diagnosis to give at any point."""

    def __init__(self, history: History, stop: Stop, ignored: Collection[str] = ()) -> None:
        self._stop = stop
        self._steps = history.present.steps
        # A halt has been executed, and so has a jump to where there is no instruction.
        is_executed = stop.reason is Reason.HALTED or stop.address != history.present.pc
        self._guilty_step = self._steps - is_executed
        waiting = history.present.preview().stop
        wants_input = waiting is not None and waiting.reason is Reason.NEEDS_INPUT
        self._has_bad_input = stop.reason is Reason.FAULT and wants_input
        self._edits = dict(history.edits)
        self._machine = history.program.start(history.inputs)
        self._inspection = self._machine.inspection(frozenset(ignored))

    def work(self) -> Task[None]:
        machine, inspection = self._machine, self._inspection
        pause_at = perf_counter() + _SLICE_SECONDS
        for goal in sorted({*self._edits, self._steps}):
            while machine.steps < goal:
                inspection.run(min(_STEPS_BETWEEN_LOOKS, goal - machine.steps))
                if len(inspection.findings) >= MOST_FINDINGS:
                    return
                # What a step costs varies a hundredfold, so a slice is measured by the clock.
                if perf_counter() >= pause_at:
                    yield Progress(done=machine.steps / self._steps)
                    pause_at = perf_counter() + _SLICE_SECONDS
            for place, value in self._edits.get(goal, ()):
                inspection.edit(place, value)
        if self._stop.reason is Reason.FAULT and machine.preview().stop == self._stop:
            inspection.run(1)  # The instruction that faults may break a rule too, which says more.

    @property
    def findings_so_far(self) -> Sequence[Finding]:
        return self._inspection.findings[:MOST_FINDINGS]

    def diagnosis(self) -> Diagnosis:
        # First, since how the run ends may confirm a suspicion of an earlier step.
        last = self._inspection.ending(self._stop, self._guilty_step, self._machine.steps == self._steps)
        findings = list(self.findings_so_far)
        if last and not self._has_bad_input:
            findings.append(last)
        return Diagnosis(findings, self._stop, self._steps, self._machine.steps, self._has_bad_input)
