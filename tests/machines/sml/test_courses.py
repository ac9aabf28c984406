"""The other courses' machines: their instructions, their output and their picture."""

import operator

import pytest

from tests.support import Debugging, example, load, output, run
from vmtui.debugger.doubt import find_doubts
from vmtui.protocol import Reason

PAIRS = [(1, 2), (2, 2), (2, 1), (0xFE, 3), (3, 0xFE)]


@pytest.mark.parametrize(("left", "right"), PAIRS)
def test_simpsim_compares_with_signs(left, right):
    machine, _ = run(load(f"load R1,{left}|load R0,{right}|jmpLE R1<=R0,over|load R3,1|over: halt"))
    assert (machine.read("R3") == 0) == ((left ^ 0x80) <= (right ^ 0x80))


@pytest.mark.parametrize("test", ["eq", "ne", "ge", "le", "gt", "lt"])
def test_sussex_compares_without_signs(test):
    for left, right in PAIRS:
        text = (
            f"MOV {left:X} -> R1|MOV {right:X} -> R0|MOV over -> R2|JMP{test} R2, R1|MOV 1 -> R3|over: HALT"
        )
        machine, _ = run(load(text))
        assert (machine.read("R3") == 0) == getattr(operator, test)(left, right)


@pytest.mark.parametrize(("dialect", "word"), [("sussex", "F161"), ("sussex", "0FFE"), ("simpsim", "0FFF")])
def test_words_that_are_no_instruction(dialect, word):
    _, stop = run(load(f"{word}|C000", "sml", dialect=dialect))
    assert (stop.reason, stop.address) == (Reason.FAULT, 0)


def test_every_write_to_rf_prints_only_in_simpsim():
    code = "2F41 2F41 401F AF01 1F00 C000"
    assert output(run(load(code, dialect="simpsim"))[0]) == [0x41, 0x41, 0, 0, 0x2F]
    assert output(run(load(code, dialect="sussex"))[0]) == []


def test_each_store_to_the_screen_prints_and_is_kept():
    machine, _ = run(load("L 1 #7|S 1 200|S 1 200|S 1 201|H", screen=200))
    assert (output(machine), machine.read(200)) == ([7, 7], 7)


def test_a_hot_store_through_a_register_prints_only_at_the_screen():
    text = "load R1,0x20|load R2,1|on: store R1,[R1]|addi R1,R1,R2|jmpEQ R1=R0,end|jmp on|end: halt"
    assert output(run(load(text, screen=0xF0))[0]) == [0xF0]


def test_output_goes_back_with_the_run():
    debug = Debugging("hello.sml")
    debug("continue")
    assert bytes(output(debug.machine)) == b"Hello, world!\n"
    debug("goto 10")
    assert bytes(output(debug.machine)) == b"He"


def test_run_shows_output_as_text_and_hex_and_obeys_none(cli):
    text = "load RF,'o'\nload RF,10\nload RF,27\nload RF,200\nhalt"
    assert cli("run", stdin=text).out.startswith("o  [6F 0A]\n..  [1B C8]\nR 0:00")
    assert "output o  [6F]\nPC:02" in cli("run", "--trace", stdin=text).out


def test_the_triangle_is_pascals_modulo_two():
    program = example("triangle.sml")
    machine, stop = run(program)
    picture = program.layout.picture
    bits = "".join(f"{machine.read(cell):08b}" for cell in picture.cells)
    assert (stop.reason, picture.width) == (Reason.HALTED, 32)
    assert bits == "".join(str(int(row & column == column)) for row in range(32) for column in range(32))


@pytest.mark.parametrize("name", ["hello.sml", "triangle.sml"])
def test_the_examples_are_clean(name):
    program = example(name)
    assert (list(program.warnings), find_doubts(program)) == ([], [])


@pytest.mark.parametrize(
    ("text", "explanation"),
    [
        (
            "load R1,1|load RF,[R1]",
            "[D 0 F 1] RF ← M[R1] = M[0x01] (1), which holds 1 (0x01); prints '\\x01'",
        ),
        ("load R1,-2|jmpLE R1<=R0,0", "[F 1 0 0] R1 (-2) < R0 (0), signed: jump to 0x00 (0)"),
        ("MOV 9 -> RA|JMPLT RA, RA", "[F A 5 A] RA (9) > R0 (0): no jump to 0x09 (9), where RA points"),
        ("NOP|NOP", "[0 F F F] do nothing"),
    ],
)
def test_explanations(text, explanation):
    machine, _ = run(load(text), limit=1)
    assert machine.explain(machine.preview()) == explanation


def test_help_is_in_the_programs_own_assembly():
    assert ("F  jmpLE Rr<=R0,xy", "jle: jump to xy if r ≤ R0, signed") in example("hello.sml").instruction_set
    assert ("D  MOV [Rs] -> Rr", "load@: r = M[s]") in example("triangle.sml").instruction_set


@pytest.mark.parametrize(
    "text",
    [
        "top: L 1 #7|S 1 total|H|total: D 100 0",
        "top: load R1,7|store R1,[total]|halt|org 100|total: db 0",
        "top: MOV 7 -> R1|MOV R1 -> [total]|HALT|64:|total: DATA 0",
    ],
)
def test_data_labels_are_watched_and_noted(text):
    debug = Debugging(load(text))
    debug("watch total", "continue")
    assert (debug.machine.steps, debug.machine.read(100)) == (2, 7)
    assert [dict(region.notes) for region in debug.machine.regions()] == [{100: "total"}] * 2
