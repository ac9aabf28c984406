"""Marks that hang on how a file is read, where the cases file leaves that to the submissions."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.doubt import loaded_alternatives
from vmtui.grading.cases import MACHINES
from vmtui.grading.marks import Marks, Taken, Verdict
from vmtui.grading.verdicts import failure
from vmtui.protocol import Diagnostic, Program, Reading


def rival_of(program: Program, verdicts: Sequence[Verdict]) -> Reading | None:
    """The cases themselves are the trial, since they alone set the places and say what counts."""
    if not program.alternatives:
        return None
    tried = {tuple(program.meanings())}
    for reading, other in loaded_alternatives(program):
        if (meanings := tuple(other.meanings())) in tried:
            continue
        tried.add(meanings)
        if any(failure(Debugger(other), case) != reason for case, reason in verdicts):
            return reading
    return None


def warning(
    results: Sequence[Marks], machine: str | None, dialect: str | None, alone: bool
) -> Diagnostic | None:
    """One for the whole class. `alone` is a submission whose classmates are marked elsewhere."""
    read = [(marks.file, marks.taken) for marks in results if marks.file and marks.taken]
    facts = {} if machine else dict(_about_machines(read, alone))
    facts |= {} if dialect else dict(_about_dialects(read))
    facts |= dict(_about_rivals(read))
    if not facts:
        return None
    message = f"this names no {' or '.join(facts)}, so each submission decides how it is read"
    return Diagnostic("warning", message, fix="\n".join(facts.values()))


def _about_machines(read: Sequence[tuple[str, Taken]], alone: bool) -> Iterator[tuple[str, str]]:
    counts = Counter(taken.machine for _, taken in read)
    misnamed = [
        f"{file} was read as {taken.machine}"
        for file, taken in read
        if os.path.splitext(file)[1][1:].lower() in set(MACHINES) - {taken.machine}
    ]
    if len(counts) > 1:
        fact = f"They were read as {_tally(counts)}"
    elif misnamed:
        fact = misnamed[0]
    elif alone and read:
        fact = f"This one was read as {read[0][1].machine}, but any machine would do"
    else:
        return
    yield "machine", f'{fact}. Set yours, like this: machine = "{counts.most_common(1)[0][0]}"'


def _about_dialects(read: Sequence[tuple[str, Taken]]) -> Iterator[tuple[str, str]]:
    for machine in MACHINES:
        counts = Counter(taken.dialect for _, taken in read if taken.machine == machine and taken.dialect)
        if len(counts) > 1:
            likeliest = counts.most_common(1)[0][0]
            yield (
                "dialect",
                f'They were read as {_tally(counts)}. Set yours, like this: dialect = "{likeliest}"',
            )


def _about_rivals(read: Sequence[tuple[str, Taken]]) -> Iterator[tuple[str, str]]:
    for file, taken in read:
        if rival := taken.rival:
            was = str(taken.pinned.only(rival.words()))
            fact = f"{file} gives another result with {rival}"
            if was:
                fact += f" than with {was}, as marked"
            yield " or ".join(rival.words()), f"{fact}. Set yours, like this: {', '.join(rival.as_toml())}"
            return


def _tally(counts: Counter[str]) -> str:
    return ", ".join(f"{name} ({count:,})" for name, count in counts.most_common())
