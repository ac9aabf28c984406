"""Moving through a run, by keys."""

import pytest

from tests.support import FLOOD
from tests.toy import COUNTDOWN, load_toy
from tests.tui.user import opened
from vmtui.debugger.commands.table import COMMANDS


async def test_a_prompt_takes_the_keys_and_the_command_carries_on():
    async with opened("nm.dism") as user:
        await user.press("c")
        assert await user.sees("waiting for input", "Enter a natural number:", "┏━ Console")
        await user.press("-", "8", "enter")
        assert await user.sees("this one is negative", "waiting for input")
        await user.press("9", "backspace", "8", "enter", "1", "enter")
        assert await user.sees(
            "Simulation completed with code 0 at PC=7.", "halted with code 0", "┏━ line pc · Source"
        )


@pytest.mark.parametrize("size", [(60, 16), (80, 24), (140, 40)])
async def test_the_question_is_in_sight_however_full_the_console(size):
    async with opened("sum.pm0", "continue", size=size) as user:
        for number in range(10, 18):
            await user.press(*str(number))
            assert await user.sees(f"Please Enter an Integer: {number}")
            await user.press("enter")


async def test_the_question_takes_only_what_numbers_are_made_of():
    async with opened("nm.dism", "step") as user:
        await user.press(*"1X,0j00")
        assert user.panes.console.field.value == "1000"


@pytest.mark.parametrize("keys", [["?", "space"], ["?", "ctrl+c"], ["ctrl+p", "ctrl+c"]])
async def test_pause_works_behind_a_dialog(write, keys):
    async with opened(write("flood.dism", FLOOD), "continue") as user:
        await user.press(*keys, "escape")
        assert await user.sees("paused")


async def test_holding_s_types_nothing_into_the_prompt_and_other_keys_still_work():
    async with opened("sum.pm0") as user:
        await user.press(*"ssssss")
        assert (user.panes.console.field.value, await user.sees("Please Enter an Integer:", "step 1")) == (
            "",
            True,
        )
        await user.command("input 5")
        assert await user.sees("Please Enter an Integer: 5", "step 2")


async def test_escape_leaves_the_question_unanswered():
    async with opened("nm.dism") as user:
        await user.press("c")
        assert await user.sees("natural number:")
        await user.press("escape")
        assert await user.sees(without="natural number:")
        assert await user.sees("paused step 0")


@pytest.mark.parametrize("keys", [[*["down"] * 7, "b"], ["B", *"en", "enter"], [":", *"b END", "enter"]])
async def test_ways_to_set_a_breakpoint(keys):
    async with opened("nm.dism", inputs=[8, 4]) as user:
        await user.press(*keys, "c")
        assert await user.sees("paused at breakpoint 1 step 20", "●▶ 9 7 #END:")


async def test_run_to_cursor_and_restart():
    async with opened("nm.dism", inputs=[8, 4]) as user:
        await user.press(*["down"] * 5, "t")
        assert await user.sees("step 5", "▶ 7 5 sub")
        await user.press("R")
        assert await user.sees("step 0", "▶ 2 0 rdn")


@pytest.mark.parametrize("key", ["space", "ctrl+c"])
async def test_pause_works_while_a_loop_prints(write, key):
    async with opened(write("flood.dism", FLOOD)) as user:
        await user.press("c")
        assert await user.sees("running", "space pauses")
        await user.press(key)
        machine = user.screen.controller.machine
        assert await user.sees(f"paused step {machine.steps}", f"│ {machine.tapes.events[-1]} ")


async def test_a_breakpoint_can_be_set_at_the_cursor_during_a_run(write):
    async with opened(write("flood.dism", FLOOD + "\nhlt 0")) as user:
        await user.press("c", "end", "x", "b")
        assert await user.sees("running", "›● 5 4 hlt 0")


async def test_a_fault_stops_on_its_instruction_and_can_be_stepped_back_from(write):
    async with opened(write("p.dism", "mov 1 70000\nlod 2 1 0\nhlt 0")) as user:
        await user.press("c")
        assert await user.sees("✗ 2 1 lod", "Fault on line 2: address 70000")
        assert "70000" in user.underlined
        await user.press("S")
        assert await user.sees(without="Fault")


async def test_going_back_takes_output_back_and_offers_to_forget():
    async with opened("nm.dism", size=(80, 40)) as user:
        await user.press("c", *"77", "enter", "1", "enter")
        assert await user.sees("number: 77")
        await user.press("C")
        assert await user.sees(without="number: 77")
        assert await user.sees("step 0 of 9", "will read 77 1 again · i asks afresh")
        await user.press("i", "s")
        assert await user.sees("waiting for input")


async def test_a_click_on_the_timeline_goes_there():
    async with opened("nm.dism", "continue", inputs=[8, 4]) as user:
        assert await user.sees("step 21")
        await user.pilot.click(offset=(40, 22))
        assert await user.sees("step 11 of 21", "━" * 40 + "●" + "─" * 37)


async def test_origin_of_the_selected_register_then_of_what_it_came_from():
    async with opened("marks.dism", "until 11", inputs=[50, 70, 40, 55, 65, 90]) as user:
        await user.press("tab", "left", "right", "right")
        assert await user.sees("R2: 90")
        await user.press("o")
        assert await user.sees("▶ 12 8 lod 2 0 5")
        await user.press("escape", "o")
        assert await user.sees(":origin M[5]")
        await user.press("enter")
        assert await user.sees("▶ 10 6 str 3 0 1", "writes 90 to M[5], over 50")


async def test_watch_and_edit_the_selected_cell():
    async with opened("add.txt") as user:
        await user.click("64:", right=12)
        await user.press("w", "c")
        assert await user.sees("M[0x66] (102) changed", "from 0 (0x00) to 30 (0x1E)")
        await user.press("e", *"256", "enter")
        assert await user.sees("holds 0 to 255")
        await user.press("e", "7", "enter")
        assert await user.sees("14 07*")


async def test_choosing_a_frame_shows_its_line_and_its_cells():
    async with opened("factorial.pm0", "until 16", inputs=[3], size=(140, 40)) as user:
        await user.press("u", "u")
        assert await user.sees("▶ 2 proc1 line 12", "› ▷ 12 10 cal", "▷ frame 2: proc1")
        await user.click("4 main")
        assert await user.sees("▷ frame 4: main")


async def test_the_lists_are_a_key_away_and_can_be_worked():
    async with opened("nm.dism", "break LOOP if R2", "display R2 * 2", "continue", inputs=[8, 4]) as user:
        assert await user.sees("Displayed", "R2 * 2 = 8")
        await user.press("k")
        assert await user.sees("◆ 1 at 3 (#LOOP), line 5, if", "1 hit", "= 1 R2 * 2 = 8", "0 main")
        await user.press("end", "tab", "tab", "enter")
        assert await user.sees("›◆▶ 5 3 #LOOP:")
        await user.press("tab", "tab", "right")
        assert await user.sees("○ 1 at 3")
        await user.press("delete")
        assert await user.sees("Deleted breakpoint 1.")
        await user.press("k")
        assert await user.sees("Registers")


async def test_an_endless_loop_is_told_and_may_be_run_anyway(write):
    async with opened(write("p.dism", "#a: jmp 0 #a")) as user:
        await user.press("c")
        assert await user.sees("Endless loop at line 1")
        await user.press("c")
        assert await user.sees("running")


async def test_a_search_shows_progress_and_can_be_paused(write, monkeypatch):
    async with opened(write("flood.dism", FLOOD), "goto 90000") as user:
        assert await user.sees("step 90000")
        monkeypatch.setattr("vmtui.tui.controller._SLICE_SECONDS", 0)
        monkeypatch.setattr("vmtui.tui.screen._REST_SECONDS", 3600)
        await user.press(":", *"origin R1", "enter")
        assert await user.sees("searching back")
        await user.press("space")
        assert await user.sees("Search stopped.", "paused step 90000")


async def test_keys_typed_ahead_wait_for_a_quick_answer(monkeypatch):
    async with opened("nm.dism", "input 8 2", "continue") as user:
        monkeypatch.setattr("vmtui.tui.controller._SLICE_SECONDS", 0)
        await user.press("y", "Y")
        assert "8, the 1st number read" in user.app.clipboard


async def test_a_slow_answer_shows_progress_and_can_be_paused(write, monkeypatch):
    async with opened(write("flood.dism", FLOOD), "goto 90000") as user:
        assert await user.sees("step 90000")
        monkeypatch.setattr("vmtui.tui.controller._ANSWER_SECONDS", 0)
        monkeypatch.setattr("vmtui.tui.screen._REST_SECONDS", 3600)
        await user.press(":", *"history R2", "enter")
        assert await user.sees("searching")
        await user.press("space")
        assert await user.sees("Search stopped.", "paused step 90000")


async def test_animation_runs_to_a_breakpoint_at_the_chosen_speed():
    async with opened("add.txt", "break 6") as user:
        await user.press("-", "-", "a")
        assert await user.sees("animating, 1/s")
        await user.press(*"++++++")
        assert await user.sees("paused at breakpoint 1")
        assert not user.screen.controller.animating


async def test_pl0_shows_line_and_instruction_and_steps_by_either():
    async with opened("handout.pl0", "until :9") as user:
        assert await user.sees("▶ 9 i := 1;", "frame 0: sub", "989: 9* j")
        await user.press("v")
        assert await user.sees("▷ 9 i := 1;", "▶ 5 lit 0 1")
        await user.press("s")
        assert await user.sees("▷ 9 i", "▶ 6 sto 1 4", "pop 1 into i, M[995]")
        await user.press("l")
        assert await user.sees("▷ 10 h")
        await user.press("L")
        assert await user.sees("▶ 5 lit 0 1")
        await user.press("v")
        assert await user.sees("▶ 9 i := 1;", without="lit 0 1")


async def test_a_fourth_machine_gets_the_whole_app(write):
    async with opened(write("count.toy", COUNTDOWN), loader=load_toy) as user:
        await user.press("c", "3", "enter")
        assert await user.sees("Toy", "The end.", "toy box")
        await user.command("origin M[2]")
        assert await user.sees("▶ 3 2 put", "A 2", "next: M[A] = A")
        await user.press("?", *["pagedown"] * 3)
        assert await user.sees("Toy instructions")


@pytest.mark.parametrize("file", ["sort.sml", "bad.dism"])
async def test_every_command_can_be_given_without_an_argument(write, file):
    async with opened(write(file, "halt 0") if file == "bad.dism" else file) as user:
        for command in COMMANDS[:-1]:
            await user.command(command.name)
            await user.press("escape")
        assert user.app.is_running
        await user.press("q")
    assert user.app.return_code == 0
