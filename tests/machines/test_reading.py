import os

import pytest

from tests.support import PROGRAMS, example, run, state
from vmtui.cli.examples import examples
from vmtui.machines.language import Options
from vmtui.machines.reading import LARGEST_FILE
from vmtui.machines.registry import load_file
from vmtui.protocol import LoadError, Reason

SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.replace("Reads", "Réads").replace(" 0", "\xa00").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "pasted": lambda text: text.replace(" ", "\xa0").replace("-", "–").encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
}


@pytest.mark.parametrize("saving", SAVED_AS)
@pytest.mark.parametrize("name", ["factorial.dism", "sort.sml", "floats.sml", "sum.pm0", "fibonacci.pl0"])
def test_however_it_was_saved_it_runs_the_same(write, name, saving):
    saved = write("homework", SAVED_AS[saving]((PROGRAMS / name).read_text()))
    assert state(run(load_file(saved, Options()), [4, 0])[0]) == state(run(example(name), [4, 0])[0])


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.name)
def test_every_example_loads_cleanly_and_halts(path):
    program = example(path.name)
    assert not program.warnings
    assert run(program, [3, 2, 1, 0, 0, 0])[1].reason is Reason.HALTED


def test_content_beats_the_extension_and_says_so(write):
    program = load_file(write("p.sml", "ptn 0\nhlt 0\n"), Options())
    assert program.machine_name == "dism"
    assert "--machine sml" in program.warnings[0].fix


@pytest.mark.parametrize(
    ("contents", "told"),
    [
        (b"", "empty"),
        (b"\x7fELF\x02\x01\0\0\0" * 9, "binary"),
        (b"Dear diary, today", "--machine"),
        (b" " * (LARGEST_FILE + 1), "16 MiB"),
    ],
    ids=["empty", "binary", "prose", "huge"],
)
def test_what_is_no_program_is_refused(write, contents, told):
    with pytest.raises(LoadError, match=told):
        load_file(write("p.txt", contents), Options())


@pytest.mark.parametrize(
    ("path", "told"), [(".", "folder"), (os.devnull, "device"), ("nope", "no such file")]
)
def test_what_is_no_file_is_refused(path, told):
    with pytest.raises(LoadError, match=told):
        load_file(path, Options())


@pytest.mark.parametrize(
    ("machine", "start"), [("dism", "x"), ("sml", "x"), ("pm0", "6 0 4\n1"), ("pl0", "x")]
)
def test_an_error_shows_an_escape_character_and_does_not_send_it(cli, write, machine, start):
    told = cli("run", write("p", f"{start} \x1b[2J x\n"), "--machine", machine).err
    assert "␛[2J" in told
    assert "\x1b" not in told
