import json
import subprocess
import sys

import pytest

from tests.support import PROGRAMS
from vmtui.cli import sim_dism

NM = PROGRAMS / "nm.dism"
NM_OUTPUT = "Enter a natural number: " * 2 + "8\n8\nSimulation completed with code 0 at PC=7.\n"


def test_input_comes_from_the_option_or_from_standard_input(cli):
    assert cli("run", NM, "--input", "8 2") == cli("run", NM, stdin="8\n+2\n") == (0, NM_OUTPUT, "")


def test_json(cli):
    assert json.loads(cli("run", NM, "--json", "--input", "8 4").out) == {
        "machine": "dism",
        "dialect": None,
        "status": "halted",
        "steps": 21,
        "halt_code": 0,
        "output": [8, 8, 8, 8],
        "registers": {"PC": 7, "R0": 0, "R1": 8, "R2": 0, "R3": 1, "R4": 0, "R5": 0, "R6": 0, "R7": 0},
        "memory": {},
        "message": None,
        "rivals": [],
    }


@pytest.mark.parametrize(
    ("text", "code", "status", "told"),
    [
        ("mov 1 9\nhlt 1", 0, "halted", ""),
        ("mov 1 9\nlod 1 0 -1", 1, "fault", "p:2:1: error: address -1"),
        ("rdn 1", 1, "needs-input", "--input"),
        ("#a: jmp 0 #a", 4, "endless-loop", "line 1"),
        ("mov 1 1\n#a: add 2 2 1\njmp 0 #a", 4, "step-limit", "5,000 steps"),
    ],
)
def test_endings(cli, write, text, code, status, told):
    result = cli("run", write("p", text), "--json", "--max-steps", "5000")
    assert (result.code, json.loads(result.out)["status"]) == (code, status)
    assert told in result.err


@pytest.mark.parametrize(
    ("arguments", "code", "told"),
    [
        (["run", "missing.dism"], 3, "missing.dism: error: cannot read"),
        (["run", "nm.dism"], 3, "cannot read"),
        (["run", NM, "--max-steps", "-1"], 2, "--max-steps"),
        (["run", NM, "--input", "x"], 2, "not a whole number"),
        (["asm", NM], 3, "translates SML and PL/0"),
        ([NM], 2, "vmtui debug"),
    ],
)
def test_refusals(cli, arguments, code, told):
    result = cli(*arguments)
    assert (result.code, result.out) == (code, "")
    assert told in result.err


def test_line_mode_takes_a_script_and_fails_if_a_command_is_refused(cli):
    result = cli("debug", NM, "--input", "8 4", "-b", "END", stdin="continue\nnonsense\nprint steps\n")
    assert (result.code, result.out.splitlines()[-1]) == (1, "steps = 20")
    assert "no command `nonsense`" in result.err


def test_line_mode_remembers_nothing(cli, tmp_path):
    assert cli("debug", NM, "-x", "break LOOP").code == 0
    assert not (tmp_path / "state").exists()


def test_batch_commands_start_without_the_screens_libraries():
    script = f"import sys; from vmtui.cli.main import main; main(['run', {str(PROGRAMS / 'add.txt')!r}]); "
    script += "print({'textual', 'rich', 'pygments'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("set()\n")


def test_a_closed_pipe_ends_quietly(write):
    command = [sys.executable, "-m", "vmtui", "run", write("p", "mov 1 1\n#a: add 2 2 1\nptn 2\njmp 0 #a")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"1"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize(
    ("text", "stdin", "code", "printed"),
    [
        (NM.read_text(), "8 2", 0, NM_OUTPUT),
        ("rdn 1", "-4", 255, "Enter a natural number: Error: only a natural number may be input\n"),
        ("mov 1 2\nMOV 1 2", "", 255, "Lex error on line 2: Illegal character M\n"),
        ("mov 1\nhlt 0", "", 255, "Syntax error on line 2 at token hlt\nExiting simulator.\n"),
        ("jmp 0 #a", "", 255, "Error at PC 0: could not find instruction with label #a\n"),
        ("ptn 8", "", 255, "Error: Illegal register number at PC=0\n"),
        ("mov 1 -1", "", 255, "Error: Illegal operand at PC=0\n"),
        ("lod 1 0 -1", "", 255, "Error: out-of-range data-memory address -1 at PC 0\n"),
        ("jmp 0 -1", "", 255, "Error: Illegal PC value of -1 set at instruction 0\n"),
        ("mov 0 0", "", 255, "Error: invalid instruction number 1 sought\n"),
        ("; nothing", "", 255, "Error: invalid instruction number 0 found\n"),
    ],
)
def test_sim_dism(cli, write, text, stdin, code, printed):
    assert cli(write("p", text), stdin=stdin, entry=sim_dism.main) == (code, printed, "")


def test_sim_dism_debug_mode_is_the_trace(cli):
    debug_mode = cli(NM, "D", stdin="8 1", entry=sim_dism.main).out
    assert debug_mode.count("******interpreting the following instruction") == 9
    assert debug_mode == cli("run", NM, "--trace", stdin="8 1").out


def test_sim_dism_warns_of_a_file_that_the_course_would_refuse(cli, write):
    result = cli(write("p", "hlt 0".encode("utf-16")), entry=sim_dism.main)
    assert (result.code, "would refuse this file, for UTF-16" in result.err) == (0, True)
