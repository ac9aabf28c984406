"""Seeded random keys, clicks and resizes, in every state. FUZZ_ROUNDS makes it longer: `make fuzz`."""

import os
import random
from functools import partial

import pytest

from tests.support import PROGRAMS
from tests.tui.user import opened
from vmtui.debugger.commands.table import COMMANDS
from vmtui.debugger.diagnosis import prepare

KEYS = [key for command in COMMANDS for key in command.keys.split() if key not in "qE"]
KEYS += "up down left right pageup pagedown home end enter escape tab shift+tab backspace delete".split()
KEYS += [*"0137[]#漢@", "y", "y", "right", "down", "tab", "tab", "enter"]
LINES = ["set PC = 2", "set M[5] = 9", "show M[200]", "show 3", "display M[PC]", "frame 1", "dialect 2025fa"]
LINES += ["watch M[100]", "show R1", "theme light", "input 3 0", "show :999", "window 0", "memory 0 40"]
LINES += ["history R1", "history M[100]", "why M[995]", "why SP", "cause R2", "output 1", "delete"]
SIZES = [(1, 1), (20, 5), (59, 30), (60, 16), (80, 24), (119, 23), (140, 40), (200, 50)]


def text(name):
    return (PROGRAMS / name).read_text()


PROGRAMS_BY_STATE = {
    "dism running": "mov 1 1\n#a: add 2 2 1\nptn 2\njmp 0 #a",
    "dism waiting": text("factorial.dism"),
    "dism halted": text("simple.dism"),
    "dism faulted": "mov 7 65535\nmov 6 65535\nmov 5 1\njmp 6 0",
    "dism broken": "halt 0\nmov 1, 2",
    "sml running": "L 1 #1\na: A 2 2 1\nG 2 a\nA 3 3 1\nG 3 a\nA 4 4 1\nG 4 a\nA 5 5 1\nB a",
    "sml halted": text("sort.sml"),
    "sml faulted": "2105 B003",
    "sml broken": "L 1 #256\nH",
    "sml drawing": text("triangle.sml"),
    "sml printing": text("hello.sml"),
    "pm0 in doubt": "7 0 3\n6 0 3\n1 0 6\n1 0 7\n2 0 3\n9 0 1\n9 0 3",
    "pm0 running": "var x; while 0 = 0 do begin x := x + 1; write x end.",
    "pm0 waiting": text("factorial.pm0"),
    "pm0 halted": text("links.pl0"),
    "pm0 faulted": "6 0 4\n5 0 0\n11 0 3",
    "pm0 broken": "6 0 4\n1 5\n11 0 3",
}


@pytest.mark.parametrize("seed", range(max(1, int(os.environ.get("FUZZ_ROUNDS", "1")) // 10)))
@pytest.mark.parametrize("state", PROGRAMS_BY_STATE)
async def test_nothing_breaks_it(write, monkeypatch, state, seed):
    monkeypatch.setattr("vmtui.debugger.causes.checkup.prepare", partial(prepare, step_limit=5000))
    chance = random.Random(f"{state} {seed}")
    async with opened(write("program", PROGRAMS_BY_STATE[state]), "continue") as user:
        for _ in range(150 if "FUZZ_ROUNDS" in os.environ else 20):
            roll, (width, height) = chance.random(), user.app.size
            if roll < 0.6:
                await user.press(*chance.choices(KEYS, k=chance.randint(1, 6)))
            elif roll < 0.8:
                # Not the last row, which has Quit.
                await user.pilot.click(offset=(chance.randrange(width), chance.randrange(height - 1 or 1)))
            elif roll < 0.88:
                await user.press("escape", "escape")
                await user.command(chance.choice(LINES))
            elif roll < 0.97:
                await user.pilot.resize_terminal(*chance.choice(SIZES))
            else:
                write("program", chance.choice(list(PROGRAMS_BY_STATE.values())))
                user.screen.reload_if_saved()
                user.screen.reload_if_saved()
        await user.pilot.resize_terminal(80, 24)
        await user.press("escape", "escape", "ctrl+c", "?")
        assert await user.sees("Help", "Run it")
