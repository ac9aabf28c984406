import re

import pytest

from tests.diagnose.support import assert_first_is, diagnosis, findings
from tests.machines.pl0.test_random_programs import Writer
from tests.support import load
from vmtui.machines.pm0.dialect_files import built_in, names
from vmtui.protocol import LoadError

HALT = "halt 0 0"


def spelled(text, dialect):
    """`V` is the offset of the first variable, and `@2` the M of a jump to instruction 2."""
    machine = built_in(dialect)
    text = re.sub(r"V(\+\d)?", lambda match: str(machine.record + int(match[1] or 0)), text)
    return re.sub(r"@(\d+)", lambda match: str(machine.jump_operand(int(match[1]))), text)


def calling(procedure):
    """Main has one variable, which is 5. The procedure is instruction 5."""
    return f"inc 0 V+1|lit 0 5|sto 0 V|cal 0 @5|{HALT}|{procedure}|ret 0 0"


BUGS = [
    ("bad-offset", "L should be 1", calling("inc 0 V|lod 0 V!|write 0 0")),
    ("bad-offset", "`inc` is too small", f"inc 0 V|lit 0 5|sto 0 V!|{HALT}"),
    ("bad-offset", "overwrites the return address", calling("inc 0 V|lit 0 1|sto 0 RA!")),
    ("bad-level", "nested only 1 deep", calling("inc 0 V|lod 2 V!|write 0 0")),
    ("bad-level", "is in the main program", f"inc 0 V|cal 1 @3!|{HALT}|inc 0 V|ret 0 0"),
    ("bad-level", "Two calls disagree", calling("inc 0 V|lod 1 V!|write 0 0|cal 0 @5")),
    ("link-overwritten", "pushes onto the return address", calling("inc 0 RA|lit 0 1!|write 0 0")),
    ("uninitialized", "before it is given a value", calling("inc 0 V+1|lod 0 V!|write 0 0")),
    ("uninitialized", "of main", f"inc 0 V+1|lod 0 V!|write 0 0|{HALT}"),
    ("missing-operand", "eats the variable", f"inc 0 V+1|lit 0 5|sto 0 V|lit 0 2|add 0 0!|write 0 0|{HALT}"),
    ("leftover-operand", "The 7 on top comes from `lit 0 7`", f"inc 0 V+1|lit 0 7|{HALT}!"),
    ("leftover-operand", "1 operand more than before", "inc 0 V|lit 0 7!|jmp 0 @1"),
    ("bad-jump", "outside the code", f"inc 0 V|jmp 0 @40!|{HALT}"),
]


@pytest.mark.parametrize(("kind", "words", "text"), BUGS, ids=[words for _, words, _ in BUGS])
def test_a_bug_in_every_dialect(kind, words, text):
    for dialect in names():
        own = spelled(text.replace("RA", str(built_in(dialect).record - 1)), dialect)
        assert_first_is(kind, words, own, "pm0", dialect=dialect)


@pytest.mark.parametrize(
    ("dialect", "words", "text"),
    [
        ("2025fa", "multiplied by 3: 6", "7 0 2!|9 0 3|6 0 3|9 0 3"),
        ("2024fa", "multiplied by 3, plus 10: 16", "7 0 2!|9 0 3|6 0 3|9 0 3"),
        ("2023fa", "instruction 3 seems to be meant", "7 0 3!|7 0 2|7 0 4|6 0 3|9 0 3"),
    ],
)
def test_a_jump_that_counts_instructions(dialect, words, text):
    assert_first_is("bad-jump", words, text, "pm0", dialect=dialect)


def test_the_register_machine():
    assert findings("6 0 0 5|1 0 0 7|4 0 0 4|3 1 0 4|13 0 0 1|9 0 0 1|11 0 0 3", dialect="2017r") == []
    assert_first_is("bad-offset", "offset 5", "6 0 0 5|1 0 0 7|4 0 0 5!|11 0 0 3", dialect="2017r")
    assert_first_is("uninitialized", "offset 4", "6 0 0 5|3 0 0 4!|11 0 0 3", dialect="2017r")
    assert_first_is("bad-level", "main program", "6 0 0 5|3 0 1 4!|11 0 0 3", dialect="2017r")


FUNCTION = "inc 0 5|lod 0 4|lit 0 1|add 0 0|sto 0 0|ret 0 0"
FAIR = {
    "a result on the stack": f"lit 0 2|lit 0 3|add 0 0|{HALT}",
    "a total that starts at 0": f"inc 0 5|lod 0 4|lit 0 1|add 0 0|sto 0 4|{HALT}",
    "a result from an if": calling("inc 0 V|lit 0 0|jpc 0 10|lit 0 7|jmp 0 11|lit 0 5"),
    "an argument stored ahead": f"inc 0 4|lit 0 3|sto 0 8|cal 0 7|inc 0 1|write 0 0|{HALT}|{FUNCTION}",
    "an argument pushed": f"inc 0 4|inc 0 4|lit 0 3|inc 0 -5|cal 0 8|lod 0 4|write 0 0|{HALT}|{FUNCTION}",
    "variables made by lit": f"inc 0 4|lit 0 3|lit 0 4|sto 0 4|lod 0 4|write 0 0|{HALT}",
    "main's links as variables": f"inc 0 4|lit 0 3|sto 0 1|lod 0 1|write 0 0|{HALT}",
}


@pytest.mark.parametrize("habit", FAIR)
def test_a_habit_is_no_bug(habit):
    assert findings(spelled(FAIR[habit], "2020su"), "pm0", dialect="2020su") == []


def test_pl0_names_the_variable():
    assert_first_is("uninitialized", "`b` of main", "var a, b;|begin|a := 1;|b := b + a!|end.", "pl0")
    procedure = "procedure p; var k;|begin if n = 1 then k := 7;|write k!|end;"
    twice = f"{procedure}|begin n := 1; call p; n := 2; call p end."
    assert_first_is("uninitialized", "The 7 in it was left there", f"var n; {twice}", "pl0")


@pytest.mark.parametrize("seed", range(30))
def test_a_random_correct_program_is_clean(seed):
    text, _ = Writer(seed).block([], [], 0)
    checked = 0
    for dialect in ("2020su", *names()[seed % 4 :: 4]):
        try:
            result = diagnosis(load(text + ".", dialect=dialect))
        except LoadError:
            continue
        checked += result.steps_checked
        for finding in result.findings:
            assert finding.headline.startswith(("division by zero", "stack overflow")), finding
    assert checked
