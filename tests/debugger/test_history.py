"""Whatever the user has done, the state at step N is that of a plain run to N."""

import random
from collections import Counter
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import FLOOD, Debugging, load, output, state
from vmtui.debugger.commands.dispatch import execute
from vmtui.protocol import Reason, Refusal

small, register = st.integers(0, 11), st.integers(0, 3)


def programs(machine, instruction, **options):
    lines = st.lists(instruction, min_size=12, max_size=12)
    return lines.map(lambda lines: load("|".join(lines), machine, **options))


def line(template, *operands):
    return st.tuples(*operands).map(lambda values: template.format(*values))


DISM = programs(
    "dism",
    st.one_of(
        *(
            line(opcode + " {} {} {}", register, register, register)
            for opcode in ("add", "sub", "mul", "str")
        ),
        *(line(opcode + " {} {} {}", register, register, small) for opcode in ("lod", "beq", "blt")),
        line("mov {} {}", register, small),
        line("jmp {} {}", register, register),
        line("{} {}", st.sampled_from(["ptn", "ptn", "rdn", "hlt"]), register),
        line("mov 3 #r{0} jmp 0 {1} #r{0}: ptn 3", st.integers(0, 999), small),
    ),
)
SML = programs("sml", line("{:X}{:X}{:02X}", st.integers(1, 14), register, small.map(lambda n: 2 * n)))
PM0 = programs(
    "pm0",
    st.one_of(
        line("1 0 {}", small),
        line("6 0 {}", small),
        line("{} {} {}", st.integers(2, 8), st.integers(0, 1), small),
        line("{} 0 1", st.integers(9, 11)),
    ),
    dialect="2020su",
)
COMMANDS = st.lists(
    st.one_of(
        st.sampled_from(["next", "finish", "continue", "reverse-next", "reverse-finish", "reverse-continue"]),
        line("{} {}", st.sampled_from(["step", "back", "goto"]), st.integers(0, 150)),
        line("{} {}", st.sampled_from(["break", "tbreak", "until", "input"]), small),
        line("{} {}", st.sampled_from(["watch", "rwatch", "origin"]), st.sampled_from(["R1", "M[2]", "SP"])),
        line("set {} = {}", st.sampled_from(["R1", "M[2]", "M[997]", "PC", "BP"]), small),
        st.sampled_from(["forget", "delete", "restart"]),
    ),
    min_size=5,
    max_size=25,
)


def plain_run(program, inputs, edits, steps):
    machine, counts = program.start(list(inputs)), Counter()
    for step in range(steps + 1):
        for at, place, value in edits:
            if at == step:
                machine.write(place, value)
        if step < steps:
            machine.run(1, counts=counts)
    return machine, counts


def agrees_with_a_plain_run(program, commands, idle_moments):
    debug, edits = Debugging(program, [1, 2]), []
    session, debugger = debug.session, debug.debugger
    for command in commands:
        with suppress(Refusal):
            execute(session, command)
            now, (name, *words) = debug.machine.steps, command.split()
            if name in ("set", "forget", "restart"):
                edits = [edit for edit in edits if edit[0] <= now and name != "restart"]
            if name == "set":
                edits.append((now, debugger.place(words[0]), int(words[2])))
        for _ in range(40):
            if session.running:
                session.work()
        session.pause()
        while idle_moments and not debugger.history.way_back_is_short:
            debugger.history.shorten_way_back()
        while not debugger.execution_counts.up_to_date:
            debugger.execution_counts.catch_up()
        expected, counts = plain_run(program, debugger.history.inputs, edits, debug.machine.steps)
        assert state(debug.machine) == state(expected)
        assert debugger.execution_counts.counts == counts


@pytest.mark.parametrize("machines", [DISM, SML, PM0], ids=["dism", "sml", "pm0"])
@settings(max_examples=120)
@given(data=st.data(), commands=COMMANDS, idle_moments=st.booleans())
def test_any_moves_inputs_and_edits_agree_with_a_plain_run(
    tiny_history, machines, data, commands, idle_moments
):
    agrees_with_a_plain_run(data.draw(machines), commands, idle_moments)


@pytest.mark.parametrize("idle_moments", [False, True])
def test_edits_among_checkpoints_agree_with_a_plain_run(tiny_history, idle_moments):
    """Random programs seldom run long or depend on an edit. This one never ends, and forgets no value."""
    program = load("mov 1 1|#a: add 2 2 1|add 3 3 2|str 0 2 3|ptn 3|blt 0 3 #a|hlt 0")
    chance = random.Random(0)
    for _ in range(25):
        landmarks = [chance.randrange(130) for _ in range(3)]
        moves = [f"goto {step}" for step in landmarks] + ["back", "back 3", "step", "step 9"]
        edits = [f"set R2 = {value}" for value in (5, 70, 900)]
        agrees_with_a_plain_run(program, chance.choices([*moves, *edits], k=25), idle_moments)


def test_an_edit_outdates_the_checkpoints_just_behind_a_later_step():
    debug = Debugging(load(FLOOD))
    assert debug("goto 9000", "back", "print R2").startswith("R2 = 3000")
    assert debug("goto 3", "set R1 = 2", "goto 9000", "back", "print R2").startswith("R2 = 5999")


def test_going_back_takes_output_back_and_going_on_replays_input():
    debug = Debugging("nm.dism")
    debug("input 8 4", "continue", "goto 5")
    assert output(debug.machine) == [8]
    debug("goto 0", "continue")
    assert (output(debug.machine), debug.reason) == ([8] * 4, Reason.HALTED)


def test_forget_makes_the_next_read_ask():
    debug = Debugging("nm.dism", [8, 4])
    debug("continue", "goto 1", "forget", "continue")
    assert debug.session.waiting
    debug("input 2")
    assert output(debug.machine) == [8, 8]


def test_stepping_back_from_a_fault():
    debug = Debugging(load("mov 1 70000|lod 2 1 0"))
    assert "Fault on line 2" in debug("continue")
    debug("back")
    assert (debug.machine.steps, debug.value("R1")) == (0, 0)


def test_edits_are_replayed_and_restart_drops_them():
    debug = Debugging("nm.dism", [8, 4])
    debug("step 3", "set R2 = 1", "continue", "goto 0", "continue")
    assert output(debug.machine) == [8]
    debug("restart", "continue")
    assert output(debug.machine) == [8] * 4


def test_a_long_run_is_reached_anywhere_and_holds_little_output():
    debug = Debugging(load(FLOOD))
    debug("goto 600000")
    for step in (599_999, 65_536, 65_535, 3, 400_001):
        debug(f"goto {step}")
        assert (debug.value("R2"), debug.machine.tapes.events[-1]) == ((step + 1) // 3, step // 3)
        assert len(debug.machine.tapes.events) < 50_000


def test_pausing_a_search_leaves_the_present_as_it_was():
    debug = Debugging(load("mov 1 1|#a: add 2 2 1|jmp 0 #a"))
    debug("goto 300000")
    before = state(debug.machine)
    execute(debug.session, "origin R1")
    for _ in range(6):
        debug.session.work()
    assert 0 < debug.session.progress.searched_to < 300_000
    assert debug("pause") == "Search stopped."
    assert state(debug.machine) == before
