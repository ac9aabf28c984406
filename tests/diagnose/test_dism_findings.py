import random

import pytest

from tests.diagnose.compilers import HABITS, compiled
from tests.diagnose.support import assert_first_is, diagnosis, findings
from tests.support import load

START = "mov 7 65535|mov 6 65535|mov 5 1|mov 4 1"
PUSH, POP = "str 6 0 1|sub 6 6 4", "add 6 6 4"
NEW = "str 5 0 0|add 5 5 4|mov 1 1|str 5 0 1|add 3 5 0|add 5 5 4|str 6 0 3|sub 6 6 4"
TWO = f"mov 1 8|{PUSH}|mov 1 3|{PUSH}"
SUM = f"{TWO}|lod 1 6 2|lod 2 6 1|add 1 1 2|str 6 2 1"
PROLOGUE = "str 6 0 7|sub 6 6 4|mov 1 3|add 7 6 1"
EPILOGUE = f"lod 2 7 0|add 6 7 0|lod 7 7 -2|mov 1 9|{PUSH}|jmp 2 0"


def calling(method):
    """Main has one variable, and calls a method with one argument."""
    return f"{PUSH}|mov 1 #back|{PUSH}|mov 1 5|{PUSH}|jmp 0 #m|#back: hlt 0|#m: mov 0 0|{method}"


def choosing(after):
    """Two calls of a method, one arm of whose `if` does not pop the condition."""
    calls = (f"mov 1 #b{n}|{PUSH}|mov 1 {n}|{PUSH}|jmp 0 #m|#b{n}: {POP}" for n in (0, 1))
    arms = f"lod 1 7 -1|{PUSH}|lod 1 6 1|beq 1 0 #no|mov 1 6|{PUSH}|jmp 0 #end|#no: {POP}|mov 1 7|{PUSH}"
    return f"{'|'.join(calls)}|hlt 0|#m: {PROLOGUE}|mov 1 50|{PUSH}|{arms}|{after}|{EPILOGUE}"


COMPILED = [
    ("garbage", "had never been pushed", "lod 1 6 -3|ptn 1!"),
    (
        "garbage",
        "had been popped by `add 6 6 4`",
        f"{TWO}|{POP}|{POP}|{PUSH}|lod 1 6 0|beq 1 0 #e!|#e: hlt 0",
    ),
    (
        "garbage",
        "with nothing stored in it",
        f"{TWO}|{POP}|mov 1 7|mov 1 1|sub 6 6 1|lod 2 6 1|add 2 2 4|ptn 2!",
    ),
    ("garbage", "loads from address 0", "lod 1 6 -3|lod 1 1 0!"),
    ("garbage", "loaded through null", "mov 1 0|lod 2 1 4|ptn 2!"),
    ("garbage", "in no object", f"{NEW}|lod 1 6 1|lod 1 1 2|ptn 1!"),
    ("not-an-address", "the number 8", f"{TWO}|lod 1 6 2|lod 2 1 0!"),
    ("not-an-address", "by way of null", "mov 1 0|str 1 0 4!"),
    ("address-as-number", "prints 2, which is a heap address", f"{NEW}|lod 1 6 1|ptn 1!"),
    ("address-as-number", "multiplies by 65535", "mul 1 7 4!"),
    ("address-as-number", "adds the heap address 1 to 65535", "add 1 7 5!"),
    ("address-as-number", "compares the number 1 with 2", f"{NEW}|lod 1 6 1|beq 1 4 #e!|#e: hlt 0"),
    ("address-as-number", "does arithmetic on", calling(f"{PROLOGUE}|lod 1 7 0|add 1 1 4!")),
    ("bad-pointer", "sets SP to 8, which is a number", f"{TWO}|lod 6 6 2!"),
    ("bad-pointer", "moves SP by 3", "mov 1 3|str 6 0 1|sub 6 6 1!"),
    ("bad-pointer", "moves HP back from 3 to 2", f"{NEW}|sub 5 5 4!"),
    ("stack-height", "1 cell more", f"mov 1 5|#l: lod 2 7 0!|{PUSH}|sub 1 1 4|blt 0 1 #l"),
    ("stack-height", "1 cell fewer", f"{TWO}|#l: lod 2 7 0!|{POP}|jmp 0 #l"),
    ("stack-height", "one arm of an `if`", choosing("#end: lod 1 6 1!|lod 2 6 2|ptn 2")),
    ("stack-height", "on top of the spent operand 3", f"{SUM}|{PUSH}!"),
    ("stack-height", "pops the result 11 unread", f"{SUM}|lod 1 6 1|add 6 7 0!|ptn 1"),
    ("stack-underflow", "an empty stack", f"{PUSH}|{POP}|{POP}!"),
    ("stack-underflow", "past the method's frame", calling(f"{PROLOGUE}|mov 1 4|add 6 6 1!")),
    ("lost-value", "never pushed", "mov 1 8|str 6 0 1|mov 1 3|str 6 0 1!"),
    ("lost-value", "the 3 in M[65534] has not gone into it", f"{TWO}|lod 1 6 2|add 1 1 2|str 6 2 1!|{POP}"),
    ("lost-value", "the result 11", f"{TWO}|lod 1 6 2|lod 2 6 1|add 1 1 2|mov 1 1!|add 6 6 1"),
    ("lost-value", "left over from moving SP", f"{TWO}|lod 1 6 1|ptn 1|mov 1 1|add 6 6 1|ptn 1!"),
    (
        "bad-frame",
        "where no frame starts",
        calling(f"str 6 0 7|sub 6 6 4|mov 1 2|add 7 6 1!|blt 5 6 #e|#e: {EPILOGUE}"),
    ),
    ("bad-frame", "sets FP to 5", calling(f"{PROLOGUE}|lod 7 7 -1!")),
    ("bad-frame", "the caller's FP was 65535", calling(f"{PROLOGUE}|lod 2 7 0|add 6 7 0|{PUSH}|jmp 2 0!")),
    ("bad-return", "returns to 5", calling(f"{PROLOGUE}|lod 2 7 -1|jmp 2 0!")),
    ("link-overwritten", "over the return address", calling(f"{PROLOGUE}|str 7 0 4!")),
    ("link-overwritten", "over the saved FP 65535", calling(f"{PROLOGUE}|{POP}|str 6 0 4!")),
    ("tag-overwritten", "which class", f"{NEW}|lod 1 6 1|str 1 0 0!"),
    ("zero-register", "sets R0 to 1", "add 0 0 4!|ptn 4"),
    (
        "error-code",
        "comes from `mov 1 0` on line 5",
        f"mov 1 0|{PUSH}|lod 1 6 1|blt 0 1 #e|mov 1 88|hlt 1!|#e: hlt 0",
    ),
    ("fault", "The 65535 in R6 comes from", "lod 1 6 1!"),
]


@pytest.mark.parametrize(("kind", "words", "text"), COMPILED, ids=[words for _, words, _ in COMPILED])
def test_a_compilers_bug(kind, words, text):
    assert_first_is(kind, words, f"{START}|{text}|hlt 0", "dism")


@pytest.mark.parametrize(
    "then", [f"{POP}|{PUSH}", f"str 6 1 4|{PUSH}", "add 6 7 0", "lod 2 6 1|lod 1 6 2|add 6 7 0"]
)
def test_an_operator_may_be_rid_of_its_operand_in_any_way(then):
    assert findings(f"{START}|{SUM}|{then}|hlt 0") == []


def test_the_guilty_instruction_is_not_its_own_cause():
    (finding,) = findings(f"{START}|{TWO}|lod 2 6 2|add 7 2 0|hlt 0")
    assert "The 8 in R2 comes from `mov 1 8` on line 5, and came here through `lod 2 6 2`" in finding.message
    assert finding.lines == (12, 5, 11, 6)
    (finding,) = findings(f"{START}|mov 7 8|hlt 0")
    assert finding.kind == "bad-frame" and "comes from" not in finding.message


def test_uneven_arms_are_let_be_if_they_do_no_harm():
    assert findings(f"{START}|{choosing('#end: lod 1 6 1|ptn 1')}") == []


def test_the_count_that_made_room_may_also_count_the_zeros():
    zeroing = "#l: beq 1 0 #e|add 2 6 1|str 2 0 0|sub 1 1 4|jmp 0 #l"
    assert findings(f"{START}|mov 1 3|sub 6 6 1|{zeroing}|#e: lod 1 6 1|ptn 1|hlt 0") == []


def test_a_runaway_recursion_is_named():
    method = (
        f"#m: mov 1 #back|{PUSH}|mov 1 50|sub 6 6 1|blt 5 6 #on|mov 1 77|hlt 1|#on: jmp 0 #m|#back: hlt 0"
    )
    (finding,) = findings(f"{START}|mov 5 100|{method}")
    assert finding.kind == "error-code" and "1,283 calls are pending" in finding.message


@pytest.mark.parametrize("seed", range(2 * len(HABITS)))
def test_habits_are_not_bugs(seed):
    """Each alone, and then in mixtures."""
    habits = HABITS[seed : seed + 1] or random.Random(seed).sample(HABITS, 8)
    result = diagnosis(load(compiled(seed, habits)))
    assert (result.findings, result.stop.number, result.stopped_early) == ([], 0, False)


BY_HAND = [
    ("missing-constant", "For the number 3", "rdn 1|add 1 1 3!|ptn 1|hlt 0"),
    ("zero-register", "since R0 is 1", "mov 0 1|jmp 0 #a!|#a: ptn 0|hlt 0"),
    ("bad-return", "a `hlt` is missing", "beq 1 0 #f|mov 7 #b|jmp 0 #f|#b: hlt 0|#f: mov 1 1|jmp 7 0!"),
    ("endless-loop", "can never halt", "mov 1 1|#a: jmp 0 #a!"),
    ("fault", "ran off its end", "mov 1 1|ptn 1!"),
]


@pytest.mark.parametrize(("kind", "words", "text"), BY_HAND, ids=[kind for kind, *_ in BY_HAND])
def test_a_slip_by_hand(kind, words, text):
    assert_first_is(kind, words, text, "dism", inputs=[4])


@pytest.mark.parametrize(
    "text",
    [
        "lod 1 0 50|add 2 1 7|ptn 2|hlt 0",
        "mov 0 1|jmp 0 #table|#table: jmp 7 #a|jmp 7 #a|#a: ptn 0|hlt 1",
        "mov 1 #a|ptn 1|mov 2 4|jmp 2 0|#a: hlt 0",
    ],
)
def test_code_by_hand_may_do_as_it_likes(text):
    assert findings(text, "dism") == []
