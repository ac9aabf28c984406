"""What the panes show."""

import pytest
from rich.cells import cell_len

from tests.tui.user import opened


@pytest.mark.parametrize("size", [(60, 16), (80, 24), (140, 40), (240, 70)])
@pytest.mark.parametrize("file", ["factorial.dism", "add.txt", "handout.pm0", "links.pl0"])
async def test_all_four_panes_fit(file, size):
    async with opened(file, "step 3", size=size) as user:
        assert await user.sees("Source", "Registers", "Memory", "Console", "paused", "step 3", "▶", "q Quit")
        assert ("Calls" in user.text) == (size[0] >= 120)
        assert ("M[64..6F] · 100..111" in user.text) == (file == "add.txt")


async def test_all_of_smls_registers_and_window_are_in_sight_at_80_by_24():
    async with opened("add.txt", "display R1", "display R2") as user:
        assert await user.sees("R0 00", "R15 00", "64: 0A 14 00 00 00 00 (100)", "6A: 00", "00: 11 64")
        await user.press("x")
        assert await user.sees("64: 00001010", "6D: 00000000", "00: 00010001")
        await user.press("x", "x")
        assert await user.sees("R0 00", "R15 00", "6A: 00")


async def test_a_screen_that_is_too_small_says_so_and_recovers():
    async with opened("nm.dism", size=(40, 4)) as user:
        await user.press("tab", "escape")
        assert await user.sees("needs at least 60×16")
        await user.pilot.resize_terminal(80, 24)
        assert await user.sees("▶ 2 0 rdn")


async def test_the_next_instruction_is_explained_and_marked():
    async with opened("nm.dism", "step 2", inputs=[8, 4]) as user:
        await user.press("s")
        assert await user.sees("R2 (4) ≠ R0 (0): no jump to #END", "R3 1*", "» 9 7 #END:")
        assert user.underlined == ["0", "4", "used next"]
        await user.press("s", "s")
        assert user.underlined == ["4", "1", "used next"]


async def test_source_is_coloured_and_follows_execution(write):
    async with opened(write("p.dism", "jmp 0 #far\n" + "ptn 0\n" * 500 + "#far: hlt 0 ; done")) as user:
        await user.press("s")
        assert await user.sees("▶ 502 501 #far: hlt 0")
        assert len({user.style(text).color for text in ("#far", "hlt", "; done")}) == 3


async def test_dism_memory_folds_its_zeros(write):
    async with opened(write("p.dism", "mov 1 7\nstr 0 500 1\nstr 0 502 1\nhlt 0"), "step 2") as user:
        assert await user.sees("⋯ 0..499 all 0", "500: 7*", "501: 0", "502: 0", "⋯ 503..65535 all 0")


async def test_compiler_output_shows_its_stack_and_heap():
    async with opened("factorial.dism", "step 25", inputs=[3], size=(140, 40)) as user:
        assert await user.sees(
            "R5 HP", "R6 SP", "R7 FP", "─ heap", "frame 1: #FACT", "◂FP return to #ret2", "◂SP"
        )


async def test_a_compilers_halt_code_is_hinted_at(write):
    async with opened(write("p.dism", "mov 7 65535 mov 6 65535 mov 5 1 mov 1 88 hlt 1"), "continue") as user:
        assert await user.sees("halted with code 88", "null")


async def test_sml_shows_a_byte_every_way_and_the_nibbles():
    async with opened("floats.sml", "step 4") as user:
        await user.command("set M[100] = 0xEA", "show M[100]")
        assert await user.sees("hex EA · dec 234 · signed -22 · bin 11101010 · float -2.5", "[C 0 0 0] halt")
        assert await user.sees("00 load 1 #0x6A 216A ; 2.5")


async def test_the_window_stays_in_view_and_can_be_moved():
    async with opened("add.txt") as user:
        await user.press("tab", "tab", "tab", "end")
        assert await user.sees("64: 0A 14", "F8: 00")
        await user.press("m", *"250", "enter")
        assert await user.sees("M[F4..FF] · 244..255")


async def test_overwritten_code_is_shown_as_it_now_is(write):
    async with opened("sort.sml", "until 16") as user:
        assert await user.sees("▶ 12 10 1164 load 1 0x64 was:")
    async with opened(write("p.sml", "B 3\nH\nD 3 0x21\nD 4 9"), "step") as user:
        assert await user.sees("▶ 03 2109 load 1 #0x09")


async def test_pm0_names_records_and_links():
    async with opened("handout.pm0", "goto 11", size=(140, 40)) as user:
        assert await user.sees(
            "IR 1 0 1", "frame 1: main", "frame 0: proc2", "static link: main", "▶ 7 6 sto 1 4"
        )


async def test_counts_follow_the_run_both_ways_and_dim_what_never_ran():
    async with opened("nm.dism", "goto 12", inputs=[8, 4]) as user:
        assert await user.sees("hlt")
        bright = user.style("hlt")
        await user.press("h")
        assert await user.sees("runs line pc", "3× 5 3 #LOOP:", "2× 6 4 ptn")
        assert user.style("hlt") != bright
        await user.press("S")
        assert await user.sees("2× 5 3 #LOOP:")


async def test_radix():
    async with opened("nm.dism", "set R4 = 26") as user:
        for shown in ("R4 1A", "R4 11010", "R4 26"):
            await user.press("x")
            assert await user.sees(shown)


async def test_search_and_go_to():
    async with opened("factorial.dism") as user:
        await user.press("/", *"fact", "enter")
        assert await user.sees("› 9 6 jmp 0 #FACT")
        await user.press("/", "enter")
        assert await user.sees("› 14 9 #FACT:")
        await user.press("g", *"ret1", "enter")
        assert await user.sees("› 27 22 #ret1:")
        await user.press("g", *"M[300]", "enter")
        assert await user.sees("300: 0", "M[300]: 0")
        await user.command("search zebra")
        assert await user.sees("`zebra` is not in the source.")


async def test_a_pane_that_was_hidden_comes_back_up_to_date():
    async with opened("add.txt") as user:
        for shown in ("main line 3", "PC 04", "main line 5"):
            await user.press("s", "k")
            assert await user.sees(shown)


async def test_zoom():
    async with opened("add.txt") as user:
        assert await user.sees("Source", "Registers")
        await user.press("z")
        assert await user.sees("Source", without="Registers")
        await user.press("tab", "tab", "tab")
        assert await user.sees("Memory", "A0: 00")
        await user.press("escape")
        assert await user.sees("Source", "Registers")


async def test_users_text_stays_text_and_columns_stay_straight(write):
    file = write("[b]\x1b[2J漢.dism", "hlt 0 ; M[sp] [/] \x1b[31m\nhlt 0 ;漢\tx\nhlt 0 ;ab\tx\n")
    async with opened(file) as user:
        await user.command("print [/]")
        assert await user.sees("[b]␛[2J漢.dism", "; M[sp] [/] ␛[31m", "[/]")
        assert "\x1b" in user.screen.controller.debugger.program.source.line(1)
        assert "\x1b" not in user.text
        assert {cell_len(line) for line in user.lines} == {80}
        assert cell_len(user.line(";漢").partition("x")[0]) == cell_len(user.line(";ab").partition("x")[0])


async def test_the_mouse(write):
    async with opened(write("p.dism", "".join(f"mov 1 {n}\n" for n in range(99)))) as user:
        await user.click("3 mov 1 3")
        assert await user.sees("›● 4 3 mov")
        await user.click("mov 1 5", right=2)
        assert await user.sees("› 6 5 mov")
        await user.click("R4", right=3)
        assert await user.sees("R4: 0")
        await user.press("escape")
        await user.click("s Step")
        assert await user.sees("step 1", "mov 1 0 ")
        await user.wheel(10, 5)
        assert await user.sees(without="mov 1 0 ")


def contrast(style):
    def luminance(colour):
        linear = [(c / 12.92 if c <= 0.03928 else ((c + 0.055) / 1.055) ** 2.4) for c in colour.normalized]
        return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    low, high = sorted(luminance(colour.get_truecolor()) for colour in (style.color, style.bgcolor))
    return (high + 0.05) / (low + 0.05)


@pytest.mark.parametrize("theme", ["dark", "light"])
async def test_all_words_are_readable(theme):
    async with opened("handout.pm0", f"theme {theme}", "break 6", "continue", size=(140, 40)) as user:
        assert await user.sees("paused at breakpoint 1", "Calls")
        words = [
            segment for strip in user.strips() for segment in strip if any(map(str.isalnum, segment.text))
        ]
        assert min(contrast(word.style) for word in words) >= 4


async def test_without_colour_the_marks_say_it_all(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with opened("add.txt", "break 6", "continue", "theme light") as user:
        assert await user.sees("●▶ 5 06", "R1 1E*", "NO_COLOR is set")
        assert user.underlined == ["1E", "used next", "00"]


async def test_sixteen_colours_use_the_terminals_own(monkeypatch):
    monkeypatch.delenv("COLORTERM")
    monkeypatch.setenv("TERM", "xterm")
    async with opened("nm.dism") as user:
        assert await user.sees("rdn")
        assert user.style("rdn").color.is_system_defined
        assert user.style("rdn").bgcolor.is_default


async def test_after_a_long_run_only_what_was_written_last_is_starred(write):
    text = "".join(f"mov {register} 9\n" for register in range(1, 8)) + "hlt 0"
    async with opened(write("p.dism", text), "step 7") as user:
        assert await user.sees("R6 9 R7 9*")
        assert user.text.count("9*") == 1


async def test_smls_data_labels_hang_under_their_cells(write):
    text = "load R1,[first]\nstore R1,[total]\nhalt\norg 64h\nfirst: db 5\nsecond: db 6\ntotal: db 0"
    async with opened(write("p.sml", text), "watch total", "continue") as user:
        assert await user.sees("paused at watchpoint 1", "└second")
        assert user.line("└first").index("└total") == user.line("64: 05").index("05*")


async def test_the_picture_changes_both_ways():
    async with opened("triangle.sml", "step 2") as user:
        await user.press("s")
        assert await user.sees("Picture", "│▀ ")
        await user.press("S")
        assert await user.sees("Picture", without="│▀ ")
        await user.press("P")
        assert await user.sees("Memory", without="Picture")


async def test_a_long_explanation_goes_on_in_the_row_below():
    async with opened("factorial.pm0", "until 10", inputs=[3], size=(60, 16)) as user:
        assert await user.sees("next: call proc1", "return to 11")


async def test_a_decimal_address_that_looks_like_the_windows_hex_gets_a_remark():
    async with opened("add.txt", size=(140, 40)) as user:
        await user.command("watch M[66]")
        assert await user.sees("66 is decimal here, which is 0x42.", "`M[0x66]`")
