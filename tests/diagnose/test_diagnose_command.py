import json
import re
import shlex
import signal

import pytest

from tests.support import FLOOD, PROGRAMS, ROOT, blocks, set_constants
from vmtui.debugger.diagnosis import Examination
from vmtui.protocol.findings import KINDS

LEAK = PROGRAMS / "leak.dism"
EXCHANGE = re.compile(r"(\$|\(vmtui\)) (.*)\n((?:(?!\$ |\(vmtui\) ).*\n)*)")


def test_a_clean_run(cli):
    result = cli("diagnose", PROGRAMS / "factorial.dism", stdin="4")
    assert (result.code, result.err) == (0, "")
    assert re.fullmatch(r"Nothing found in \d+ steps. The program halts.\n", result.out)


def test_the_command_opens_the_debugger_at_the_guilty_line(cli, write):
    file = write("my code.txt", "6 0 4\n9 0 2\n4 0 3\n3 0 3\n1 0 0\n2 0 4\n9 0 3\n")
    result = cli("diagnose", file, "--dialect", "2025fa", stdin="8")
    assert result.code == 1 and "division by zero: 8 / 0 [fault]" in result.out
    words = shlex.split(re.search("To look: (.*)", result.out)[1])
    assert words[:6] == ["vmtui", file, "--dialect", "2025fa", "--input", "8"]
    assert words[6:] == ["-x", "goto 5", "-x", "why step 5"]
    assert "line 6" in cli("debug", *words[1:]).out


def test_a_doubt_is_told_and_the_guess_is_kept(cli, write):
    file = write("p.txt", "6 0 4\n1 0 6\n1 0 2\n2 0 3\n9 0 1\n3 0 3\n9 0 1\n9 0 3\n")
    result = cli("diagnose", file, "--json")
    report = json.loads(result.out)
    assert "warning" in result.err and report["rivals"]
    assert "--dialect" in report["findings"][0]["command"]


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [(FLOOD, "step-limit", "--max-steps 0 lifts"), ("rdn 1\nhlt 0", "needs-input", "with --input")],
)
def test_it_says_that_it_stopped_early(cli, write, text, status, words):
    arguments = "diagnose", write("p.dism", text), "--max-steps", "50"
    result = cli(*arguments)
    assert result.code == 1 and "Stopped early" in result.out and words in result.out
    report = json.loads(cli(*arguments, "--json").out)
    assert (report["status"], report["stopped_early"]) == (status, True)


@pytest.mark.parametrize(("typed", "words"), [("four", "`four` is not a number"), ("-4", "is negative")])
def test_bad_input_is_no_finding(cli, typed, words):
    result = cli("diagnose", PROGRAMS / "factorial.dism", stdin=typed)
    assert result.code == 1 and result.out.startswith(
        "Nothing found in 4 steps.\nStopped early, at bad input"
    )
    assert words in result.out
    report = json.loads(cli("diagnose", PROGRAMS / "factorial.dism", "--json", stdin=typed).out)
    assert (report["status"], report["stopped_early"], report["findings"]) == ("fault", True, [])


@pytest.mark.parametrize("command", ["run", "diagnose", "debug"])
def test_a_missing_file_that_is_an_example_gets_its_path(cli, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = cli(command, "leak.dism")
    assert result.code == 3 and "no such file" in result.err
    assert (
        f"An example has that name. To use it, give its path: {PROGRAMS.resolve() / 'leak.dism'}"
        in result.err
    )
    assert "example" not in cli(command, "elsewhere/leak.dism").err


def test_ctrl_c_keeps_what_has_been_found(cli, write, monkeypatch):
    set_constants(monkeypatch, "vmtui.debugger", _SLICE_SECONDS=0)
    work = Examination.work

    def interrupted(self):
        signal.raise_signal(signal.SIGINT)
        yield from work(self)

    monkeypatch.setattr(Examination, "work", interrupted)
    result = cli("diagnose", LEAK)
    assert result.code == 130 and "[stack-height]" in result.out and "at Ctrl+C" in result.out


def test_progress_is_only_for_a_terminal(cli, monkeypatch):
    set_constants(monkeypatch, "vmtui.debugger", _SLICE_SECONDS=0)
    monkeypatch.setattr("vmtui.cli.diagnose._PROGRESS_SECONDS", 0)
    assert cli("diagnose", LEAK).err == ""
    monkeypatch.setattr("vmtui.cli.diagnose.is_terminal", lambda stream: True)
    assert "Checking 53 steps: 60%" in cli("diagnose", LEAK).err


def test_source_lines_stay_text(cli, write):
    out = cli("diagnose", write("p.dism", "lod 1 0 -1 ; \x1b[2J\n")).out
    assert "[2J" in out and "\x1b" not in out


def test_ignoring_a_kind(cli, write):
    file = write("leak.dism", LEAK.read_text())
    assert cli("diagnose", file).code == 1
    assert cli("diagnose", file, "--ignore", "stack-height").code == 0
    write("vmtui.toml", *blocks("diagnose.md", "toml"))
    assert cli("diagnose", file).code == 0


def test_an_unknown_kind(cli, write):
    result = cli("diagnose", LEAK, "--ignore", "stack-hieght")
    assert result.code == 2 and "Did you mean `stack-height`?" in result.err
    file = write("leak.dism", LEAK.read_text())
    for value, words in (('["leaks"]', "`leaks` is not a kind"), ('"garbage"', "must be a list")):
        write("vmtui.toml", f"[diagnose]\nignore = {value}\n")
        result = cli("diagnose", file)
        assert result.code == 3 and "vmtui.toml:2:1" in result.err and words in result.err


def test_run_points_to_diagnose_after_a_fault(cli, write):
    file = write("p.dism", "rdn 1\nlod 1 0 -1\n")
    assert "`vmtui diagnose`" in cli("run", file, stdin="1").err
    for other in (cli("run", file, stdin="x"), cli("run", file, "--trace", stdin="1")):
        assert other.code == 1 and "vmtui diagnose" not in other.err + other.out


def test_the_manual_has_every_kind_and_real_json(cli, monkeypatch):
    page = (ROOT / "docs" / "diagnose.md").read_text("utf-8")
    assert set(re.findall(r"^\| `([a-z-]+)` \|", page, re.MULTILINE)) == set(KINDS)
    monkeypatch.chdir(PROGRAMS)
    assert json.loads(*blocks("diagnose.md", "json")) == json.loads(
        cli("diagnose", "leak.dism", "--json").out
    )


def test_the_tutorial_shows_what_happens(cli, monkeypatch):
    monkeypatch.chdir(PROGRAMS)
    script, shown = [], 0
    for block in blocks("tutorial-diagnose.md", "console"):
        for prompt, command, expected in EXCHANGE.findall(block):
            script += ["-x", command] * (prompt != "$")
            said = cli(*command.split()[1:]) if prompt == "$" else cli("debug", "leak.dism", *script)
            for line in expected.splitlines():
                assert " ".join(line.split()) in " ".join(said.out.split())
                shown += 1
    assert shown > 10


def test_the_tutorials_cure_works(cli, write):
    lines = LEAK.read_text().splitlines()
    lines.insert(23, "add 6 6 4")
    file = write("cured.dism", "\n".join(lines))
    assert cli("diagnose", file).code == 0 and cli("run", file).out.startswith("100\n")


def test_the_summary_does_not_pass_on_escape_codes(cli, write):
    dialect = write("red\u202e.toml", 'base = "2024fa"')
    result = cli(
        "diagnose", write("p.pm0", "6 0 3\n33 0 0\n9 0 3"), "--dialect", dialect, "--ignore", "fault"
    )
    assert result.out.endswith("does not halt: unknown opcode 33 in dialect red\ufffd.\n")
