"""Random programs against their code. FUZZ_ROUNDS makes it longer."""

import os
import random

import pytest

from tests.machines.pl0.test_random_programs import Writer
from tests.support import load, output, run
from vmtui.machines.language import Options
from vmtui.machines.pl0 import program as pl0
from vmtui.machines.pl0.checking import wording
from vmtui.machines.pl0.checking.lockstep import Input, Lockstep
from vmtui.machines.pl0.checking.slips import likely_slip
from vmtui.machines.pl0.syntax import parse
from vmtui.machines.pm0.dialect_files import names
from vmtui.protocol import LoadError, Report, Source

pytestmark = pytest.mark.parametrize("seed", range(12 * int(os.environ.get("FUZZ_ROUNDS", "1"))))


def compiled(seed):
    chance = random.Random(seed)
    source = Source.from_text("p", Writer(seed).block([], [], 0)[0] + ".")
    compiler = chance.choice([pl0.load, pl0.load_calling_jumps])
    try:
        return compiler(source, Options(dialect=chance.choice(names())))
    except LoadError:
        return compiler(source, Options())


def rewritten(program, rows):
    return load("|".join(" ".join(map(str, row)) for row in rows), "pm0", dialect=program.dialect)


def checked(program, code):
    return Lockstep(parse(program.source, Report(program.source)), code, Input(iter([])), most=2000)


def test_our_code_agrees_even_with_its_variables_moved(seed):
    program = compiled(seed)
    record, code = program.code.dialect.record, program.code.instructions

    def moved(name, m):
        """A cell's gap after the links, and the first two variables change places."""
        if name in ("lod", "sto"):
            return 1 + {record: record + 1, record + 1: record}.get(m, m)
        return m + 2 if name == "inc" else m

    for rows in (
        [(each.op, each.level, each.m) for each in code],
        [(each.op, each.level, moved(each.name, each.m)) for each in code],
    ):
        assert checked(program, rewritten(program, rows)).difference is None


def test_a_slip_that_shows_in_the_output_is_always_found(seed):
    program, chance = compiled(seed), random.Random(seed)
    right, ending = run(program)
    for _ in range(15):
        rows = [[each.op, each.level, each.m] for each in program.code.instructions]
        chance.choice(rows)[chance.choice([0, 1, 2, 2, 2])] += chance.choice([-3, -1, 1, 1, 3])
        code = rewritten(program, rows)
        lockstep = checked(program, code)
        if difference := lockstep.difference:
            assert wording.sides(lockstep, difference).headline
            assert likely_slip(lockstep, difference) != ""
        elif lockstep.ending != "overflow":
            machine, stop = run(code)
            assert (output(machine), stop.reason) == (output(right), ending.reason)
