import pytest

from tests.diagnose.support import assert_first_is, findings

BUGS = [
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


def test_the_screen_may_lie_in_the_code():
    assert findings("L 1 #65|S 1 0|H", "sml")[0].kind == "code-overwritten"
    assert findings("L 1 #65|S 1 0|H", "sml", screen=0) == []
