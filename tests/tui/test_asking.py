"""From a wrong answer to its cause, by keys."""

import pytest

from tests.support import FLOOD
from tests.tui.user import opened

PRODUCT = "rdn 1\nmov 2 37\nmul 3 1 2\nmov 5 4\nstr 5 5 3\nlod 4 5 5\nptn 4\nptn 2\nhlt 0"
NULL_CHECK = "mov 1 0\nstr 0 7 1\nlod 2 0 7\nblt 0 2 #ok\nmov 1 88\nhlt 1\n#ok: hlt 0"
NO_PUSH = "mov 7 65535\nmov 6 65535\nmov 5 1\nmov 2 9\nlod 1 6 -9\nbeq 1 0 #a\n#a: lod 1 7 9"


@pytest.fixture
def product(write):
    return lambda **options: opened(write("p.dism", PRODUCT), "continue", inputs=[113], **options)


async def test_why_a_printed_value_then_there_and_back(product):
    async with product() as user:
        await user.press("shift+tab", "up", "y")
        assert await user.sees("┏━ Why", "4181 was printed", "4181 = 113 × 37", "113, the 1st number read")
        await user.press("down")
        assert await user.sees("› 3 2 mul 3 1 2", "step 2, then copied through M[9]", "halted")
        await user.press("enter")
        assert await user.sees("paused step 2 of 9", "▶ 3 2 mul", "Why ━")
        await user.press("backspace", "escape")
        assert await user.sees("halted with code 0 step 9", "Console", without="4181 = 113")


async def test_a_node_closes_opens_and_tells_why_that_address(product):
    async with product() as user:
        await user.command("why R4")
        assert await user.sees("37, a constant")
        await user.press("left")
        assert await user.sees("113 × 37 ▸", without="37, a constant")
        await user.press("right", "@")
        assert await user.sees("37, a constant", "loaded from M[9]: 9 = 4 + 5")
        await user.press("@")
        assert await user.sees("no more loads or stores")


async def test_a_clicked_value_leads_to_where_it_was_printed(product):
    async with product() as user:
        await user.click("│ 4181", right=3)
        await user.press("enter")
        assert await user.sees("▶ 7 6 ptn 4")


async def test_an_error_code_is_explained_by_its_branch_and_o_skips_the_zero_register(write):
    async with opened(write("p.dism", NULL_CHECK), "continue") as user:
        await user.press("y", "down", "enter")
        assert await user.sees("0 < 0 was false", "▶ 4 3 blt 0 2 #ok")
        await user.press("escape", "o")
        assert await user.sees(":origin R2")


async def test_a_reply_or_a_question_brings_the_console_back(product):
    async with product() as user:
        await user.press("y")
        assert await user.sees("37 was printed")
        await user.command("print R3")
        assert await user.sees("R3 = 4181", without="37 was printed")


@pytest.mark.parametrize(("size", "shown"), [((80, 24), False), ((140, 40), True)])
async def test_the_trail_is_in_view_where_there_is_room_and_else_a_key_away(size, shown):
    async with opened("factorial.dism", "step 7", inputs=[3], size=size) as user:
        assert await user.sees("step 7")
        assert ("Trail" in user.text) == shown
        await user.press(*"r" * (not shown))
        assert await user.sees("Trail", "» jmp 0 #FACT call #FACT")
        await user.press(*["shift+tab"] * 2 * shown, "up", "enter")
        assert await user.sees("step 5 of 7")


async def test_j_goes_back_to_the_last_jump():
    async with opened("nm.dism", "continue", inputs=[8, 1]) as user:
        await user.press("J")
        assert await user.sees("▶ 5 3 #LOOP: beq")


async def test_history_plots_the_writes_and_goes_to_one(write):
    async with opened(write("p.dism", FLOOD), "goto 3000") as user:
        await user.press("tab", "down", "H")
        assert await user.sees("History of R2 · 1,000 writes · 0 to 1000 ▁", "█", "› step 2998 1000 line 2")
        await user.press("home", "down", "enter")
        assert await user.sees("step 4 of 3000", "▶step 4 2")
        await user.press("down", "y")
        assert await user.sees("Why", "2 = 1 + 1")


async def test_after_a_fault_it_says_what_first_went_wrong_and_goes_there(write):
    async with opened(write("p.dism", NO_PUSH), "continue") as user:
        assert await user.sees("It first went wrong on line 6", "! 6 5 beq")
        await user.press("!")
        assert await user.sees("Findings", "! line 6:", "2 findings")
        await user.press("enter")
        assert await user.sees("paused step 5 of 6")
        await user.press("escape", "y")
        assert await user.sees("M[65526]", "beq 1 0 #a line 6")


async def test_variables_are_in_view_and_are_asked_about_by_name():
    async with opened("fibonacci.pl0", "goto 60", inputs=[5]) as user:
        assert await user.sees("Variables", "k 1* fib, frame 0", "n 1* main")
        await user.press("tab", "w")
        assert await user.sees("changes to k")
        await user.press("e")
        assert await user.sees(":set k =")
        await user.press("escape", "y")
        assert await user.sees("k: 1 = 2 − 1", "n := k - 1;")


@pytest.mark.parametrize(
    ("keys", "copied"),
    [
        ([], "hlt 0"),
        (["tab", "home", "down", "down", "right"], "4181"),
        (["shift+tab"], "Enter a natural number: 113\n4181\n37\nSimulation completed with code 0 at PC=8."),
        (["y"], "37 was printed     ptn 2     line 8  step 7\n└─ 37, a constant  mov 2 37  line 2  step 1"),
    ],
)
async def test_what_is_selected_can_be_copied(product, keys, copied):
    async with product() as user:
        await user.press(*keys, "Y")
        assert await user.sees("to your terminal's clipboard")
        assert user.app.clipboard == copied


async def test_code_that_was_overwritten_is_shown_as_it_was_at_its_step():
    async with opened("sort.sml", "continue") as user:
        await user.command("history M[100]")
        assert await user.sees("store 0 0x64")
        await user.command("why @M[100]")
        assert await user.sees("store 0 0x64")
