import pytest

from tests.support import Debugging, load
from vmtui.protocol import Reason


@pytest.mark.parametrize(
    ("code", "lines"),
    [
        ("mov 1 1|#a: ptn 1|jmp 0 #a", "lines 2-3"),
        ("L 1 #1|a: A 2 2 1|B a", "lines 2-3"),
        ("6 0 4|7 0 1|11 0 3", "line 2"),
        ("mov 1 1|mov 3 5000|#a: mov 2 0|#b: add 2 2 1|blt 2 3 #b|jmp 0 #a", "lines 3-6"),
    ],
)
def test_a_repeating_state_is_an_endless_loop(code, lines):
    debug = Debugging(load(code))
    assert f"Endless loop at {lines}:" in debug("continue")


@pytest.mark.parametrize(
    ("code", "inputs"),
    [
        # Only memory differs from one round to the next.
        ("mov 1 1|mov 3 9000|#a: lod 2 0 7|add 2 2 1|str 0 7 2|beq 2 3 #z|mov 2 0|jmp 0 #a|#z: hlt 0", []),
        ("#a: rdn 1|beq 1 0 #a|hlt 0", [0] * 3000 + [1]),
    ],
)
def test_no_false_alarm(code, inputs):
    debug = Debugging(load(code), inputs)
    debug("continue")
    assert debug.reason is Reason.HALTED


def test_a_recorded_edit_may_yet_end_the_loop():
    debug = Debugging(load("#a: beq 1 0 #a|hlt 0"))
    debug("goto 5000", "set R1 = 1", "goto 0", "continue")
    assert debug.reason is Reason.HALTED


def test_the_user_may_carry_on():
    debug = Debugging(load("#a: jmp 0 #a"))
    debug("continue", "break a if steps == 9000", "continue")
    assert debug.machine.steps == 9000
