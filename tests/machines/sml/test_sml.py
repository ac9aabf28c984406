import pytest

from tests.support import errors, example, load, run
from vmtui.machines.sml.dialects import HANDOUT
from vmtui.machines.sml.floats import add_floats
from vmtui.protocol import Reason

TWO = "L 1 #0xC5|L 2 #0x4F|"


@pytest.mark.parametrize(
    ("code", "r3"),
    [
        ("L 3 100|D 100 7", 7),
        ("L 3 #100", 100),
        (TWO + "S 1 200|L 3 200", 0xC5),
        (TWO + "M 2 3", 0x4F),
        (TWO + "A 3 1 2", 0x14),
        ("L 1 #0x6A|L 2 #0xCC|addf 3 1 2", 0x5E),
        (TWO + "O 3 1 2", 0xCF),
        (TWO + "N 3 1 2", 0x45),
        (TWO + "X 3 1 2", 0x8A),
        ("L 3 #0x81|R 3 9", 0xC0),
        ("J 1 over|L 3 #1|over: H", 0),
        (TWO + "J 1 over|L 3 #1|over: H", 1),
        (TWO + "G 1 over|L 3 #1|over: H", 0),
        ("G 1 over|L 3 #1|over: H", 1),
        ("B over|L 3 #1|over: H", 0),
        ("load 1, #9|store 1, 5|load 3, #0", 9),
    ],
)
def test_instructions(code, r3):
    machine, stop = run(load(code + "|H", "sml"))
    assert (machine.read("R3"), stop.reason) == (r3, Reason.HALTED)


@pytest.mark.parametrize(
    "bytes_", ["6ACC5E", "3AC8AC", "6A286A", "386A6B", "78886F", "098801", "6BEB00", "7F7F7F"]
)
def test_floats(bytes_):
    a, b, total = bytes.fromhex(bytes_)
    assert add_floats(a, b) == add_floats(b, a) == total


def test_pc_wraps_and_passes_the_halt():
    machine, _ = run(load("C000", "sml", origin=0xFE))
    assert (machine.pc, machine.steps) == (0, 1)


@pytest.mark.parametrize(("code", "told"), [("2105", "a halt may be missing"), ("2105|F123", "no opcode F")])
def test_faults(code, told):
    _, stop = run(load(code, "sml"))
    assert (stop.reason, stop.address) == (Reason.FAULT, 2)
    assert told in stop.message


@pytest.mark.parametrize(
    "text",
    [
        "2105|3164|C000",
        "2105 3164 c000",
        "0x2105 // five|0x3164 # keep|0xC000 ; stop",
        "0x2 0x1 0x05|0x3 0x1 0x64|0xC 0x0 0x00",
        "21 05 31 64 c0 00",
        "Five into the window|2105|3164|C000",
        "10: 2105|12: 3164|14: C000",
        "0 2105|2 3164|4 C000",
        "10 2105|12 3164|14 C000",
        "00 2105|02 3164|04 C000|FF|FF 07|FF",
    ],
)
def test_forms_of_machine_code(text):
    machine, stop = run(load(text))
    assert (machine.read(100), machine.steps, stop.reason) == (5, 3, Reason.HALTED)


def test_jumps_outside_the_code_suggest_an_origin():
    assert "--origin" in load("B0A2|C000", "sml").warnings[0].fix
    assert not load("B0A2|C000", "sml", origin=0xA0).warnings


def test_addresses_that_count_in_decimal_are_told():
    assert load("06 2105|08 3164|10 C000").warnings[0].fix == "To go straight on, write `0A`."


def test_disassembly_assembles_to_the_same_word():
    for word in (0x1164, 0x21FF, 0x3166, 0x4012, 0x5123, 0x6123, 0x7123, 0xA103, 0xB104, 0xC000, 0xE004):
        assert load(HANDOUT.disassemble(word), "sml").instructions[0].encoding == f"{word:04X}"


def test_mistakes():
    found = errors("L 1 #256|L r1 4|lod 1 2|A 1 2|H", "sml")
    assert [each.line for each in found] == [1, 2, 3, 4]
    assert "0 to 255" in found[0].message
    assert [each.fix for each in found[1:3]] == ["Write `1`.", "Did you mean `load`?"]


def test_overwritten_code_is_listed_as_it_now_is():
    machine, _ = run(example("sort.sml"), limit=5)
    assert [(each.address, each.text) for each in machine.instructions() if each.overwritten] == [
        (16, "load 1 0x64")
    ]


def test_the_handouts_object_file_and_trace(cli):
    listing = "00 1164\n02 1265\n04 5112\n06 3166\n08 C000\nFF\n64 0A\n65 14\nFF\n"
    assert example("add.txt").assembled() == listing
    trace = cli("run", "--trace", stdin=listing).out
    assert trace.endswith("M[64] 0A 14 1E 00 00 00 00 00 00 00 00 00\nexecute 5 instructions\n")
    assert trace.count("M[64]") == 5


def test_only_a_trace_stops_at_100_steps(cli):
    file = example("sort.sml").source.name
    limited = cli("run", file, "--trace")
    assert (limited.code, cli("run", file).code) == (4, 0)
    assert "--max-steps 0" in limited.err


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        ("L 1 #1|HLT", "Did you mean `H`?"),
        ("load R1,[5]|addi R1,R1,R1|stop", "Did you mean `halt`?"),
        ("MOV 1 -> R1|HLT", "Did you mean `HALT`?"),
        ("L 1 #1|SUB 1 1 1|H", "which has L (load), S (store), M (move), A (add), addf, O (or), "),
    ],
)
def test_advice_on_an_unknown_instruction(text, fix):
    (error,) = errors(text, "sml")
    assert fix in error.fix
