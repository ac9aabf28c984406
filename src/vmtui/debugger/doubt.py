"""Doubt: the file can be read in more than one way, and the result depends on which."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from vmtui.debugger.trials import Trial, Trials, in_words
from vmtui.protocol import Diagnostic, LoadError, Program, Reading, Reason

_TRIAL_STEPS = 200_000
_MOST_QUESTIONS = 3
_SAMPLE_INPUT = (7, 3, 5, 2, 4, 0)


class Candidate(NamedTuple):
    reading: Reading
    meanings: Sequence[str]
    trial: Trial
    is_rival: bool
    sample: Trial | None = None
    """Its trial on the doubt's `sample_input`."""

    @property
    def name(self) -> str:
        words = self.reading.words()
        return ", ".join(word if key == "dialect" else f"{key} {word}" for key, word in words.items())


class Doubt(NamedTuple):
    program: Program
    candidates: Sequence[Candidate]
    """The reading that was taken comes first."""
    sample_input: Sequence[int] = ()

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
        taken, rivals = self.candidates[0], self.rivals
        so_far = in_words(candidate.trial, taken.trial, [rival.trial for rival in rivals])
        if not (candidate.sample and taken.sample):
            return so_far
        later = in_words(candidate.sample, taken.sample, [rival.sample for rival in rivals if rival.sample])
        return f"{so_far}; given {' '.join(map(str, self.sample_input))}, it {later}"

    def _choice(self, candidate: Candidate) -> str:
        """Where the runs have not yet parted, only the instructions tell the readings apart."""
        outcome = self.outcome(candidate)
        if self.outcome(self.candidates[0]) not in map(self.outcome, self.rivals):
            return outcome
        return "; ".join([*(candidate.meanings[at] for at in self.telling_instructions()), outcome])

    def warning(self) -> Diagnostic:
        indexes = self.telling_instructions()
        taken, rivals = self.candidates[0], self.rivals
        width = max(len(str(candidate.reading)) for candidate in self.candidates)
        fix = [
            *(f"{self.question(index)}." for index in indexes),
            f"  {taken.reading!s:<{width}}  {self._choice(taken)} (taken)",
            *(f"  {rival.reading!s:<{width}}  {self._choice(rival)}" for rival in rivals),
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
    trials = Trials(inputs, _TRIAL_STEPS)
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
            same = trial is taken.trial or (trial == taken.trial and trial.is_finished)
            candidates.append(Candidate(reading, other.meanings(), trial, is_rival=not same))
        if (doubt := Doubt(program, candidates)).rivals:
            doubts.append(_with_samples(doubt, [program, *(other for _, other in others)], inputs))
    return doubts


def _with_samples(doubt: Doubt, programs: Sequence[Program], inputs: Sequence[int]) -> Doubt:
    """If the trials stop for input before they part, made-up numbers may show the difference."""
    taken = doubt.candidates[0].trial
    if taken.ending is not Reason.NEEDS_INPUT or all(rival.trial != taken for rival in doubt.rivals):
        return doubt
    given = [*inputs, *_SAMPLE_INPUT]
    trials = Trials(given, _TRIAL_STEPS)
    samples = list(map(trials.of, programs))
    if all(sample == samples[0] for sample in samples):
        return doubt
    candidates = [
        candidate._replace(sample=sample) if candidate.trial.ending is Reason.NEEDS_INPUT else candidate
        for candidate, sample in zip(doubt.candidates, samples, strict=True)
    ]
    return Doubt(doubt.program, candidates, given[: trials.most_read])


def loaded_alternatives(program: Program) -> Iterator[tuple[Reading, Program]]:
    """Each with only the matters on which it differs."""
    for alternative in program.alternatives:
        with suppress(LoadError):
            yield alternative.reading.unlike(program.guessed), alternative.load()
