"""Which dialect a file is in. Files do not say, so each dialect is tried against the evidence."""

from collections.abc import Callable, Sequence

from vmtui.machines.pm0 import dialect_files, evidence
from vmtui.machines.pm0.decoding import Decoding
from vmtui.machines.pm0.dialect import Dialect
from vmtui.machines.pm0.opcodes import Written, uses_registers
from vmtui.protocol import Program


def in_order_of_ties(registers: bool) -> list[str]:
    """The handout's and then the newest, with second forms last. Of register machines, the oldest first."""
    if registers:
        return list(dialect_files.names(registers=True))
    newest_first = dialect_files.names()[::-1]
    return sorted(newest_first, key=lambda name: (name != dialect_files.DEFAULT, "-" in name))


def is_ruled_out(dialect: Dialect, written: Sequence[Written]) -> bool:
    """Whether the file itself says that it is in some other dialect."""
    if bool(dialect.registers) != uses_registers(written):
        return True
    if evidence.agrees_with_mnemonics(Decoding(dialect, written)):
        return False
    return any(map(evidence.agrees_with_mnemonics, _decodings(written)))


def fitting(
    written: Sequence[Written], preferred: Sequence[str], build: Callable[[Dialect], Program]
) -> list[Dialect]:
    """Every dialect that the file may be in, likeliest first.

    Only flaws put a dialect out, and only if another is plainly less flawed. Oddities and a trial run merely
    order the rest, since a program that skips its loop or divides by zero is what someone may be debugging.
    """
    decodings = _decodings(written)
    decodings = list(filter(evidence.agrees_with_mnemonics, decodings)) or decodings
    misfits = {decoding: evidence.misfits(decoding) for decoding in decodings}
    flaws = {each: evidence.flaws(each) for each in decodings if misfits[each] == min(misfits.values())}
    decodings = [each for each in flaws if not any(map(flaws[each].are_worse_than, flaws.values()))]
    trials = _trials(decodings, build)

    def unlikeliness(decoding: Decoding) -> tuple[object, ...]:
        is_preferred = decoding.dialect.name in preferred
        return flaws[decoding], evidence.oddities(decoding), trials[decoding], not is_preferred

    return [decoding.dialect for decoding in sorted(decodings, key=unlikeliness)]


def _decodings(written: Sequence[Written]) -> list[Decoding]:
    names = in_order_of_ties(uses_registers(written))
    return [Decoding(dialect_files.built_in(name), written) for name in names]


def _trials(decodings: list[Decoding], build: Callable[[Dialect], Program]) -> dict[Decoding, evidence.Trial]:
    """One run for each different program, and none where there is nothing to learn."""
    alike: dict[tuple[str, ...], list[Decoding]] = {}
    for decoding in decodings:
        alike.setdefault(tuple(decoding.meanings()), []).append(decoding)
    branches = any(decoded.name == "jpc" for decoded in decodings[0].code)
    if len(alike) == 1 or not branches or evidence.misfits(decodings[0]).too_long:
        return dict.fromkeys(decodings, evidence.Trial())
    trials = {}
    for group in alike.values():
        trials.update(dict.fromkeys(group, evidence.trial(group[0], build(group[0].dialect))))
    return trials
