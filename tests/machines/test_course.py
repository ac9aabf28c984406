"""`vmtui.toml`: finding it, its mistakes, and adding to it. FUZZ_ROUNDS makes the fuzz longer."""

import os
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from vmtui.machines import course
from vmtui.machines.course_editing import keep
from vmtui.protocol import NO_SCREEN, LoadError, Reading, Refusal, Source

WHOLE = """# Our course
[pm0]
dialect = "2025fa"  # as in the handout
[sml]
dialect = "simpsim"
origin = 0x0A
screen = 0x00
[dism]
dialect = "bgt"
"""
READINGS = {"pm0": Reading("2025fa"), "sml": Reading("simpsim", 10, 0), "dism": Reading("bgt")}


@pytest.fixture
def program(write):
    return write("p.dism", "hlt 0")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_it_is_read_however_it_was_saved(write, program, encoding, line_end):
    write("vmtui.toml", WHOLE.replace("\n", line_end).encode(encoding))
    assert course.course_of(program) == READINGS


def test_the_nearest_file_counts_alone(write, tmp_path):
    (tmp_path / "hw/1").mkdir(parents=True)
    program = write("hw/1/p.dism", "hlt 0")
    write("vmtui.toml", WHOLE)
    assert course.course_of(program) == READINGS
    write("hw/vmtui.toml", '[sml]\nscreen = "none"')
    assert course.course_of(program) == {"sml": Reading(screen=NO_SCREEN)}


def test_a_dialect_file_is_found_beside_it(write, tmp_path):
    (tmp_path / "hw").mkdir()
    dialect = write("ours.toml", "")
    write("vmtui.toml", '[pm0]\ndialect = "ours.toml"')
    assert course.course_of(write("hw/p.pm0", "9 0 3")) == {"pm0": Reading(dialect)}


@pytest.mark.parametrize("command", ["run", "debug", "asm", "diagnose"])
def test_a_mistake_stops_each_command(cli, write, program, command):
    write("vmtui.toml", "[pm0]\ndialcet = 1")
    assert cli(command, program).code == 3


@pytest.mark.parametrize(
    ("text", "line", "told"),
    [
        ('dialect = "2025fa"', 1, "unknown key `dialect`"),
        ('\n[pl0]\ndialect = "2025fa"', 2, "[pm0], which is for PL/0 too"),
        ('[pm0]\ndialcet = "2025fa"', 2, "unknown key `dialcet` in [pm0]"),
        ("[pm0]\ndialect = 2017", 2, "`dialect` must be the path of a dialect file, or one of"),
        ('[pm0]\ndialect = "2031fa"', 2, "`dialect` must be"),
        ('[pm0]\ndialect = "gone.toml"', 2, "there is no `gone.toml`"),
        ("[pm0]\ndialect = 2025fa", 2, "not valid TOML"),
        ('[dism]\ndialect = "bgt"\n[sml]\ndialect = "bgt"', 4, '"simpsim"'),
        ("[sml]\norigin = 256", 2, "`origin` must be an address from 0 to 0xFF"),
        ('[sml]\norigin = "0x0A"', 2, "with no quotes"),
        ("[sml]\n\nscreen = true", 3, "`screen` must be"),
        ("[dism]\norigin = 0", 2, "unknown key `origin` in [dism]"),
        ('[diagnose]\nignore = ["nonsense"]', 2, "`nonsense`"),
    ],
)
def test_a_mistake_is_told_with_its_key_and_line(cli, write, program, text, line, told):
    write("vmtui.toml", text)
    result = cli("run", program)
    assert (result.code, result.out) == (3, "")
    assert f"vmtui.toml:{line}:" in result.err and told in result.err


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (None, "[sml]\norigin = 0x0A\n"),
        ("# ours\n[pm0] # sic", "# ours\n[pm0] # sic\n\n[sml]\norigin = 0x0A\n"),
        ("[ sml ] # é\n  screen=0\n[dism]\n", "[ sml ] # é\norigin = 0x0A\n  screen=0\n[dism]\n"),
        ("\ufeff[sml]\r\n# ours\r\n", "\ufeff[sml]\r\norigin = 0x0A\r\n# ours\r\n"),
    ],
)
def test_an_answer_is_added_to_the_authors_text(write, program, before, after):
    if before:
        write("vmtui.toml", before)
    keep(program, "sml", Reading(origin=10))
    wanted = after if "\r" in after else after.replace("\n", os.linesep)
    assert Path(program).with_name("vmtui.toml").read_bytes().decode() == wanted


@pytest.mark.parametrize("before", [b"sml = {}\n", b"[sml]\norigin = 2\n", b"# caf\xe9\n", b"[sml\n"])
def test_a_file_that_cannot_be_added_to_is_left_alone(write, program, before):
    path = Path(write("vmtui.toml", before))
    with pytest.raises(Refusal, match=r"Add this under \[sml\]: origin = 0x0A"):
        keep(program, "sml", Reading(origin=10))
    assert path.read_bytes() == before


@pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "1"))))
def test_any_text_is_read_or_refused_and_no_line_is_lost(write, program, seed):
    chance = random.Random(seed)
    scraps = [
        '"',
        "[",
        "]",
        "[[sml]]\n",
        ".",
        "=",
        "\n",
        "#",
        "\\u0000",
        "{}",
        "[1]",
        "-1",
        "1e9",
        "/",
        "é",
        "\0",
    ]
    for _ in range(60):
        text = "\n".join(line for line in WHOLE.split("\n") if chance.random() < 0.8)
        for _ in range(chance.randrange(3)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(scraps) + text[at + chance.choice([0, 0, 1, 6]) :]
        path = Path(write("vmtui.toml", text))
        try:
            course.parse(Source.from_text(str(path), text))
        except LoadError as error:
            assert all(each.line for each in error.errors), text
        with suppress(Refusal):
            keep(program, "sml", Reading(origin=7))
            assert course.course_of(program)["sml"].origin == 7
        lines = iter(path.read_text("utf-8").splitlines())
        assert all(line in lines for line in text.splitlines()), text


def test_the_answer_for_a_program_in_a_zip_is_kept_beside_the_zip(tmp_path):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("ann/code.txt", "6 0 3")
    program = str(tmp_path / "class.zip" / "ann" / "code.txt")
    keep(program, "pm0", Reading("2024fa"))
    assert course.find_file(program) == str(tmp_path / "vmtui.toml")
    assert course.course_of(program) == {"pm0": Reading("2024fa")}
