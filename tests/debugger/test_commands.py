import pytest

from tests.support import Debugging, load, state
from vmtui.debugger.commands.completion import completions
from vmtui.debugger.commands.table import COMMANDS
from vmtui.protocol import Reason, Refusal

RECURSIVE = [("factorial.dism", "FACT"), ("factorial.pm0", "proc1"), ("fibonacci.pl0", "fib")]


@pytest.fixture
def nm():
    return Debugging("nm.dism", [8, 4])


def stops(debug, command):
    found = []
    while debug(command) is not None and debug.reason in (Reason.BREAKPOINT, Reason.WATCHPOINT):
        found.append(debug.machine.steps)
    return found


@pytest.mark.parametrize("location", ["#LOOP", "LOOP", "3", "0x3", ":5"])
def test_a_breakpoint_stops_both_ways(nm, location):
    nm(f"break {location}")
    assert stops(nm, "continue") == [3, 7, 11, 15, 19]
    assert stops(nm, "reverse-continue") == [19, 15, 11, 7, 3]
    assert nm.reason is Reason.START_OF_HISTORY


@pytest.mark.parametrize(
    ("commands", "steps"),
    [
        (["break LOOP if R2 % 2 == 1"], [7, 15]),
        (["tbreak LOOP"], [3]),
        (["break LOOP", "ignore 1 3"], [15, 19]),
        (["break LOOP", "break END", "disable 1"], [20]),
        (["break END", "disable", "enable 1"], [20]),
        (["break LOOP", "break END", "delete"], []),
        (["toggle 3", "toggle 7", "toggle 3"], [20]),
        (["watch R2"], [2, 6, 10, 14, 18]),
        (["watch R2 if R2 < 2"], [14, 18]),
        (["rwatch R1"], [5, 9, 13, 17]),
    ],
)
def test_kinds_of_stop(nm, commands, steps):
    nm(*commands)
    assert stops(nm, "continue") == steps


def test_a_watch_tells_old_and_new_and_stops_before_the_change_going_back(nm):
    assert nm("watch R2", "continue", "continue") == "Watchpoint 1: R2 changed from 4 to 3"
    nm("goto 21")
    assert stops(nm, "reverse-continue") == [17, 13, 9, 5, 1]


@pytest.mark.parametrize(
    "command",
    ["break LOOP", "break LOOP if R2 == 1", "tbreak END", "watch R2", "rwatch R2 if R1", "display R1"],
)
def test_asking_twice_sets_it_once(nm, command):
    nm(command, command)
    assert len([*nm.debugger.breakpoints, *nm.debugger.displays]) == 1


@pytest.mark.parametrize("count", [255, 256, 257, 512, 700])
def test_a_condition_is_not_missed_where_a_run_takes_its_breaks(count):
    debug = Debugging(load("mov 1 1|mov 3 900|#a: add 2 2 1|blt 2 3 #a|hlt 0"))
    debug(f"break a if R2 == {count}")
    assert stops(debug, "continue") == stops(debug, "reverse-continue") == [2 + 2 * count]


def test_hits_are_counted(nm):
    assert nm("break LOOP", "continue", "", "info breakpoints").endswith("2 hits")


def test_a_condition_that_fails_stops_and_says_why(nm):
    assert "division by zero" in nm("break LOOP if 1 / (R2 - 3) > 5", "continue")
    assert nm.machine.steps == 7


def test_origin_lands_before_the_write_or_stays_put(nm):
    nm("continue", "origin R1")
    assert nm.machine.steps == 0
    assert "Nothing has written M[5]" in nm("goto 9", "origin M[5]")
    assert nm.machine.steps == 9


@pytest.mark.parametrize(("name", "procedure"), RECURSIVE)
def test_next_and_finish_under_recursion(name, procedure):
    debug = Debugging(name, [4])
    debug(f"break {procedure}", "continue", "continue", "delete")
    inside = debug.machine.steps
    debug("reverse-finish")
    call = state(debug.machine)
    assert (debug.machine.steps, debug.machine.depth) == (inside - 1, 1)
    debug("next")
    returned = state(debug.machine)
    assert (debug.machine.depth, debug.machine.pc) == (1, call[1]["PC"] + 1)
    debug("reverse-next")
    assert state(debug.machine) == call
    debug("step 3", "finish")
    assert state(debug.machine) == returned


def test_breakpoints_interrupt_next():
    debug = Debugging("factorial.dism", [3])
    debug("until 6", "break ret1", "next")
    assert (debug.reason, debug.machine.depth) == (Reason.BREAKPOINT, 4)


def test_ten_thousand_frames():
    debug = Debugging("factorial.dism", [10_000])
    assert "9,962 older frames" in debug("until ret1", "backtrace")
    assert debug("frame 9999").endswith("20 65535 9999")


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("1 + 2 * 3", 7),
        ("-7 / 2 * 10 + -7 % 2", -31),
        ("r1 == 8 && !R0", 1),
        ("0 && 1 / 0", 0),
        ("1 << 4 | 0x0F ^ ~0 & 1", 30),
        ("M[R2 - 4] + #END + LOOP + steps + pc", 14),
    ],
)
def test_expressions(nm, expression, value):
    assert nm("step 2", f"print {expression}").startswith(f"{expression} = {value}")


@pytest.mark.parametrize(
    ("command", "told"),
    [
        ("break LOPO", "Did you mean `#LOOP`?"),
        ("break 99", "no instruction at address"),
        ("break LOOP if R1 = 2", "Column 4"),
        ("print R1 +", "Column 5"),
        ("print __import__", "nothing is called"),
        ("print M[65536]", "outside memory"),
        ("print M[-1]", "M[-1] is outside memory, which is 0 to 65535"),
        ("set R1 = -1", "holds 0 to 4294967295"),
        ("set 3 = 4", "not a register"),
        ("input -1", "natural number"),
        ("input 1 x", "not a whole number"),
        ("input 1,000", "one number or two"),
        ("8", "`input 8`"),
        ("break 0A", "`0x0A`"),
        ("finish", "outermost"),
        ("delete 4", "no breakpoint"),
        ("contniue", "Did you mean `continue`?"),
        ("step -1", "0 or more"),
    ],
)
def test_a_refused_command_says_why_and_changes_nothing(nm, command, told):
    before = state(nm.machine), list(nm.debugger.history.inputs)
    with pytest.raises(Refusal) as refusal:
        nm(command)
    assert told in str(refusal.value)
    assert (state(nm.machine), nm.debugger.history.inputs, list(nm.debugger.breakpoints)) == (*before, [])


def test_an_expression_may_have_200_tokens_and_no_more(nm):
    longest = "-1" + "+1" * 99
    assert nm(f"print {longest}").endswith("= 98")
    for expression in (f"-{longest}", "(" * 5000, "1" + " " * 20_000 + "+ 1"):
        with pytest.raises(Refusal, match="too long"):
            nm(f"print {expression}")


def test_a_bare_number_is_an_address_even_if_a_label_has_that_name():
    assert "`#1`" in Debugging(load("#1: mov 0 0|hlt 0"))("break 1")


def test_sml_addresses_are_given_both_ways():
    assert "M[0x66] (102)" in Debugging("add.txt")("watch M[102]", "continue")


def test_list_shows_overwritten_code_and_marks_the_halt():
    listed = Debugging("add.txt")("set M[2] = 0xC0", "continue", "list")
    assert [line[-10:] for line in listed.split("\n") if line[1] == ">"] == ["(now halt)"]


def test_no_spelling_or_key_is_used_twice():
    for words in ("spellings", "keys"):
        used = [word for command in COMMANDS for word in getattr(command, words).split()]
        assert len(used) == len(set(used))


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("reverse-c", ["reverse-continue"]),
        ("break L", ["break LOOP"]),
        ("b #e", ["b #END"]),
        ("print 1+p", ["print 1+PC"]),
        ("print M[1]", []),
        ("info r", ["info registers"]),
    ],
)
def test_completion(nm, line, offered):
    assert completions(nm.debugger, line) == offered
