"""When a breakpoint or a watch stops the run, and what is kept of it."""

import json

import pytest

from tests.debugger.files import listed, opened, record_path
from tests.support import PROGRAMS, Debugging, load
from vmtui.protocol import Reason

NM = (PROGRAMS / "nm.dism").read_text()
NESTED = """var x;
procedure inner; var y; begin y := 9; x := 1 end;
procedure outer; var y;
begin
  y := 2;
  call inner;
  x := 5
end;
begin call outer; x := 6; x := 7 end."""


@pytest.fixture
def nm():
    return Debugging("nm.dism", [8, 4])


def test_a_number_is_never_given_twice(nm):
    assert nm("break 1", "break 2", "delete 1", "break 3").startswith("Breakpoint 3 set")


@pytest.mark.parametrize(
    ("first", "second"), [("break 3", "break 3 if R1"), ("break 3", "tbreak 3"), ("watch R1", "rwatch R1")]
)
def test_points_that_differ_in_their_terms_are_not_twins(nm, first, second):
    assert " 2 set " in nm(first, second)


def test_a_halted_machine_hits_no_breakpoint(nm):
    nm("break END", "continue", "continue")
    assert nm.reason is Reason.HALTED
    assert nm("info breakpoints").endswith("; 1 hit")
    nm("ignore 1 1", "reverse-continue")
    assert nm.reason is Reason.START_OF_HISTORY


def test_a_failed_condition_stops_at_once_and_uses_nothing_up(nm):
    assert "division by zero" in nm("tbreak LOOP if 1 / R0", "ignore 1 2", "continue")
    assert nm.machine.steps == 3
    assert nm("info breakpoints").endswith("once, ignoring 2 hits; 0 hits")


def test_writing_the_same_value_is_no_change():
    debug = Debugging(load("mov 1 0|mov 1 5|hlt 0"))
    assert debug("watch R1", "step", "step") == "Watchpoint 1: R1 changed from 0 to 5"
    debug("restart", "break 1", "continue")
    assert debug.reason is Reason.BREAKPOINT


def test_reads_and_changes_of_one_place_are_told_apart():
    debug = Debugging(load("mov 1 5|add 1 1 0|hlt 0"))
    assert debug("watch R1", "rwatch R1", "continue") == "Watchpoint 1: R1 changed from 0 to 5"
    assert debug("continue") == "Watchpoint 2: R1 was read: 5"


@pytest.fixture
def in_outer():
    debug = Debugging(load(NESTED, "pl0"))
    debug("until :5")
    return debug


@pytest.mark.parametrize("switch", ["disable", "ignore 1 9"])
def test_a_watch_on_a_local_ends_at_the_return_even_if_it_is_silent(in_outer, switch):
    assert in_outer("watch y", switch, "continue").count("has ended") == 1
    assert (in_outer.machine.depth, in_outer.value("x")) == (0, 5)
    assert in_outer("info breakpoints") == "There are no breakpoints or watchpoints."


def test_a_disabled_watch_on_a_local_is_silent_beside_an_enabled_one(in_outer):
    said = in_outer("watch y", "watch y if 1", "disable 1", "continue")
    assert said == "Watchpoint 2: y changed from 0 to 2"


def test_a_watchs_condition_keeps_the_variables_of_where_it_was_set(in_outer):
    assert in_outer("watch x if y == 2", "continue") == "Watchpoint 1: x changed from 0 to 1"


def test_numbers_order_and_terms_are_remembered(write):
    path = opened(write("p.dism", NM), "break 0", "watch R1", "tbreak 1", "delete 1", "ignore 3 4").path
    assert listed(opened(path)) == ["2 changes to R1", "3 1, line 3 once, ignoring 4 hits"]


def test_a_watch_on_a_local_is_not_remembered(write):
    workspace = opened(write("p.pl0", NESTED), "until :5", "watch y", "watch x")
    assert listed(workspace) == ["1 changes to y", "2 changes to x"]
    assert listed(opened(workspace.path)) == ["2 changes to x"]


def test_a_remembered_watchs_condition_keeps_the_main_programs_variables(write):
    text = "var x, y; procedure p; var y; begin y := 9; x := 1 end; begin y := 2; call p end."
    path = opened(write("p.pl0", text), "watch x if y == 2").path
    assert opened(path, "continue").debugger.machine.depth == 1


def test_a_watch_whose_name_is_gone_is_not_placed(write):
    workspace = opened(write("p.pl0", "var x; x := 1."), "watch x")
    write("p.pl0", "var y; y := 1.")
    assert "cannot be placed" in workspace.load()[0]
    assert listed(workspace) == ["1 not placed: x"]


def test_a_record_with_a_negative_count_is_not_believed(write):
    path = opened(write("p.dism", NM), "break 0").path
    assert listed(opened(path)) == ["1 0, line 2"]
    record = json.loads(record_path().read_text())
    record["breakpoints"][0]["ignore"] = -1
    record_path().write_text(json.dumps(record))
    assert listed(opened(path)) == []
