"""Moves that meet edits, breakpoints and the ends of the run."""

import gc

import pytest

from tests.support import FLOOD, Debugging, load, set_constants
from vmtui.debugger.commands.dispatch import execute
from vmtui.protocol import Reason, Snapshot

COUNTER = "mov 1 1|#a: add 2 2 1|jmp 0 #a"


def test_several_edits_at_one_step_are_all_replayed():
    debug = Debugging(load(COUNTER))
    debug("step 3", "set R4 = 4", "set R5 = 5", "goto 0", "goto 9")
    assert (debug.value("R4"), debug.value("R5")) == (4, 5)


def test_an_edit_that_undid_a_halt_undoes_it_in_a_replay():
    debug = Debugging(load("hlt 0|mov 1 5|hlt 1"))
    assert "code 0" in debug("continue")
    assert "code 5" in debug("set PC = 1", "continue")
    assert "code 5" in debug("goto 0", "continue")


def test_an_edit_may_end_the_run_before_a_step_that_it_once_reached(tiny_history):
    debug = Debugging(load("mov 1 1|mov 3 900|#a: add 2 2 1|blt 2 3 #a|hlt 0"))
    debug("goto 100", "goto 2", "set R3 = 20", "continue", "goto 0", "goto 90")
    assert (debug.machine.steps, debug.reason) == (43, Reason.HALTED)


def test_an_edit_unreads_the_input_of_the_future_that_it_drops():
    debug = Debugging("nm.dism", [8, 4])
    debug("continue", "goto 1")
    assert debug.debugger.history.values_used == 2
    debug("set R1 = 3")
    assert debug.debugger.history.values_used == 1


def test_going_back_further_than_the_start_says_so():
    debug = Debugging(load(COUNTER))
    assert debug("step 3", "back 4") == "This is the start of the run."
    assert debug("step 3", "back 3") == ""


def test_a_breakpoint_set_during_a_run_stops_it():
    debug = Debugging(load(COUNTER))
    execute(debug.session, "step 500000")
    debug.session.work()
    assert debug.session.running
    debug("break a if steps == 400001")
    assert (debug.machine.steps, debug.reason) == (400_001, Reason.BREAKPOINT)


def test_a_watch_and_a_breakpoint_at_one_step_are_both_told_either_way():
    debug = Debugging(load("mov 1 5|mov 2 6|hlt 0"))
    assert debug("watch R1", "break 1", "continue").split("\n") == [
        "Watchpoint 1: R1 changed from 0 to 5",
        "Breakpoint 2 at 1, line 2",
    ]
    assert (debug.reason, debug.session.stop.number) == (Reason.WATCHPOINT, 1)
    assert debug("continue", "watch R2", "reverse-continue").split("\n") == [
        "Breakpoint 2 at 1, line 2",
        "Watchpoint 3: R2 changed from 0 to 6",
    ]


def test_an_endless_loop_is_told_with_its_period():
    assert "repeats every 3 steps" in Debugging(load("mov 1 1|#a: ptn 1|ptn 1|jmp 0 #a"))("continue")


def counts(debug):
    execution_counts = debug.debugger.execution_counts
    while not execution_counts.up_to_date:
        execution_counts.catch_up()
    return dict(execution_counts.counts)


@pytest.mark.parametrize(("edited_at", "expected"), [(10, {0: 11, 1: 9}), (8, {0: 9, 1: 11})])
def test_counts_follow_an_edit_that_changes_the_path(edited_at, expected):
    debug = Debugging(load("beq 1 0 0|jmp 0 1"))
    debug("goto 10")
    assert counts(debug) == {0: 10}
    debug(f"goto {edited_at}", "set R1 = 1", "goto 20")
    assert counts(debug) == expected


def snapshots_alive():
    return sum(isinstance(each, Snapshot) for each in gc.get_objects())


@pytest.mark.parametrize("limit", [dict(_MOST_CHECKPOINTS=6), dict(_MOST_CHECKPOINT_BYTES=1)], ids=str)
def test_a_long_run_keeps_few_checkpoints_and_spreads_them(tiny_history, monkeypatch, limit):
    set_constants(monkeypatch, "vmtui.debugger", **{"_MOST_CHECKPOINTS": 1000, **limit})
    debug, before = Debugging(load(FLOOD)), snapshots_alive()
    debug("goto 2000", *(f"goto {step}" for step in range(1999, 0, -37)))
    assert 0 < snapshots_alive() - before < 15
