"""Register code, printouts and traces: any bytes give a result or a diagnostic."""

import os

import pytest

from tests.machines.pm0.samples import PRINTOUT, TREBLE
from tests.test_fuzz import exercise, mutations
from vmtui.debugger.doubt import find_doubts
from vmtui.machines import registry
from vmtui.machines.language import Options
from vmtui.machines.reading import decode
from vmtui.protocol import LoadError

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "1"))))

SAMPLES = {**TREBLE, "printout": PRINTOUT, "padded": "06 00 00 04\n01 00 00 06\n09 00 00 01\n09 00 00 03\n"}


@pytest.mark.parametrize("name", ["2017r", "2018r", "printout", "padded"])
def test_programs(seed, name):
    for data in mutations(seed, SAMPLES[name], 80):
        try:
            program = registry.load(decode("file", data), Options())
        except LoadError as error:
            assert error.errors
        else:
            exercise(program)
            assert all(doubt.warning().render(program.source) for doubt in find_doubts(program, [3]))


@pytest.mark.parametrize("dialect", [*TREBLE, "2024sp"])
def test_traces(seed, cli, write, dialect):
    program = write("p.txt", TREBLE.get(dialect, PRINTOUT))
    sample = cli("run", "--trace", "--input", "4", "--dialect", dialect, program).out
    for data in mutations(seed, sample * 2 if seed % 2 else sample, 40):
        assert cli("diff", program, write("trace", data), "--dialect", dialect).code in (0, 1, 3)


@pytest.mark.parametrize("dialect", [[], ["--dialect", "2024sp"]])
def test_a_compilers_code(seed, cli, write, dialect):
    source = write("p.pl0", PRINTOUT[PRINTOUT.index("const") : PRINTOUT.index("No errors")])
    for data in mutations(seed, PRINTOUT[PRINTOUT.index("Assembly") :], 40):
        assert cli("diff", source, write("elf.txt", data), *dialect).code in (0, 1, 3, 4)
