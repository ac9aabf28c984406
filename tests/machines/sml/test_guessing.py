"""The dialect, origin and screen of machine code."""

import pytest

from tests.support import load, run
from vmtui.debugger.doubt import find_doubts
from vmtui.protocol import NO_SCREEN, Reading, Reason

COUNTS_AT_30 = "2004 2201 5112 B13A B034 C000"
LOADS_THROUGH_R1 = "2106 D021 C000 2A00"


def rivals(text, **options):
    return [str(rival.reading) for doubt in find_doubts(load(text, **options)) for rival in doubt.rivals]


def test_the_origin_is_where_the_jumps_land_and_is_told():
    program = load(COUNTS_AT_30)
    machine, stop = run(program)
    assert (stop.reason, machine.read("R1"), program.guessed) == (Reason.HALTED, 4, Reading(origin=0x30))
    assert [(each.severity, "--origin 0x30" in each.fix) for each in program.warnings] == [("note", True)]


def test_an_origin_that_is_told_is_kept():
    assert load(COUNTS_AT_30, origin=0).start([]).pc == 0
    assert load(COUNTS_AT_30, course={"sml": Reading(origin=0x20)}).start([]).pc == 0x20
    assert load("10: 2004|12: C000", course={"sml": Reading(origin=0x20)}).start([]).pc == 0x10


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (COUNTS_AT_30, []),
        ("2101 B1A4 12A0 C000", ["--origin 0xA0"]),
        ("2101 B1A4 2205 C000", []),
        (LOADS_THROUGH_R1, ["--dialect simpsim", "--dialect sussex"]),
        ("2140 2255 E021 C000", ["--dialect simpsim", "--dialect sussex"]),
        ("2003 2101 5221 F204 C000", ["--dialect simpsim"]),
        ("2003 2101 2406 5221 F254 C000", ["--dialect sussex"]),
        ("2105 E006 2106 C000", []),
        ("2105 D106 2106 C000", []),
        ("2105 C000 D021 F123", []),
        ("2141 3100 C000", ["--screen 0x00"]),
        ("2141 31FF C000", ["--screen 0xFF"]),
        ("2141 31FF 12FF C000", []),
        ("2141 B206 31FF C000", []),
        ("L 1 #65|S 1 255|H", []),
        ("00 2141|02 31FF|04 C000|FF|FF", []),
    ],
)
def test_rivals(text, expected):
    assert rivals(text) == expected


def test_a_difference_in_memory_alone_makes_a_rival():
    assert rivals("2055 2690 E006 C000") == ["--dialect simpsim", "--dialect sussex"]


def test_what_is_told_is_not_doubted():
    assert rivals(LOADS_THROUGH_R1, dialect="handout") == []
    assert rivals(LOADS_THROUGH_R1, course={"sml": Reading("sussex")}) == []
    assert rivals("2141 31FF C000", screen=NO_SCREEN) == []


def test_the_handouts_machine_is_taken_unless_another_was_chosen_last():
    assert load(LOADS_THROUGH_R1).dialect is None
    assert load(LOADS_THROUGH_R1, preferred_dialects=("sussex",)).dialect == "sussex"
    assert load("2105 C000", preferred_dialects=("sussex",)).dialect is None


def test_the_question_is_about_the_word_that_differs():
    (doubt,) = find_doubts(load(LOADS_THROUGH_R1))
    (index,) = doubt.telling_instructions()
    assert doubt.question(index).startswith("`D021`, on line 1, is `jgt`")
    assert doubt.outcome(doubt.rivals[0]) == "leaves 42 in R2"
