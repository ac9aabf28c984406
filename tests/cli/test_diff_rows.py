"""The rows that `diff` accepts, and those that it does not."""

import json

import pytest

ADD = "6 0 4\n10 0 2\n1 0 -5\n2 0 2\n11 0 3"
ADD_TRACE = """Initial values 0 999 1000
0 inc 0 4 1 999 996 0 0 0 0
1 sio 0 2 2 999 995 0 0 0 0 7
2 lit 0 -5 3 999 994 0 0 0 0 7 -5
3 opr 0 2 4 999 995 0 0 0 0 2
4 sio 0 3 5 999 995"""
INITIAL, INC, READ, *_ = ADD_TRACE.split("\n")


@pytest.fixture
def difference(cli, write):
    """Its step, field, and what was expected and found; None if the traces agree."""

    def difference(trace, *options, program=ADD):
        files = write("p.pm0", program), write("trace", trace)
        result = cli("diff", *files, "--json", "--dialect", "2020su", *options)
        found = json.loads(result.out)
        assert result.code == (0 if found["same"] else 1)
        return None if found["same"] else tuple(found[key] for key in ("step", "field", "expected", "found"))

    return difference


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        pytest.param("Initial", "lit 1 2 3 4 5\nInitial", id="a preamble"),
        pytest.param("inc 0 4 1", "inc 4 1", id="no L"),
        pytest.param("inc 0 4 1", "inc 1", id="no L or M"),
        pytest.param("inc 0 4 1", "6 0 4 1", id="no mnemonic"),
        pytest.param("inc 0 4 1", "inc | 0 4 | 1", id="column rules"),
        pytest.param("994 0 0", "994\nstack: 0 0", id="the stack on its own line"),
        pytest.param("5 999 995", "5 999 995 0 0 0 0 2", id="the stack at the halt"),
    ],
)
def test_layouts_that_agree(difference, ours, theirs):
    assert ours in ADD_TRACE
    assert difference(ADD_TRACE.replace(ours, theirs)) is None


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("999 1000", "999 999", (0, "SP", 1000, 999)),
        ("4 999 995", "4 998 995", (4, "BP", 999, 998)),
        ("7 -5", "7 5", (3, "stack", "0 0 0 0 7 -5", "0 0 0 0 7 5")),
        ("0 0 0 0 2", "0 0 0 0 2 -5", (4, "stack", "0 0 0 0 2", "0 0 0 0 2 -5")),
        ("995 0 0 0 0 2", "995", (4, "stack", "0 0 0 0 2", "")),
        (READ, f"Enter an integer: 8\n{READ}", (2, "stack", "0 0 0 0 8", "0 0 0 0 7")),
    ],
)
def test_rows_that_differ(difference, ours, theirs, expected):
    assert difference(ADD_TRACE.replace(ours, theirs)) == expected


def test_given_input_goes_before_what_the_trace_shows(difference):
    assert difference(ADD_TRACE, "--input", "8") == (2, "stack", "0 0 0 0 8", "0 0 0 0 7")


def test_a_trace_that_stops_before_a_read_is_short(difference):
    assert difference(f"{INITIAL}\n{INC}")[:2] == (2, "length")


def test_a_trace_must_end_where_the_program_faults(difference):
    divide_by_zero = "6 0 4\n2 0 5\n11 0 3"
    assert difference(f"{INITIAL}\n{INC}", program=divide_by_zero) is None
    goes_on = f"{INITIAL}\n{INC}\n1 opr 0 5 2 999 997 0 0 0"
    assert difference(goes_on, program=divide_by_zero)[:2] == (2, "length")


@pytest.mark.parametrize("registers", ["2 999 996", "0 0 1000"])
def test_a_return_from_main_may_show_its_links_taken(difference, registers):
    assert difference(f"{INITIAL}\n{INC}\n1 opr 0 0 {registers}", program="6 0 4\n2 0 0") is None
