"""Mangled PL/0 of other courses, foreign files and memory images. FUZZ_ROUNDS makes it longer."""

import os
import random

import pytest

from tests.machines.pl0.test_spellings import ARITHMETIC
from tests.machines.test_foreign import TEXTS
from tests.test_fuzz import exercise, mutations
from vmtui.machines.language import Options
from vmtui.machines.registry import load_file
from vmtui.protocol import LoadError

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "1"))))

MIXED = "# a\nVar a, End; { b } // c\nbegin read(a, End); when a # 0 do a := a * -0; write(a, 2); skip end."


def loaded(path, machine=None):
    try:
        program = load_file(path, Options(machine))
    except LoadError as error:
        assert error.errors
        assert "\x1b" not in str(error)
        return None
    exercise(program)
    return program


@pytest.mark.parametrize("sample", [ARITHMETIC, MIXED], ids=["wirth", "mixed"])
def test_spellings(seed, write, sample):
    for data in mutations(seed, sample, 100):
        if program := loaded(write("p.pl0", data), "pl0"):
            text = program.source.code
            assert "".join(piece for _, _, piece in program.lexer().get_tokens_unprocessed(text)) == text


def test_foreign_files(seed, write):
    for text, _ in TEXTS:
        for count, data in enumerate(mutations(seed, text.replace("|", "\n"), 12)):
            loaded(write("p", data), [None, "sml", "pm0"][count % 3])


def test_images_that_halt_load_as_their_bytes(seed, write):
    chance = random.Random(seed)
    for _ in range(150):
        alphabet = chance.choice([range(256), b"\0\0 !\n", b"0123;# \n\0"])
        code = chance.choices(alphabet, k=2 * chance.choice([1, 2, 5, 127]))
        data = bytes([0x20 + chance.randrange(16), *code[1:], 0xC0, 0])
        if program := loaded(write("p.bin", data)):
            assert bytes(program.image.memory()) == data.ljust(256, b"\0")
