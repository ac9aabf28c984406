import pytest

from tests.support import PROGRAMS, errors, example, load, output, run
from vmtui.protocol import Reason

OPERATIONS = "ret neg add sub mul div odd mod eql neq lss leq gtr geq".split()
LOWEST = -(2**31)


def pm0(code):
    return load(code + "|11 0 3", "pm0", dialect="2020su")


@pytest.mark.parametrize(
    ("name", "operands", "result"),
    [
        ("neg", [7], -7),
        ("neg", [LOWEST], LOWEST),
        ("odd", [-7], -1),
        ("odd", [4], 0),
        ("add", [2**31 - 1, 1], LOWEST),
        ("sub", [3, 5], -2),
        ("mul", [65536, 65537], 65536),
        ("div", [-7, 2], -3),
        ("div", [LOWEST, -1], LOWEST),
        ("mod", [-7, 2], -1),
        *(
            (name, operands, int(truth))
            for name, truths in dict(eql="010", neq="101", lss="100", leq="110", gtr="001", geq="011").items()
            for operands, truth in zip(([-1, 2], [2, 2], [3, 2]), truths, strict=True)
        ),
    ],
)
def test_operations(name, operands, result):
    pushes = "".join(f"1 0 {operand}|" for operand in operands)
    machine, _ = run(pm0(f"{pushes}2 0 {OPERATIONS.index(name)}|9 0 1"))
    assert (output(machine), machine.read("SP")) == ([result], 1000)


@pytest.mark.parametrize(
    ("code", "printed"),
    [
        ("10 0 2|9 0 1", [42]),
        ("6 0 5|1 0 3|4 0 4|3 0 4|9 0 1", [3]),
        ("1 0 8|9 0 1|6 0 1|9 0 1", [8, 8]),
        ("1 0 1|7 0 3|1 0 2|9 0 1", [1]),
        ("1 0 1|1 0 0|8 0 4|1 0 2|9 0 1", [1]),
        ("1 0 1|1 0 5|8 0 4|1 0 2|9 0 1", [2]),
        ("7 0 7|6 0 4|3 2 4|9 0 1|2 0 0|6 0 4|7 0 12|6 0 5|1 0 6|4 0 4|5 0 5|11 0 3|5 0 1|2 0 0", [6]),
    ],
)
def test_instructions(code, printed):
    machine, stop = run(pm0(code), [42])
    assert (output(machine), stop.reason) == (printed, Reason.HALTED)


@pytest.mark.parametrize(
    ("code", "guilty", "told"),
    [
        ("1 0 7|1 0 0|2 0 5", 2, "division by zero: 7 / 0"),
        ("1 0 7|1 0 0|2 0 7", 2, "division by zero"),
        ("6 0 1000|1 0 1", 1, "stack overflow"),
        ("6 0 1001", 0, "stack overflow"),
        ("6 0 4|5 0 0", 1, "stack overflow"),
        ("9 0 1", 0, "empty stack"),
        ("8 0 0", 0, "empty stack"),
        ("2 0 1", 0, "empty stack"),
        ("1 0 1|2 0 2", 1, "holds only one"),
        ("3 0 1000", 0, "outside memory"),
        ("3 2000000000 4", 0, "static links"),
        ("7 0 99", 0, "PC 99 is outside the code"),
        ("12 0 0", 0, "unknown opcode 12"),
        ("2 0 14", 0, "unknown operation"),
        ("6 0 4|5 0 3|2 0 0|6 0 4|1 0 1001|4 0 2|2 0 0", 2, "BP is 1001"),
    ],
)
def test_faults(code, guilty, told):
    _, stop = run(pm0(code))
    assert (stop.reason, stop.address) == (Reason.FAULT, guilty)
    assert told in stop.message


def test_a_return_from_main_halts_with_a_note():
    _, stop = run(pm0("6 0 4|2 0 0"))
    assert (stop.reason, "older programs" in stop.hint) == (Reason.HALTED, True)


def test_the_handouts_trace(cli):
    rows = [" ".join(row.split()) for row in cli("run", "--trace", PROGRAMS / "handout.pm0").out.splitlines()]
    assert "Initial values 0 999 1000" in rows
    assert "8 sto 0 5 9 993 988 0 0 0 0 1 8 | 0 999 999 16 9 7" in rows
    assert rows[-1] == "16 sio 0 3 17 999 994"


def test_a_listing_loads_as_its_code():
    listed = load("Line OP L M|0 jmp 0 1|1 lit 0 5|2 sio 0 1|3 sio 0 3")
    assert [each.encoding for each in listed.instructions] == ["7 0 1", "1 0 5", "9 0 1", "11 0 3"]


def test_labels_are_made_up():
    assert dict(example("handout.pm0").labels).items() >= {"main": 10, "proc2": 2}.items()


def test_mistakes():
    (missing,) = errors("6 0 4|1 5|11 0 3", "pm0")
    assert (missing.line, "1 0 5" in missing.fix) == (2, True)


def test_records_are_named_and_so_are_their_links():
    machine, _ = run(example("handout.pm0"), limit=11)
    notes = {cell: note for region in machine.regions() for cell, note in region.notes.items()}
    assert [frame.name for frame in machine.frames()] == ["proc2", "main"]
    assert (notes[992], notes[991]) == ("static link: main", "dynamic link: main")
    assert machine.explain(machine.preview()) == ("pop 1 into M[995]: offset 4 in main, 1 static link up")


@pytest.mark.parametrize("link", [993, 5, -1, 2**31 - 1])
def test_a_corrupt_link_ends_the_walk(link):
    machine, _ = run(example("handout.pm0"), limit=11)
    machine.write(991, link)
    assert machine.frames()[-1].name == "(corrupt link)"
    assert machine.regions()
