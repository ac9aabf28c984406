"""Where a breakpoint goes when its file is edited."""

import pytest

from tests.debugger.files import opened

TWINS = "ptn 1|" * 30


@pytest.mark.parametrize(
    ("before", "location", "after", "address"),
    [
        pytest.param("ptn 1|ptn 2|ptn 3|hlt 0", "1", "ptn 4|ptn 5|ptn 2|ptn 6|hlt 1", 2, id="a unique line"),
        pytest.param("ptn 1|ptn 2|ptn 3|ptn 2|hlt 0", "1", "ptn 5|ptn 4|ptn 2|hlt 0", None, id="a lost twin"),
        pytest.param("ptn 1 ptn 2|hlt 0", "1", "ptn 0|ptn 1 ptn 2|hlt 0", 2, id="second on its line"),
        pytest.param("ptn 1|ptn 2 ;a|hlt 0", "1", "ptn 1|ptn 2 ;b|ptn 3|hlt 0", None, id="one neighbour"),
        pytest.param("ptn 1|ptn 2|hlt 0", "1", "ptn 1|ptn 3|hlt 0", None, id="other code in its place"),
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
