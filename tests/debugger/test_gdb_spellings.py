"""What someone who knows gdb types."""

import pytest

from tests.support import Debugging, load
from vmtui.protocol import Reason, Refusal


@pytest.fixture
def nm():
    return Debugging("nm.dism", [8, 2])


@pytest.mark.parametrize(
    ("gdb", "ours"),
    [
        ("break *3", "break 3"),
        ("break *LOOP if $r2 == 1", "break LOOP if r2 == 1"),
        ("break nm.dism:5", "break :5"),
        ("list programs/nm:5", "list :5"),
        ("advance *0x4", "until 4"),
        ("set var $R1 = 5", "set R1 = 5"),
        ("set variable *9 = $pc", "set M[9] = PC"),
        ("watch *(R2 + 1)", "watch M[3]"),
        ("x/4 $pc", "memory PC 4"),
        ("x /9dw 1 + 1", "memory 2 9"),
        ("reverse-stepi 2", "back 2"),
        ("reverse-nexti", "reverse-next"),
        ("start", "restart"),
        ("break #LOOP  # the top", "break #LOOP"),
    ],
)
def test_a_spelling_does_what_ours_does(gdb, ours):
    def outcome(command):
        session = Debugging("nm.dism", [8, 2])
        return session("step 3", command).replace("$", ""), session.machine.steps

    assert outcome(gdb) == outcome(ours)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("p/x 255", "255 = 0xff"),
        ("print /x -1", "-1 = 0xffffffff"),
        ("p/x 1 << 40", "1 << 40 = 0x10000000000"),
        ("p/t 5", "5 = 101"),
        ("p/o 8", "8 = 010"),
        ("p/d 0xFFFFFFFE", "0xFFFFFFFE = -2"),
        ("p/u -2", "-2 = 4294967294"),
        ("p/c 10", "10 = 10 '\\n'"),
        ("p 2 * *9", "2 * *9 = 52"),
        ("x/2xw 9", "M[9]: 0x1a 0x0"),
        ("x/2i $pc", "> 0: rdn 1\n  1: rdn 2"),
    ],
)
def test_formats(nm, command, said):
    assert nm("set M[9] = 26", command) == said


@pytest.mark.parametrize(
    ("command", "told"),
    [
        ("undo", "Did you mean `back`?"),
        ("break other.dism:5", "The program is `nm.dism`"),
        ("clear 3", "no breakpoint at 3"),
        ("condition 9 R1", "no breakpoint or watchpoint 9"),
        ("p/q 1", "no format `/q`"),
        ("p/4 1", "`x/8 ADDRESS`"),
        ("display/x R1", "takes no format"),
        ("x/i 99", "no instruction"),
        ("p $LOOP", "nothing is called"),
    ],
)
def test_refusals(nm, command, told):
    with pytest.raises(Refusal) as refusal:
        nm(command)
    assert told in str(refusal.value)


def test_run_starts_again_and_heeds_a_breakpoint_on_the_first_instruction(nm):
    nm("break 4", "run", "continue", "run")
    assert (nm.reason, nm.machine.steps) == (Reason.BREAKPOINT, 4)
    nm("break 0", "run")
    assert (nm.reason, nm.machine.steps) == (Reason.BREAKPOINT, 0)


def test_the_first_run_keeps_what_was_made_ready_for_it():
    session = Debugging(load("rdn 1|lod 2 0 9|hlt 0"))
    session("input 4", "set M[9] = 3", "run")
    assert (session.reason, session.value("R1 * R2")) == (Reason.HALTED, 12)


def test_condition_and_clear(nm):
    nm("break 4", "condition 1 R2 == 1", "run")
    assert nm.value("R2") == 1
    with pytest.raises(Refusal):
        nm("condition 1 nonsense")
    assert "if R2 == 1" in nm("info breakpoints")
    nm("condition 1", "run")
    assert nm.value("R2") == 2
    nm("clear", "run")
    assert nm.reason is Reason.HALTED


def test_variables_keep_their_names():
    session = Debugging(load("var pc, variable; begin pc := 77; write pc end.", "pl0"))
    session("break :1", "continue", "set pc = 50", "set variable = 60")
    assert [session.value(name) for name in ("pc", "variable", "$pc")] == [50, 60, session.machine.pc]


def test_a_comment_does_nothing_and_is_not_repeated(nm):
    nm("step", "  #step", "")
    assert nm.machine.steps == 1


@pytest.mark.parametrize("move", ["origin R1", "step 0", "goto steps"])
@pytest.mark.parametrize(("ending", "reason"), [("hlt 0", Reason.HALTED), ("lod 2 0 -1", Reason.FAULT)])
def test_a_move_that_goes_nowhere_leaves_the_ending(move, ending, reason):
    session = Debugging(load(f"mov 2 1|{ending}"))
    session("continue", move)
    assert session.reason is reason
    session("origin R2")
    assert session.reason is Reason.ARRIVED
