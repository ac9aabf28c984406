"""Whole screens, against `screens/`. After a change that is meant, set NEW_SCREENS=1 and read the diff."""

import os
from itertools import combinations
from pathlib import Path

import pytest
from textual.geometry import Region

from tests.tui.user import opened
from vmtui.tui.arrangement import Needs, arrange

SCENES = {
    "dism-80x24": ("nm.dism", "input 8 4", "break LOOP", "continue", "continue", "continue"),
    "dism-why-80x24": ("factorial.dism", "input 4", "continue", "why"),
    "dism-140x40": ("factorial.dism", "input 4", "break FACT", "continue", "continue", "step"),
    "sml-80x24": ("add.txt", "step 3"),
    "sml-picture-80x24": ("triangle.sml", "step 400"),
    "sml-text-80x24": ("hello.sml", "continue"),
    "pl0-80x24": ("fibonacci.pl0", "input 5", "goto 60"),
    "pm0-60x16": ("handout.pm0", "goto 11"),
}


@pytest.mark.parametrize("name", SCENES)
async def test_the_screen_is_as_it_was_last_read(name):
    size = tuple(map(int, name.rpartition("-")[2].split("x")))
    async with opened(*SCENES[name], size=size) as user:
        await user.settle()
        shown = "".join(f"{line.rstrip()}\n" for line in user.lines)
    path = Path(__file__).parent / "screens" / f"{name}.txt"
    if "NEW_SCREENS" in os.environ:
        path.write_text(shown, "utf-8")
    assert shown == path.read_text("utf-8")


@pytest.mark.parametrize("extra", ["", "variables", "window", "picture", "answer", "picture answer displays"])
def test_the_panes_cover_every_screen_without_overlap(extra):
    rows = dict.fromkeys(["source", "registers", "memory", "calls", "breakpoints", "console"], 5)
    rows |= dict.fromkeys(extra.split(), 16)
    for width, height in [(60, 9), (60, 12), (80, 17), (80, 20), (119, 50), (120, 20), (140, 36), (200, 70)]:
        for lists, trail in [(False, None), (True, None), (False, True), (True, False)]:
            needs = Needs(rows, 1 + (height > 16), lists_toggled=lists, trail=trail)
            places = arrange(body := Region(0, 0, width, height), needs)
            assert "source" in places and {"console", "answer"} & places.keys()
            assert all(body.contains_region(place) for place in places.values())
            assert sum(place.area for place in places.values()) == body.area
            assert not any(one.overlaps(other) for one, other in combinations(places.values(), 2))
