"""Arguments and the standard streams, whatever system they come from."""

import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import PROGRAMS, ROOT
from vmtui.cli import sim_dism
from vmtui.cli.main import main
from vmtui.cli.stand_ins import stand_in
from vmtui.debugger.debugger import Debugger

NM = str(PROGRAMS / "nm.dism")
ECHO = "#a: rdn 1\nptn 1\nbeq 1 0 #z\njmp 0 #a\n#z: hlt 0"
PROMPT = "Enter a natural number: "


class Pipe(io.RawIOBase):
    """Gives its pieces one read at a time."""

    def __init__(self, pieces):
        self.pieces = list(pieces)

    def readable(self):
        return True

    def readinto(self, buffer):
        piece = self.pieces.pop(0) if self.pieces else b""
        buffer[: len(piece)] = piece
        return len(piece)


@pytest.fixture
def windows(monkeypatch):
    """Runs a command with the streams that Windows gives a pipe, and returns its code and its output."""

    def windows(*arguments, pieces=(), entry=main):
        out = io.BytesIO()
        with monkeypatch.context() as patch:
            patch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(Pipe(pieces)), "cp1252"))
            patch.setattr("sys.stdout", io.TextIOWrapper(out, "cp1252", newline="\r\n"))
            return entry(list(arguments)), out.getvalue()

    return windows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_piped_input_may_have_a_byte_order_mark_and_come_a_byte_at_a_time(windows, encoding):
    def trickle(text):
        return [bytes([byte]) for byte in f"\ufeff{text}".encode(encoding)]

    _, out = windows("run", NM, "--json", pieces=trickle("812 2"))
    assert json.loads(out)["output"] == [812, 812]
    assert windows("debug", NM, pieces=trickle("p 1\r\np 2")) == (0, b"1 = 1\r\n2 = 2\r\n")


def test_redirected_output_is_utf_8(windows, write):
    assert "≠" in windows("debug", NM, "--input", "8 2", "-x", "step 3")[1].decode()
    assert "表.dism" in windows("check", write("c.toml", "[[case]]"), write("表.dism", "hlt 0"))[1].decode()


@pytest.mark.parametrize("text", ["ptn 0\nhlt 0", "halt 0"])
def test_sim_dism_ends_every_line_as_the_course_does(windows, write, text):
    assert b"\r\n" in windows("run", write("sound.dism", "ptn 0\nhlt 0"))[1]
    _, out = windows(write("p.dism", text), entry=sim_dism.main)
    assert out.endswith(b"\n")
    assert b"\r" not in out


@pytest.mark.parametrize(("platform", "code"), [("win32", 141), ("linux", 1)])
def test_windows_calls_a_closed_pipe_an_invalid_argument(cli, monkeypatch, platform, code):
    def closed(_):
        monkeypatch.setattr("sys.platform", platform)
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("vmtui.cli.run.main", closed)
    assert cli("run", NM).code == code


@pytest.mark.skipif(sys.platform == "win32", reason="the pipe's reader must be gone from the start")
def test_a_closed_pipe_for_errors_ends_as_one_for_output_does():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as errors:
        assert subprocess.call([sys.executable, "-m", "vmtui", "run", "missing"], stderr=errors) == 141


def test_running_out_of_memory_is_an_error_like_any_other(cli, monkeypatch):
    monkeypatch.setattr("vmtui.cli.run.main", lambda _: bytearray(1 << 60))
    assert cli("run", NM) == (1, "", "vmtui: error: out of memory\n")


def test_numbers_that_have_arrived_are_supplied_together_and_prompted_for_one_by_one(cli, write, monkeypatch):
    lots, supply = [], Debugger.supply
    monkeypatch.setattr(Debugger, "supply", lambda self, lot: (lots.append(lot), supply(self, lot)))
    result = cli("run", write("p.dism", ECHO), stdin="5\n6\n0\n9\n")
    assert lots == [[5, 6, 0, 9]]
    assert result.out.startswith(f"{PROMPT}5\n{PROMPT}6\n{PROMPT}0\nSimulation completed")


@pytest.mark.parametrize("bad", ["-1", "x"])
def test_bad_input_is_a_fault_only_when_it_is_read(cli, write, bad):
    program = write("p.dism", ECHO)
    assert cli("run", program, stdin=f"5 0 {bad} ").code == 0
    result = cli("run", program, stdin=f"5 6 {bad} 0 ")
    assert (result.code, result.out) == (1, f"{PROMPT}5\n{PROMPT}6\n{PROMPT}")
    assert "bad input" in result.err


def test_input_may_start_with_a_negative_number(cli):
    assert json.loads(cli("run", PROGRAMS / "sum.pm0", "--input", "-3,1,0", "--json").out)["output"] == [-2]


def test_after_two_dashes_every_word_is_a_file(cli, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"-c.toml": "[[case]]", "-x.dism": "hlt 0", "--json": "hlt 0"}.items():
        write(name, text)
    assert cli("run", "--json", "--", "-x.dism").code == 0
    assert "2 of 2 programs passed" in cli("check", "--", "-c.toml", "-x.dism", "--json").out
    assert cli("run", "--", "-x.dism", "-y").err.endswith("unrecognized arguments: -y\n")


@pytest.mark.parametrize("arguments", [["--\x1b[2J"], ["--", "\x1b[2J"]])
def test_a_usage_error_shows_an_escape_as_text(cli, arguments):
    result = cli("run", NM, *arguments)
    assert (result.code, "␛[2J" in result.err, "\x1b" in result.err) == (2, True, False)


def test_a_cases_file_that_its_encoding_breaks_is_told_to_be_utf_8(cli, write):
    result = cli("check", write("c.toml", '[[case]]\nname = "ソ"\n'.encode("cp932")), NM)
    assert (result.code, "save it as UTF-8" in result.err) == (3, True)


def test_every_sign_in_the_source_has_a_stand_in():
    text = "".join(Path(path).read_text("utf-8") for path in (ROOT / "src").rglob("*.py"))
    signs = {char for char in text if not char.isascii()} - set("“”„")  # Those are only looked for.
    assert "≠" in signs
    assert {sign for sign in signs if "?" in stand_in(UnicodeEncodeError("", sign, 0, 1, ""))[0]} == set()
