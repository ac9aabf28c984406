"""The real thing, on a pseudo-terminal."""

import os
import re
import shlex
import signal
import sys

import pytest

from tests.support import FLOOD, PROGRAMS

if sys.platform == "win32":
    pytest.skip("Windows has no pseudo-terminals of this kind", allow_module_level=True)

from scripts.terminal import VMTUI, Terminal


@pytest.mark.parametrize(
    ("file", "keys", "ending"),
    [
        ("nm.dism", "Bloop\rc8\r2\rccc", "Simulation completed with code 0 at PC=7."),
        ("add.txt", ":break 6\rcs", "0A  14  1E*"),
        ("factorial.pm0", "c5\r", "120"),
        ("sum.pm0", "c\x1b[200~40\n2\n0\x1b[201~\r", "│ 42"),
    ],
)
def test_a_run_of_each_machine_typed_ahead(file, keys, ending):
    with Terminal([*VMTUI, PROGRAMS / file]) as terminal:
        terminal.wait_for("step 0")
        terminal.send(keys)
        terminal.wait_for(ending)
        terminal.send("q")
        assert (terminal.exit_code(), terminal.is_restored) == (0, True)


def test_an_example_opens_from_any_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Terminal([*VMTUI, "nm.dism", "-b", "LOPO"]) as terminal:
        terminal.wait_for("Did you mean `#LOOP`?")
        assert "the bundled example" in terminal.text


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT"])
def test_a_signal_leaves_the_terminal_as_it_was(write, name):
    with Terminal([*VMTUI, write("flood.dism", FLOOD), "-x", "continue"]) as terminal:
        terminal.wait_for("running")
        assert not terminal.is_restored
        terminal.process.send_signal(number := getattr(signal, name))
        assert (terminal.exit_code(), terminal.is_restored) == (128 + number, True)


@pytest.mark.parametrize("keys", ["c", "++++a"])
def test_quitting_in_the_middle_of_a_run(write, keys):
    with Terminal([*VMTUI, write("flood.dism", FLOOD)]) as terminal:
        terminal.wait_for("step 0")
        terminal.send(keys)
        terminal.wait_for("space Pause")
        terminal.send("q")
        assert (terminal.exit_code(), b"Traceback" in terminal.output) == (0, False)


@pytest.mark.parametrize(("keys", "state"), [("", "paused"), ("c", "running"), ("++++a", "animating")])
def test_a_dropped_connection_ends_the_app_even_without_a_signal(write, keys, state):
    # As under `make`: the session's leader takes the signal, and lives on.
    leader = ["sh", "-c", 'trap : HUP; "$@"; exit 7', "sh"]
    with Terminal([*leader, *VMTUI, write("flood.dism", FLOOD)]) as terminal:
        terminal.wait_for("step 0")
        terminal.send(keys)
        terminal.wait_for(state)
        terminal.hang_up()
        assert terminal.process.wait(60) == 7


def test_the_editor_gets_the_terminal_and_gives_it_back(write):
    editor = write("editor.py", "import sys; open(sys.argv[2], 'a').write(input('Add what? '))")
    with Terminal([*VMTUI, write("p.dism", "ptn 0\n")], {"EDITOR": f"{sys.executable} {editor}"}) as terminal:
        terminal.wait_for("step 0")
        terminal.send("E")
        terminal.wait_for("Add what?")
        terminal.send("hlt 5\r")
        terminal.wait_for("1 hlt 5")
        terminal.send("q")
        assert (terminal.exit_code(), terminal.is_restored) == (0, True)


def test_ctrl_c_in_the_editor_ends_only_the_editor(write):
    editor = write("editor.py", "import signal; signal.signal(2, signal.SIG_DFL); input('Editing')")
    with Terminal([*VMTUI, write("p.dism", "ptn 0\n")], {"EDITOR": f"{sys.executable} {editor}"}) as terminal:
        terminal.wait_for("step 0")
        terminal.send("E")
        terminal.wait_for("Editing")
        terminal.send("\x03")
        terminal.wait_for("The editor ended with status")
        terminal.send("s")
        terminal.wait_for("step 1")
        assert terminal.process.poll() is None


def test_the_screen_is_painted_again_after_ctrl_z():
    with Terminal(["sh", "-i"], {"PS1": "ready> "}) as terminal:
        terminal.send(shlex.join([*VMTUI, str(PROGRAMS / "add.txt")]) + "\n")
        terminal.wait_for("Quit")
        terminal.send("\x1a")
        terminal.wait_for("Stopped")
        assert "Console" in terminal.text
        terminal.clear()
        assert "Console" not in terminal.text
        terminal.send("fg\n")
        terminal.wait_for("Console")


def colour_codes(env):
    with Terminal([*VMTUI, PROGRAMS / "add.txt", "-x", "step"], env) as terminal:
        terminal.wait_for("0A*")
        codes = {int(n) for run in re.findall(rb"\x1b\[([\d;]+)m", terminal.output) for n in run.split(b";")}
        return codes - {0, 1, 2, 4, 7, 39, 49}


def test_no_color_sends_no_colour():
    assert colour_codes({})
    assert not colour_codes({"NO_COLOR": "1"})


def test_a_crash_under_a_shell_ends_the_wait_with_its_cause():
    with Terminal(["sh", "-i"]) as terminal:
        terminal.send(f"{shlex.quote(sys.executable)} -c 1/0\n")
        with pytest.raises(EOFError, match="ZeroDivisionError"):
            terminal.wait_for("Console")


def test_ctrl_c_in_run_says_where_the_program_was(write):
    with Terminal([*VMTUI, "run", write("p.dism", "mov 1 1\nptn 1\n#a: add 2 2 1 jmp 0 #a")]) as terminal:
        terminal.wait_for("1")
        terminal.send("\x03")
        assert terminal.exit_code() == 130
        assert re.search(r"p.dism:3:\d+: error: interrupted \(at PC=", terminal.output.decode())


def test_line_mode_asks_for_input():
    with Terminal([*VMTUI, "debug", PROGRAMS / "sum.pm0"]) as terminal:
        terminal.wait_for("(vmtui)")
        terminal.send("c\r")
        terminal.wait_for("Please Enter an Integer:")
        terminal.send("x\r40 2 0\rq\r")
        assert terminal.exit_code() == 0
        assert re.search(r"(?s)not a whole number.*\n42 +\nHalted", terminal.text)


def test_the_command_that_check_prints_opens_the_failing_case(cli, write):
    program = write("it's mine.dism", "rdn 1\nlod 2 0 100\nadd 3 1 2\nptn 3\nhlt 0")
    cases = write("c.toml", '[[case]]\ninput = [4]\nset = { "M[100]" = 3 }\noutput = [12]')
    command = re.search(r"^ +(vmtui .*)", cli("check", cases, program).out, re.MULTILINE)[1]
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    with Terminal(["sh", "-c", f"exec {command}"], {"PATH": path}) as terminal:
        terminal.wait_for("100:     3")
        terminal.send("c")
        terminal.wait_for("halted")
        terminal.wait_for("R3     7")
        assert "step 5" in terminal.text


def test_check_shows_progress_at_a_terminal():
    with Terminal([*VMTUI, "check", PROGRAMS / "nm.cases.toml", PROGRAMS / "nm.dism"]) as terminal:
        assert (terminal.exit_code(), b"Checking" in terminal.output) == (0, True)
