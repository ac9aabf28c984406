"""Where a breakpoint goes when its file is edited."""

import random
import re

import pytest

from bench.programs import compiler_output
from tests.debugger.files import opened
from tests.support import load, set_constants
from vmtui.debugger.breakpoints.anchors import LineIndex

TWINS = "ptn 1|" * 30


@pytest.mark.parametrize(
    ("before", "location", "after", "address"),
    [
        pytest.param("ptn 1|ptn 2|ptn 3|hlt 0", "1", "ptn 4|ptn 5|ptn 2|ptn 6|hlt 1", 2, id="a unique line"),
        pytest.param("ptn 1|ptn 2|ptn 3|ptn 2|hlt 0", "1", "ptn 1|ptn 3|ptn 2|hlt 0", None, id="a lost twin"),
        pytest.param("ptn 1 ptn 2|hlt 0", "1", "ptn 0|ptn 1 ptn 2|hlt 0", 2, id="second on its line"),
        pytest.param(
            "ptn 1|ptn 2 ;a|hlt 0", "1", "ptn 1|ptn 2 ;b|ptn 3|hlt 0", 1, id="a new comment and neighbour"
        ),
        pytest.param("ptn 1|ptn 2|hlt 0", "1", "ptn 1|ptn 3|hlt 0", 1, id="mended"),
        pytest.param(f"{TWINS}hlt 0", "15", f"{TWINS}hlt 1", 15, id="the nearest of many twins"),
        pytest.param("ptn 1|#a: ptn 2|hlt 0", ":2", "ptn 0|ptn 1|#a: ptn 3|hlt 0", 2, id="its line's label"),
    ],
)
def test_where_it_goes(write, before, location, after, address):
    workspace = opened(write("p.dism", before.replace("|", "\n")), f"break {location}")
    write("p.dism", after.replace("|", "\n"))
    workspace.load()
    assert [point.address for point in workspace.debugger.breakpoints] == [address]


def test_a_breakpoint_where_there_is_no_line_keeps_its_address(write):
    path = opened(write("p.sml", "L 1 #1\nH"), "break 0x40").path
    assert [point.address for point in opened(path).debugger.breakpoints] == [0x40]


def addresses_after(write, before, location, after, reopen):
    workspace = opened(write("p.dism", before.replace("|", "\n")), f"break {location}")
    write("p.dism", after.replace("|", "\n"))
    workspace = opened(workspace.path) if reopen else workspace
    news = [] if reopen else workspace.load()
    return [point.address for point in workspace.debugger.breakpoints], news


@pytest.mark.parametrize("reopen", [False, True])
def test_renumbered_labels_move_nothing(write, reopen):
    text = "mov 1 1|beq 1 0 #{0}|ptn 1|#{0}: mov 2 2|beq 1 0 #{1}|ptn 2|#{1}: hlt 0"
    assert addresses_after(write, text.format(1, 2), ":5", text.format(2, 3), reopen) == ([4], [])


@pytest.mark.parametrize("reopen", [False, True])
def test_among_long_runs_of_twins_it_follows_the_insertion(write, reopen):
    def compiled(*values):
        push = "|str 6 0 1|sub 6 6 2|blt 5 6 #{0}|hlt 2|#{0}: mov 0 0"
        pushes = (push.format(3 * at + n) for at in range(len(values)) for n in range(3))
        return "|".join(f"mov 1 {value}" + next(pushes) + next(pushes) + next(pushes) for value in values)

    assert addresses_after(write, compiled(5, 6, 7), "26", compiled(4, 5, 6, 8), reopen)[0] == [42]


def test_a_serial_number_may_be_in_the_middle_of_a_label(write):
    text = "#c{0}m0: mov 1 1|ptn 1|#c{1}m0: mov 2 2|ptn 2|hlt 0"
    assert addresses_after(write, text.format(1, 2), ":3", text.format(2, 3), reopen=False) == ([2], [])


@pytest.mark.parametrize("is_huge", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_it_keeps_its_line_through_a_new_compilation(monkeypatch, seed, is_huge):
    """Labels are renumbered, statements come and go, and some lines are mended."""
    if is_huge:
        set_constants(monkeypatch, "vmtui.debugger.breakpoints", _MOST_PAIRS=2000, _NEARBY=20)
    chance, before = random.Random(seed), compiler_output(9).splitlines()
    rows = [
        (line, re.sub(r"(?<=#ok)\d+", lambda n: str(int(n[0]) + 2), text))
        for line, text in enumerate(before, 1)
    ]
    mended, removed = chance.sample([at for at, text in enumerate(before) if text.startswith("lod")], 2)
    rows[mended] = mended + 1, "lod 2 6 2"
    del rows[removed]
    for at in (3, chance.randrange(len(rows)), len(rows)):
        rows[at:at] = [(None, "mov 4 4"), (None, "ptn 4")]
    old, new = (LineIndex(load("|".join(lines), "dism")) for lines in (before, [text for _, text in rows]))
    wanted = {line - 1: address for address, (line, _) in enumerate(rows) if line} | {removed: None}
    for address in (mended, removed, *chance.sample(range(len(before)), 20)):
        assert new.find(old.anchor(address, None), old.outline) == wanted[address]
