"""What a user has set up is not lost to a save, a slip or a hasty `delete`."""

import pytest

from tests.debugger.files import opened
from tests.support import Debugging, load
from vmtui.debugger.debugger import Preset
from vmtui.protocol import Refusal

ECHO = "rdn 1\nptn 1\nhlt 0"
SML = "L 1 100|" + "A 1 1 1|" * 9 + "H"


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        ("watch M[66]", "66 is decimal here, which is 0x42. For hex 66, write `M[0x66]`."),
        ("print M[64] + 1", "64 is decimal here, which is 0x40. For hex 64, write `M[0x64]`."),
        ("x 64", "64 is decimal here, which is 0x40. For hex 64, write `0x64`."),
        ("set M[65] = 5", "65 is decimal here, which is 0x41. For hex 65, write `M[0x65]`."),
        ("watch M[0x66]", None),
        ("watch M[102]", None),
        ("watch M[90]", None),
        ("break 12", None),
        ("goto 64", None),
    ],
)
def test_decimal_that_was_likely_meant_as_hex(command, advice):
    said = Debugging(load(SML, "sml"))(command).splitlines()
    assert [line for line in said if "decimal" in line] == ([advice] if advice else [])


def test_undelete_brings_back_numbers_and_conditions():
    debug = Debugging(load(ECHO), [5])
    before = debug("break 1 if R1 == 5", "watch R2", "disable 2", "info breakpoints")
    assert "undelete" in debug("delete")
    assert debug("delete", "info breakpoints") != before
    assert debug("undelete", "info breakpoints") == before
    debug("continue")
    assert debug.machine.pc == 1
    with pytest.raises(Refusal, match="Nothing has been deleted"):
        debug("undelete")


def test_input_and_starting_values_last_through_a_save_that_does_not_load(write):
    workspace = opened(write("p.dism", ECHO), "set M[9] = 4", "input 7", "step", "set R5 = 1")
    write("p.dism", "rdn")
    workspace.load()
    assert workspace.error
    write("p.dism", f"mov 2 2\n{ECHO}")
    assert workspace.load() == ["Your input is kept: 7. R restarts and asks afresh.", "Set again: M[9] = 4."]
    debugger = workspace.debugger
    assert (debugger.history.inputs, debugger.machine.read(9), debugger.machine.read("R5")) == ([7], 4, 0)
    debugger.restart()
    assert (debugger.history.inputs, debugger.machine.read(9)) == ([], 0)


def test_a_variable_is_set_again_by_name(write):
    workspace = opened(write("p.pl0", "var a, b; write b."), "set b = 4")
    write("p.pl0", "var b, a; write b.")
    assert workspace.load() == ["Set again: b = 4."]
    assert workspace.debugger.run_collecting(100, 1)[1] == [4]
    write("p.pl0", "var a; write a.")
    assert workspace.load() == ["`set b = 4` no longer fits the program, so it is dropped."]


def test_presets_last_through_saves_and_restarts(write):
    workspace = opened(write("p.dism", ECHO), "set R3 = 4")
    workspace.debugger.presets = [Preset("R3", 4)]
    workspace.load()
    workspace.debugger.restart()
    assert workspace.debugger.machine.read("R3") == 4


def test_input_that_the_new_program_refuses_is_told_of(write):
    workspace = opened(write("p.txt", ECHO), "input 7")
    write("p.txt", "L 1 #1\nH")
    (news,) = workspace.load()
    assert news.startswith("Your input is not kept. SML has no input instruction")


def test_undelete_does_not_claim_to_bring_back_one_that_has_been_set_again():
    debug = Debugging(load(ECHO))
    said = debug("break 0", "break 1", "delete", "break 1", "undelete")
    assert said == "Brought back breakpoint 1. Breakpoint 3 is already at 1, line 2."
