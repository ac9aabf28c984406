"""The loop of editing and debugging, and the prompt and dialogs."""

import sys
from contextlib import nullcontext
from functools import partial
from pathlib import Path

import pytest

from tests.support import PROGRAMS, example
from tests.tui.user import opened
from vmtui.cli.examples import editable
from vmtui.debugger.commands.table import COMMANDS
from vmtui.debugger.workspace.store import Store
from vmtui.protocol import Refusal
from vmtui.tui.editor import editor_command

NM = (PROGRAMS / "nm.dism").read_text()


async def test_saving_reloads_and_breakpoints_follow(write):
    async with opened(write("p.dism", NM), "break LOOP", "break :6") as user:
        write("p.dism", "mov 7 7\n" + NM.replace("       ptn 1        ; print n\n", ""))
        assert await user.sees("mov 7 7")
        await user.press("k")
        assert await user.sees("● 6 4 #LOOP:", "Breakpoint 2 cannot be placed", "? 2 not placed")


async def test_a_broken_file_shows_its_errors_in_place_and_waits(write):
    async with opened(write("p.dism", "rdn 1\nhalt 0\n"), "break 1") as user:
        assert await user.sees("does not load", "✗ :2 halt 0", "^^^^", "there is no opcode `halt`")
        write("p.dism", "rdn 1\nhlt 0\n")
        assert await user.sees("● ")
        write("p.dism", "rdn 1\nhlt\n")
        assert await user.sees("does not load")
        write("p.dism", "rdn 1\nhlt 0\n")
        assert await user.sees("Registers")
        assert await user.sees("● 2 1 hlt 0")


async def test_a_file_may_become_another_machines(write):
    async with opened(write("p.txt", "L 9 #1\nH"), "show R9") as user:
        write("p.txt", NM)
        assert await user.sees("DISM")
        await user.press("tab")
        assert await user.sees("┏━ Registers", "PC: 0")


async def test_e_opens_the_editor_at_the_cursor_and_reloads(write, monkeypatch):
    editor = write("editor.py", "import sys; open(sys.argv[2], 'a').write('; opened at ' + sys.argv[1])")
    monkeypatch.setenv("EDITOR", f'"{sys.executable}" "{editor}"')
    async with opened(write("p.dism", NM)) as user:
        monkeypatch.setattr(user.app, "suspend", nullcontext)
        await user.press("down", "E")
        assert await user.sees("; opened at +3")
        monkeypatch.setenv("EDITOR", "no-such-editor")
        await user.press("E")
        assert await user.sees("there is no such program")


async def test_an_example_is_edited_as_a_copy(write, tmp_path, monkeypatch):
    editor = write("editor.py", "import sys; open(sys.argv[2], 'a').write('; mine')")
    monkeypatch.setenv("EDITOR", f'"{sys.executable}" "{editor}"')
    monkeypatch.chdir(tmp_path)
    async with opened("nm.dism", "break END", editable=partial(editable, "nm.dism")) as user:
        monkeypatch.setattr(user.app, "suspend", nullcontext)
        await user.press("E")
        assert await user.sees("; mine", "● 9 7 #END:")
    with pytest.raises(Refusal, match="File exists"):
        editable(None, str(PROGRAMS / "nm.dism"))
    assert [(folder / "nm.dism").read_text() for folder in (PROGRAMS, tmp_path)] == [NM, NM + "; mine"]


def test_editors_that_spell_the_line_differently(monkeypatch):
    monkeypatch.setattr("shutil.which", lambda name: name if " " not in name else None)
    monkeypatch.setenv("EDITOR", "code --wait")
    assert editor_command("-x", 7) == ["code", "--wait", "--goto", f"{Path('-x').absolute()}:7"]


async def test_breakpoints_watches_and_the_theme_outlive_the_app():
    async with opened("nm.dism") as user:
        await user.command("break END", "watch R2")
        await user.press("T", *"light", "enter")
    async with opened("nm.dism", size=(140, 40)) as user:
        assert await user.sees("● 1 at 7 (#END)", "◎ 2 changes to R2")
        assert user.app.theme == "light"


async def test_a_damaged_store_does_not_stop_the_app():
    Store().folder.mkdir()
    (Store().folder / "settings.json").write_text("{")
    async with opened("nm.dism") as user:
        await user.command("theme light")
        assert await user.sees("Saved state is damaged")
    assert (Store().folder / "settings.json").read_text() == "{"


async def test_the_dialect_is_in_the_header_and_can_be_changed(write):
    file = write("p.txt", example("links.pl0", dialect="2024fa").assembled())
    async with opened(file) as user:
        guessed = f"PM/0 {user.screen.controller.debugger.program.dialect}"
        assert guessed in user.lines[0]
        assert await user.sees(guessed)
        await user.press("D", *"2024fa", "enter")
        assert await user.sees("PM/0 2024fa", without=guessed)
        await user.command("dialect 1999")
        assert await user.sees("PM/0 2024fa", "no dialect `1999`")


async def test_the_picker_previews_and_opens(write, tmp_path, monkeypatch):
    write("[mine].txt", "ptn 3 ; my own\nhlt 0")
    write("notes.txt", "ptn 1\nhlt 0")
    monkeypatch.chdir(tmp_path)
    async with opened(None) as user:
        assert await user.sees("In this folder", "[mine].txt · DISM, 2 instructions", "; my own", "nm.dism")
        assert await user.sees("notes.txt")
    write("notes.txt", "Buy milk.")
    async with opened(None) as user:
        assert await user.sees("In this folder", "[mine].txt", "nm.dism")
        assert "notes.txt" not in user.text
        await user.press("down", "enter", "s")
        assert await user.sees("add.txt · SML", "step 1")


async def test_the_prompt_completes_recalls_and_repeats():
    async with opened("nm.dism", inputs=[8, 4]) as user:
        await user.press(":", *"unt", "tab", "l", "tab")
        assert await user.sees(":until LOOP")
        await user.press("enter", ":", "enter")
        assert await user.sees("step 7")
        await user.press(":", *"p r", "tab", "tab", "enter")
        assert await user.sees("R1 = 8")
        await user.press(":", "up", "up")
        assert await user.sees(":until LOOP")
        await user.press("escape")
        assert await user.sees("q Quit")


async def test_the_palette_has_every_command_with_its_key():
    async with opened("add.txt") as user:
        await user.press("ctrl+p")
        for command in COMMANDS:
            assert await user.sees(" ".join([command.name, *command.keys.split()[:1], command.summary[:5]]))
            await user.press("down")
        await user.press(*"cont", "enter")
        assert await user.sees("halted")


@pytest.mark.parametrize(
    ("file", "row"), [("nm.dism", "lod d s i"), ("add.txt", "L r xy"), ("sum.pm0", "lit")]
)
async def test_help_has_the_keys_and_this_machines_instructions(file, row):
    async with opened(file) as user:
        await user.press("?")
        assert await user.sees("Stop somewhere Move the cursor", "S Take back one instruction")
        for _ in range(8):
            if row not in user.text:
                await user.press("pagedown")
        assert await user.sees(row)
        await user.press("escape", "s")
        assert await user.sees("Source")
