"""A save costs nothing, and a doubt is asked about once."""

import json

from tests.support import PROGRAMS
from tests.tui.user import opened

NM = (PROGRAMS / "nm.dism").read_text()
SIX_TIMES_SEVEN = "7 0 3\n6 0 3\n1 0 6\n1 0 7\n2 0 3\n9 0 1\n9 0 3\n"
QUESTION = "`2 0 3`, on line 5, is"


async def test_typed_input_is_kept_and_can_be_given_afresh(write):
    async with opened(write("p.dism", NM)) as user:
        await user.press("c", *"77 2", "enter")
        write("p.dism", f"; mended\n{NM}")
        assert await user.sees("Your input is kept: 77 2.", "will read 77 2 again")
        await user.press("c")
        assert await user.sees("halted", "Your input is kept")
        await user.press("R", "c")
        assert await user.sees("waiting for input", without="Your input is kept")


async def test_values_set_before_the_first_step_last_through_saves_and_those_of_x_through_restarts(write):
    async with opened(write("p.dism", NM), "set R5 = 55") as user:
        await user.command("set R6 = 66")
        write("p.dism", f"; mended\n{NM}")
        assert await user.sees("; mended", "R5 55", "R6 66")
        await user.press("R")
        assert await user.sees("R5 55", "R6 0")


async def test_news_of_two_unseen_saves_stays_above_any_output_until_escape(write):
    async with opened(write("p.dism", NM), "break END", "break :4", "disable", inputs=[8, 40]) as user:
        write("p.dism", f"; one\n{NM}")
        assert await user.sees("Breakpoint 1 moved from line 9 to line 10.")
        write("p.dism", f"; one\n; two\n{NM}")
        assert await user.sees("Breakpoint 1 moved from line 10 to line 11.", without="line 9 to")
        write("p.dism", f"; one\n; 3rd\n{NM}")
        assert await user.sees("; 3rd")
        await user.press("c")
        assert await user.sees("halted", "Breakpoint 1 moved from line 10 to line 11.")
        await user.press("escape")
        assert await user.sees(without="Breakpoint 1 moved")


async def test_remarks_give_way_to_the_programs_output():
    async with opened("nm.dism", inputs=[8, 4]) as user:
        await user.press("end", "b")
        assert await user.sees("Breakpoint 1 set")
        await user.press("c")
        assert await user.sees("paused at breakpoint 1", without="Breakpoint 1 set")


async def test_the_prompt_recalls_an_earlier_run_and_deleting_can_be_undone():
    async with opened("nm.dism") as user:
        await user.command("break END", "d")
        assert await user.sees("`undelete` brings them back")
        await user.command("undelete")
    async with opened("nm.dism") as user:
        await user.press(":", "up", "up", "up")
        assert await user.sees(":break END", "● 9 7 #END")


async def test_a_doubt_is_asked_before_the_first_step_and_kept_for_the_course(write, tmp_path, cli):
    file = write("p.txt", SIX_TIMES_SEVEN)
    async with opened(file, "continue") as user:
        assert await user.sees(QUESTION, "`mul`; prints 42", "`sub`; prints -1")
        assert user.screen.controller.machine.steps == 0
        await user.press(*"2025fa", "enter")
        assert await user.sees("Keep 2025fa in vmtui.toml?")
        await user.press("enter")
        assert await user.sees("PM/0 2025fa", "halted", "│ 42")
    assert (tmp_path / "vmtui.toml").read_text() == '[pm0]\ndialect = "2025fa"\n'
    result = json.loads(cli("run", "--json", file).out)
    assert (result["output"], result["rivals"]) == ([42], [])


async def test_an_answer_for_one_file_is_not_asked_for_again(write, tmp_path):
    file = write("p.txt", SIX_TIMES_SEVEN)
    async with opened(file) as user:
        await user.press(*"2025fa", "enter", "down", "enter")
    async with opened(file, "continue") as user:
        assert await user.sees("PM/0 2025fa", "│ 42")
    assert not (tmp_path / "vmtui.toml").exists()


async def test_a_waived_doubt_stays_told_through_saves(write):
    async with opened(write("p.txt", SIX_TIMES_SEVEN)) as user:
        assert await user.sees(QUESTION)
        await user.press("escape")
        assert await user.sees("the result may differ as", without=QUESTION)
        write("p.txt", SIX_TIMES_SEVEN.replace("1 0 7", "1 0 8"))
        assert await user.sees("1 0 8", "the result may differ as", without=QUESTION)


async def test_a_course_file_that_cannot_take_the_answer_loses_nothing(write, tmp_path):
    write("vmtui.toml", "pm0 = {}\n")
    async with opened(write("p.txt", SIX_TIMES_SEVEN)) as user:
        await user.press(*"2025fa", "enter", "enter")
        assert await user.sees("PM/0 2025fa", "Add this under")
    assert (tmp_path / "vmtui.toml").read_text() == "pm0 = {}\n"
