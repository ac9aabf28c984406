"""Doubt: the file can be read in more than one way, and the result depends on which."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from vmtui.debugger.debugger import Debugger
from vmtui.protocol import Diagnostic, LoadError, Program, Reading, Reason, Refusal
from vmtui.protocol.text import clipped

_TRIAL_STEPS = 200_000
_VALUES_SHOWN = 6
_MOST_QUESTIONS = 3
_UNFINISHED = (Reason.NEEDS_INPUT, Reason.LIMIT)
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


class Candidate(NamedTuple):
    reading: Reading
    meanings: Sequence[str]
    trial: Trial
    is_rival: bool

    @property
    def name(self) -> str:
        words = self.reading.words()
        return ", ".join(word if key == "dialect" else f"{key} {word}" for key, word in words.items())


class Doubt(NamedTuple):
    program: Program
    candidates: Sequence[Candidate]
    """The reading that was taken comes first."""

    @property
    def rivals(self) -> list[Candidate]:
        return [candidate for candidate in self.candidates if candidate.is_rival]

    def telling_instructions(self) -> list[int]:
        """The indexes of the first few instructions that between them tell the rivals apart."""
        versions = [candidate.meanings for candidate in (self.candidates[0], *self.rivals)]
        indexes: list[int] = []
        told_apart = 1
        for index in range(min(map(len, versions))):
            kinds = len({tuple(meanings[at] for at in (*indexes, index)) for meanings in versions})
            if kinds > told_apart:
                indexes.append(index)
                told_apart = kinds
        return indexes[:_MOST_QUESTIONS]

    def subject(self, index: int) -> str:
        instruction = self.program.instructions[index]
        return f"`{instruction.encoding or instruction.text}`, on line {instruction.line},"

    def question(self, index: int) -> str:
        names: dict[str, list[str]] = {}
        for candidate in self.candidates:
            names.setdefault(candidate.meanings[index], []).append(candidate.name)
        answers = (f"{meaning} ({', '.join(readings)})" for meaning, readings in names.items())
        return f"{self.subject(index)} is {' or '.join(answers)}"

    def outcome(self, candidate: Candidate) -> str:
        """What the program does, read that way."""
        trial, parts = candidate.trial, []
        if trial.output:
            parts.append(f"prints {_start_of(trial)}")
        if trial.ending in _ENDINGS:
            parts.append(_ENDINGS[trial.ending])
        elif (name := self._telling_result()) and name in trial.result:
            parts.append(f"leaves {trial.result[name]} in {name}")
        return ", then ".join(parts) or "halts, printing nothing"

    def _telling_result(self) -> str | None:
        """Where the output does not show the difference, a place that does."""
        taken = self.candidates[0].trial
        alike = [each.trial.result for each in self.rivals if each.trial[:2] == taken[:2]]
        return next(
            (name for result in alike for name in result if result[name] != taken.result.get(name)), None
        )

    def warning(self) -> Diagnostic:
        indexes = self.telling_instructions()
        taken, rivals = self.candidates[0], self.rivals
        width = max(len(str(candidate.reading)) for candidate in self.candidates)
        fix = [
            *(f"{self.question(index)}." for index in indexes),
            f"  {taken.reading!s:<{width}}  {self.outcome(taken)} (taken)",
            *(f"  {rival.reading!s:<{width}}  {self.outcome(rival)}" for rival in rivals),
            "Give your course's option, or put it in a vmtui.toml beside the file.",
            f"For {rivals[0].name}, that is:",
            f"  [{self.program.machine_name}]",
            *(f"  {setting}" for setting in rivals[0].reading.as_toml()),
        ]
        message = "the result depends on how this file is read, and the file does not say"
        return Diagnostic("warning", message, fix="\n".join(fix))


def find_doubts(program: Program, inputs: Sequence[int] = ()) -> list[Doubt]:
    """One for each matter on which a rival differs. A trial that cannot finish leaves a rival standing."""
    if not program.alternatives:
        return []
    trials = _Trials(inputs)
    meanings = tuple(program.meanings())
    by_matter: dict[tuple[str, ...], list[tuple[Reading, Program]]] = {}
    for reading, other in loaded_alternatives(program):
        by_matter.setdefault(tuple(reading.words()), []).append((reading, other))
    doubts = []
    for matters, others in by_matter.items():
        if all(tuple(other.meanings()) == meanings for _, other in others):
            continue
        taken = Candidate(program.guessed.only(matters), meanings, trials.of(program), is_rival=False)
        candidates = [taken]
        for reading, other in others:
            trial = trials.of(other)
            same = trial is taken.trial or (trial == taken.trial and trial.ending not in _UNFINISHED)
            candidates.append(Candidate(reading, other.meanings(), trial, is_rival=not same))
        if (doubt := Doubt(program, candidates)).rivals:
            doubts.append(doubt)
    return doubts


def _start_of(trial: Trial) -> str:
    output = trial.output
    if trial.prints_text:
        return clipped(ascii(bytes(output[:40]).decode("latin-1")))
    return " ".join(map(str, output[:_VALUES_SHOWN])) + " ..." * (len(output) > _VALUES_SHOWN)


def loaded_alternatives(program: Program) -> Iterator[tuple[Reading, Program]]:
    """Each with only the matters on which it differs."""
    for alternative in program.alternatives:
        with suppress(LoadError):
            yield alternative.reading.unlike(program.guessed), alternative.load()


class _Trials:
    """Readings with the same meanings differ only in where things lie, so they share a trial."""

    def __init__(self, inputs: Sequence[int]) -> None:
        self._inputs = inputs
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
        stop, output = debugger.run_collecting(_TRIAL_STEPS, most_kept=_TRIAL_STEPS)
        result = debugger.machine.result() if stop.reason is Reason.HALTED else {}
        return Trial(stop.reason, output, result, program.layout.prints_text and bool(output))
