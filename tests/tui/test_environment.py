"""The app among other programs: the shell, the editor, the locale and the disk."""

import errno
import json
import os
import shlex
import sys
from pathlib import Path

import pytest

from tests.support import PROGRAMS
from tests.tui.user import opened
from vmtui.cli.examples import editable
from vmtui.debugger.workspace.store import Store
from vmtui.protocol import Refusal
from vmtui.tui.editor import editor_command
from vmtui.tui.terminal import wait_for_foreground

if sys.platform == "win32":
    pytest.skip("these need a POSIX shell and terminal", allow_module_level=True)

import resource
import termios

from scripts.terminal import VMTUI, Terminal

NM = str(PROGRAMS / "nm.dism")


def test_ctrl_z_stops_the_program_that_started_the_app_too():
    like_make = ["sh", "-c", '"$@"; echo "ended with $?"', "sh"]
    with Terminal(["sh", "-i"], {"PS1": "ready> "}) as terminal:
        terminal.send(shlex.join([*like_make, *VMTUI, NM]) + "\n")
        terminal.wait_for("Quit")
        terminal.send("\x1a")
        terminal.wait_for("Stopped")
        assert terminal.is_restored
        terminal.clear()
        terminal.send("bg; wait; echo $((6 * 7))x\n")
        terminal.wait_for("42x")
        terminal.send("fg\n")
        terminal.wait_for("Console")
        terminal.send("q")
        terminal.wait_for("ended with 0")


def test_a_job_in_the_background_waits_on_when_a_signal_interrupts_it(monkeypatch):
    def interrupted(_):
        raise termios.error(errno.EINTR, "Interrupted system call")

    foreground_groups = [os.getpgrp(), -1, -1]
    monkeypatch.setattr("os.tcgetpgrp", lambda _: foreground_groups.pop())
    monkeypatch.setattr("termios.tcdrain", interrupted)
    wait_for_foreground()
    assert foreground_groups == []


def test_a_terminal_that_is_not_utf_8_is_drawn_in_ascii():
    command = [*VMTUI, NM, "--input", "8 2", "-b", "LOOP", "-x", "continue"]
    with Terminal(command, {"PYTHONIOENCODING": "ascii"}) as terminal:
        for text in ("+= line pc . Source", "B>", "!=", "Quit"):
            terminal.wait_for(text)
        assert terminal.output.isascii()


@pytest.mark.parametrize(("encoding", "shown"), [("utf-8", "a\ufffdz"), ("latin-1", "`a\xe9z`")])
def test_a_byte_that_is_not_utf_8_is_only_a_key(encoding, shown):
    with Terminal([*VMTUI, NM], {"PYTHONIOENCODING": encoding}) as terminal:
        terminal.wait_for("step 0")
        os.write(terminal._master, b":a\xe9z\r")
        terminal.wait_for("There is no command")
        assert shown.encode(encoding) in terminal.output


async def test_a_crash_outside_the_message_loop_is_not_a_success():
    async with opened("nm.dism") as user:
        user.app.panic()
    assert user.app.return_code == 1


@pytest.mark.parametrize(("value", "colourless"), [("", False), ("0", True)])
async def test_an_empty_no_color_is_not_set(monkeypatch, value, colourless):
    monkeypatch.setenv("NO_COLOR", value)
    async with opened("nm.dism") as user:
        assert (user.app.no_color, user.app.theme == "dark") == (colourless, not colourless)


async def test_pc_is_shown_in_the_chosen_radix():
    async with opened("add.txt", "# a comment", "set PC = 16") as user:
        assert await user.sees("PC 10")
        await user.command("radix", "radix")
        assert await user.sees("decimal", "PC 16")


async def test_a_save_that_failed_is_tried_again_on_leaving(monkeypatch):
    Store().folder.write_text("in the way")
    async with opened("nm.dism", "theme light") as user:
        assert await user.sees("cannot be written")
        Store().folder.unlink()
    assert json.loads((Store().folder / "settings.json").read_text())["theme"] == "light"


@pytest.fixture
def editor(write, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("EDITOR", "no-such-editor")
    Path(path := write("my editor", "")).chmod(0o755)
    return path


@pytest.mark.parametrize(
    ("platform", "setting", "options"),
    [
        ("linux", "~/my editor", []),
        ("linux", "~/'my editor' -c 'set $HOME' ''", ["-c", "set $HOME", ""]),
        ("linux", '"${HOME}/my editor" ${NOT_SET:--w}', ["-w"]),
        ("win32", '"$HOME/my editor" -c "a b" --in=C:\\x#', ["-c", "a b", "--in=C:\\x#"]),
    ],
)
def test_visual_comes_first_and_is_read_as_a_shell_would(editor, monkeypatch, platform, setting, options):
    monkeypatch.setenv("VISUAL", setting)
    monkeypatch.setattr("shutil.which", lambda name: name if name == editor else None)
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", platform)
        assert editor_command("/p", 3) == [editor, *options, "+3", "/p"]


@pytest.mark.parametrize(("visual", "told"), [("", "EDITOR is `no-such"), ("vi 'x", "VISUAL .* unclosed")])
def test_a_bad_setting_is_named(editor, monkeypatch, visual, told):
    monkeypatch.setenv("VISUAL", visual)
    with pytest.raises(Refusal, match=told):
        editor_command("p", 1)


def test_a_copy_that_does_not_fit_is_not_left_in_the_way(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, hard))
    try:
        with pytest.raises(Refusal, match="File too large"):
            editable(None, NM)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft, hard))
    assert Path(editable(None, NM)).read_text() == Path(NM).read_text()
