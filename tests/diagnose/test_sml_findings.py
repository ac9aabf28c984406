import pytest

from tests.diagnose.support import assert_first_is, findings

SUM = "L 1 100|L 2 #0|L 3 #255|L 0 #0|{}|A 2 2 1|A 1 1 3|B 8|S 2 102|H|D 100 5"
"""Its exit is at hex 10."""

BUGS = [
    ("hex-address", "write 16", SUM.format("J 1 10!")),
    ("hex-address", "write 0A", "MOV 1 -> R1|JMPEQ 10, R0!|NOP|NOP|JMP 0|HALT"),
    ("address-as-number", "write `L 1 100`", "L 1 #100!|L 2 #101|A 3 1 2|S 3 102|H|D 100 5|D 101 6"),
    ("uninitialized", "goes to R1", "L 1 100|L 2 101|A 1 2 3|S 3 102!|H|D 100 5|D 101 6"),
    ("uninitialized", "goes to R3", "L 1 100|A 3 1 1|S 4 102!|H|D 100 5"),
    ("uninitialized", "goes to R1", "L 1 100|M 2 1|S 2 102!|H|D 100 5"),
    ("hex-address", "write 100", "L 1 64!|H|D 100 10"),
    ("hex-address", "write 101", "load R1,[65]!|halt|org 0x65|db 7"),
    ("hex-address", "write 14", "MOV [20] -> R1!|HALT|14: DATA 7"),
    ("missing-constant", "write `L 2 #1`", "L 1 100|L 2 1!|H|D 100 10"),
    ("missing-constant", "which nothing ever sets", "L 2 50!|H"),
    ("data-executed", "runs on into 0x02 (2)", "L 1 #1!|D 2 33|D 3 5|D 4 192"),
    ("data-executed", "jumps to 0x64 (100)", "B 100!|H|D 100 33|D 101 5"),
    ("data-executed", "a halt is missing", "load R1,[x]!|x: db 7"),
    ("bad-jump", "into the middle of", "L 1 #1|B 1!|H"),
    ("code-overwritten", "over the instruction on line 3", "L 1 #20|S 1 4!|A 1 1 1|H"),
    ("code-overwritten", "over the instruction on line 3", "L 1 #20|S 1 5!|A 1 1 1|H"),
    ("code-overwritten", "stores 3 in the code", "2103|3104!|5111|C000"),
]


@pytest.mark.parametrize(("kind", "words", "text"), BUGS, ids=[text for *_, text in BUGS])
def test_a_bug(kind, words, text):
    assert_first_is(kind, words, text, "sml")


FAIR = {
    "an exit in the right radix": SUM.format("J 1 16"),
    "a number that is also the address of data": "L 1 #100|L 2 100|A 3 1 2|S 3 102|H|D 100 5",
    "a number that is also the address of a result": "L 1 #100|S 1 100|H|D 100 255",
    "a pointer into data": "L 1 #100|S 1 5|L 2 0|H|D 100 7",
    "clearing with a fresh register": "L 1 100|A 1 1 1|S 5 100|S 1 101|H|D 100 5",
    "clearing with R0": "L 1 100|A 2 1 0|S 0 101|H|D 100 5",
    "clearing after the result": "L 1 100|A 2 1 5|S 5 102|S 2 101|H|D 100 5",
    "indexing by rewriting": "L 1 #101|S 1 5|L 2 0|H|D 101 7",
    "stepping an address in place": "L 2 #1|L 1 9|A 1 1 2|S 1 9|L 3 100|H|D 101 7",
    "writing a halt": "L 1 #192|S 1 4|A 1 1 1",
    "building code past the end": "20C0|3006|2000",
    "data among machine code": "1106|3107|C000|0500",
    "a variable that starts at 0": "L 1 50|L 2 #1|A 1 1 2|S 1 50|H",
    "input that the user will set": "L 1 100|L 2 200|H",
    "a cell 64 of its own": "L 1 64|L 2 100|A 1 1 2|S 1 64|H|D 100 10",
}


@pytest.mark.parametrize("habit", FAIR)
def test_a_habit_is_no_bug(habit):
    assert findings(FAIR[habit], "sml") == []


@pytest.mark.parametrize("jump", ["J 1 0x0A", "J 1 0x0A ; not 10", "J 1 8", "J 2 14"])
def test_a_loop_is_blamed_on_the_radix_only_if_the_digits_fit(jump):
    assert [each.kind for each in findings(SUM.format(jump), "sml")] == ["endless-loop"]


def test_the_screen_may_lie_in_the_code():
    assert findings("L 1 #65|S 1 0|H", "sml")[0].kind == "code-overwritten"
    assert findings("L 1 #65|S 1 0|H", "sml", screen=0) == []
