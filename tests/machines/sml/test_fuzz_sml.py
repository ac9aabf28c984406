"""Any SML file gives a result or a diagnostic. FUZZ_ROUNDS makes it longer."""

import os
import random

import pytest

from tests.support import PROGRAMS
from tests.test_fuzz import exercise, mutations
from vmtui.debugger import doubt
from vmtui.machines import registry
from vmtui.machines.language import Options
from vmtui.machines.sml import guessing
from vmtui.protocol import LoadError

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "1"))))

SOURCES = {
    "hello": (PROGRAMS / "hello.sml").read_text(),
    "triangle": (PROGRAMS / "triangle.sml").read_text(),
    "simpsim": "load R1,-5\n#a: jmpLE R1<=R0,#a\nstore R1,[$1F]\norg 0A0h\nb~: db 'x',101b,12d\n",
    "sussex": "n: CONST (m + 2_d) * 3\nMOV n / 2 -> R1\nJMPLT R1, R2\n20: DATA 'a', -1\nm: NOP # end\n",
    "hex": "2003 2101\n2416 5221\nD012 E012\n31FF B218\nF254 0FFF\nC000\n",
}


@pytest.fixture(autouse=True)
def short_trials(monkeypatch):
    monkeypatch.setattr(guessing, "_TRIAL_STEPS", 300)
    monkeypatch.setattr(doubt, "_TRIAL_STEPS", 300)


def loads(path, options):
    try:
        program = registry.load_file(path, options)
    except LoadError as error:
        assert error.errors
        assert "\x1b" not in str(error)
        return False
    doubts = [each.warning() for each in doubt.find_doubts(program)]
    assert all(warning.render(program.source) for warning in (*program.warnings, *doubts))
    code = program.source.code
    assert "".join(text for _, _, text in program.lexer().get_tokens_unprocessed(code)) == code
    exercise(program)
    return True


@pytest.mark.parametrize("name", SOURCES)
def test_text(seed, name, write):
    chance = random.Random(seed)
    choices = [Options(), Options("sml"), Options("sml", screen=0xFF), Options(origin=0xF0)]
    choices += [Options("sml", dialect) for dialect in ("simpsim", "sussex")]
    assert loads(write("p.txt", SOURCES[name]), Options())
    for data in mutations(seed, SOURCES[name], 100):
        loads(write("p.txt", data), chance.choice(choices))


def test_memory_images(seed, write):
    chance = random.Random(seed)
    images = (chance.randbytes(chance.choice([0, 1, 2, 7, 30, 255, 256, 257])) for _ in range(60))
    assert sum(loads(write("p.bin", data), Options()) for data in images)
