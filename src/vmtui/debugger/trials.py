"""Short runs of a file's readings, and the words that tell those runs apart."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Program, Reason, Refusal
from vmtui.protocol.text import clipped

_VALUES_SHOWN = 6
_CHARACTERS_SHOWN = 30
_ENDINGS = {
    Reason.FAULT: "faults",
    Reason.ENDLESS_LOOP: "never halts",
    Reason.NEEDS_INPUT: "asks for a number",
    Reason.LIMIT: "runs on",
}


class Trial(NamedTuple):
    """How a short run went."""

    ending: Reason
    output: list[int]
    result: Mapping[str, int]
    prints_text: bool

    @property
    def is_finished(self) -> bool:
        return self.ending not in (Reason.NEEDS_INPUT, Reason.LIMIT)


class Trials:
    """Readings with the same meanings differ only in where things lie, so they share a trial."""

    def __init__(self, inputs: Sequence[int], most_steps: int) -> None:
        self.most_read = 0
        """How many of the inputs any trial has read."""
        self._inputs = inputs
        self._most_steps = most_steps
        self._made: dict[tuple[str, ...], Trial] = {}

    def of(self, program: Program) -> Trial:
        meanings = tuple(program.meanings())
        if meanings not in self._made:
            self._made[meanings] = self._run(program)
        return self._made[meanings]

    def _run(self, program: Program) -> Trial:
        debugger = Debugger(program)
        with suppress(Refusal):
            debugger.supply(self._inputs)
        stop, output = debugger.run_collecting(self._most_steps, most_kept=self._most_steps)
        self.most_read = max(self.most_read, debugger.machine.tapes.values_read)
        result = debugger.machine.result() if stop.reason is Reason.HALTED else {}
        return Trial(stop.reason, output, result, program.layout.prints_text and bool(output))


def in_words(trial: Trial, taken: Trial, rivals: Sequence[Trial]) -> str:
    """What happened, with enough to tell the trial of the reading that was taken from each rival's."""
    parts = [f"prints {_printed(trial, _where_outputs_part(taken, rivals))}"] if trial.output else []
    if trial.ending in _ENDINGS:
        parts.append(_ENDINGS[trial.ending])
    elif names := _telling_results(taken, rivals):
        left = (
            f"leaves {trial.result[name]} in {name}" if name in trial.result else f"does not set {name}"
            for name in names
        )
        parts.append(" and ".join(left))
    return ", then ".join(parts) or "halts, printing nothing"


def _where_outputs_part(taken: Trial, rivals: Sequence[Trial]) -> int:
    """The first difference that the start of the output would not show, or 0."""
    places = []
    for rival in rivals:
        if rival.output != taken.output:
            pairs = enumerate(zip(taken.output, rival.output, strict=False))
            shorter = min(len(taken.output), len(rival.output))
            places.append(next((at for at, (a, b) in pairs if a != b), shorter))
    shown = _CHARACTERS_SHOWN if taken.prints_text else _VALUES_SHOWN
    return min((at for at in places if at >= shown), default=0)


def _printed(trial: Trial, parting: int) -> str:
    def stretch(start: int) -> str:
        if trial.prints_text:
            return clipped(ascii(bytes(trial.output[start : start + 40]).decode("latin-1")))
        values = trial.output[start : start + _VALUES_SHOWN]
        return " ".join(map(str, values)) + " ..." * (len(trial.output) > start + _VALUES_SHOWN)

    if not parting:
        return stretch(0)
    unit = "character" if trial.prints_text else "value"
    later = stretch(parting) if len(trial.output) > parting else "nothing"
    return f"{stretch(0)} and, from {unit} {parting + 1:,} on, {later}"


def _telling_results(taken: Trial, rivals: Sequence[Trial]) -> list[str]:
    """Where the output does not show the difference, places that do."""
    names: list[str] = []
    for rival in rivals:
        if (rival.ending, rival.output) == (taken.ending, taken.output):
            places = {**rival.result, **taken.result}
            unlike = [name for name in places if rival.result.get(name) != taken.result.get(name)]
            if not set(unlike) & set(names):
                names += unlike[:1]
    return names
