"""What `why` and the other questions say."""

import re

import pytest

from tests.support import Debugging, load
from tests.toy import ToyProgram
from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.history.progress import finish
from vmtui.protocol import Refusal, Source

PRODUCT = "rdn 1|mov 2 37|mul 3 1 2|str 0 9 3|mov 3 0|lod 4 0 9|add 5 4 0|ptn 5|hlt 0"
QUOTIENT = "var a, b;|begin|a := 6;|b := a - 6;|write a / b|end."
TWO_TESTS = "rdn 1|mov 2 3|blt 1 2 #a|#a: mov 3 0|blt 0 3 #ok|mov 1 88|hlt 1|#ok: hlt 0"


def finished(text, *inputs, **options):
    debug = Debugging(load(text, **options), inputs)
    debug.session.screen_command = None  # As in line mode.
    debug("continue")
    return debug


def rows(text):
    return [re.sub(r"(?<=[^│ ]) {2,}", " | ", line) for line in text.splitlines()]


def stories(text):
    return [row.partition(" | ")[0] for row in rows(text)]


def test_with_no_place_it_explains_the_last_output():
    assert rows(finished(PRODUCT, 113)("why")) == [
        "4181 was printed | `ptn 5` | line 8, step 7",
        "└─ 4181 = 113 × 37 | `mul 3 1 2` | line 3, step 2, then copied through M[9]",
        "   ├─ 113, the 1st number read | `rdn 1` | line 1, step 0",
        "   └─ 37, a constant | `mov 2 37` | line 2, step 1",
    ]


@pytest.mark.parametrize(
    ("step", "first_level"),
    [
        (2, ["R1: 113, the 1st number read", "R2: 37, a constant"]),
        (4, ["R3: 4181 = 113 × 37", "R2: 37, a constant"]),
        (5, ["M[38]: 4181 = 113 × 37", "R2: 37, a constant"]),
        (6, ["R4: 4181 = 113 × 37", "R1: 113, the 1st number read"]),
        (7, ["4181 < 113 was false, so it went on", "the branch before that …"]),
    ],
)
def test_a_step_opens_to_its_operands_condition_and_addresses(step, first_level):
    debug = finished("rdn 1|mov 2 37|mul 3 1 2|mov 5 0|str 2 1 3|lod 4 2 1|blt 4 1 0|mov 1 0|hlt 0", 113)
    told = stories(debug("goto 1", f"why step {step}"))
    assert [row[3:] for row in told if row[0] in "├└"] == first_level
    assert debug.machine.steps == 1


@pytest.mark.parametrize(
    ("text", "closing"),
    [
        ("blt 0 1 #a|#a: mov 1 2|jmp 0 #a", "jump to #a | `jmp 0 #a` | line 3"),
        ("#a: mov 7 #b|jmp 0 #f|#b: beq 0 0 #a|#f: jmp 7 0", "jump to #a | `beq 0 0 #a` | line 3"),
        ("L 1 #1|A 2 2 1|J 0 2|H", "jump to 0x02 (2) | `jeq 0 0x02` | line 3"),
    ],
)
def test_a_loop_with_no_branch_shows_the_jump_that_closes_it(text, closing):
    root, jump = rows(finished(text)("why"))
    assert root.startswith("an endless loop: it has no branch that could leave it")
    assert jump.startswith("└─ closed by: ") and closing in jump


def test_a_loop_with_a_branch_shows_that():
    told = stories(finished("mov 1 5|#a: beq 1 0 #e|jmp 0 #a|#e: hlt 0")("why"))
    assert told[:2] == ["an endless loop", "├─ 5 = 0 was false, so it went on"]


def test_a_long_trail_comes_in_slices():
    debug = Debugging(load("mov 1 1|#a: add 2 2 1|jmp 0 #a"))
    debug("goto 1000")
    execute(debug.session, "trail 500")
    debug.session.work()
    assert debug.session.running and 0 < debug.session.progress.done < 1
    while debug.session.running:
        debug.session.work()
    assert [row.split()[1] for row in debug.said[-1].splitlines()] == list(map(str, range(500, 1000)))


def test_replies_about_sml_data():
    debug = Debugging(load("L 1 100|H|D 100 5"))
    assert debug("print M[0x64]") == "M[0x64] = 5 (0x05)"
    assert debug("print M[100]") == "M[100] = 5 (0x05), in M[0x64] (100)"
    with pytest.raises(Refusal, match="after line 3; the last is on line 2"):
        debug("break :3")
    with pytest.raises(Refusal, match="after line 4; the file has 3 lines"):
        debug("break :4")


def test_the_next_instruction_is_the_last_step_to_ask_about():
    debug = Debugging(load(PRODUCT), [113])
    debug.session.screen_command = None
    assert "`mul 3 1 2`" in debug("goto 2", "why step 2").splitlines()[0]
    with pytest.raises(Refusal, match="only reached step 2"):
        debug("why step 3")
    with pytest.raises(Refusal, match="last instruction is at step 8"):
        debug("continue", "why step 9")


@pytest.mark.parametrize(
    ("commands", "first_row"),
    [
        (["why M[9]"], "M[9]: 4181 = 113 × 37 | `mul 3 1 2` | line 3, step 2"),
        (["why R7"], "R7: 0, there from the start: nothing wrote it"),
        (["set R2 = 4", "why R2"], "R2: 4, which you set | step 9"),
        (["goto 5", "set M[9] = 4", "continue", "why R4"], "R4: 4, which you set in M[9] | step 5"),
        (["cause R5"], "This instruction makes the 4181 that is in R5; it is then copied 3 times."),
        (["cause R7"], "Nothing has written R7: it has held 0 from the start."),
        (["history R1"], "R1 was written once, and held 0 to 113."),
        (["history R7"], "Nothing has written R7."),
        (["reverse-jump"], "Nothing has jumped yet."),
        (["trail 1"], "step 8 | line 9 | hlt 0 | halt with the code in R0 (0)"),
    ],
)
def test_wording(commands, first_row):
    assert rows(finished(PRODUCT, 113)(*commands))[0] == first_row


@pytest.mark.parametrize(
    ("commands", "refusal"),
    [
        (["goto 0", "why"], "Nothing has happened yet"),
        (["why PC"], "Every instruction sets PC"),
        (["why R1 + 1"], "not a register"),
        (["output 0"], "they count from 1"),
        (["why output 2"], "has printed 1 value"),
        (["trail 10001"], "10,000 instructions long at most"),
    ],
)
def test_refusals(commands, refusal):
    with pytest.raises(Refusal, match=refusal):
        finished(PRODUCT, 113)(*commands)


def test_a_fault_is_explained_by_its_operands():
    assert stories(finished("mov 1 65535|mov 2 3|add 1 1 2|lod 3 1 0|hlt 0")("why"))[1:] == [
        "└─ 65538 = 65535 + 3",
        "   ├─ 65535, a constant",
        "   └─ 3, a constant",
    ]


def test_a_jump_out_of_the_program_is_explained_by_its_target():
    fault, target = rows(finished("mov 1 50|jmp 1 0")("why"))
    assert fault.endswith("`jmp 1 0` | line 2, step 1")
    assert target == "└─ 50, a constant | `mov 1 50` | line 1, step 0"


def test_an_overwritten_instruction_is_explained_by_its_bytes():
    _, first, second = rows(finished("L 1 #0|S 1 4|H", machine="sml", origin=0)("why"))
    assert first.startswith("├─ M[0x04] (4): 0 (0x00), a constant | `load 1 #0x00`")
    assert second.startswith("└─ M[0x05] (5): 0 (0x00), there from the start")


def test_an_error_code_is_explained_by_the_branch_that_led_there():
    assert stories(finished(TWO_TESTS, 2)("why")) == [
        "halted with code 88",
        "├─ 0 < 0 was false, so it went on",
        "│  └─ 0, a constant",
        "└─ the branch before that …",
    ]


def test_the_branch_before_opens_with_its_operands():
    debug = finished(TWO_TESTS, 2)
    debug("why")
    tree = debug.session.inquiry.answer
    finish(tree.open(earlier := tree.root.children[-1]))
    finish(tree.open(earlier.children[-1]))
    assert [node.text for _, node in earlier.outline()] == [
        "the branch before that",
        "2 < 3 was true, so it jumped",
        "2, the 1st number read",
        "3, a constant",
        "the branch before that",
        "there was none",
    ]


@pytest.mark.parametrize(
    ("first", "story"), [("rdn 0", "0, the 1st number read"), ("mov 0 0", "0, a constant")]
)
def test_a_zero_in_r0_may_have_a_story(first, story):
    assert stories(finished(f"{first}|str 1 9 0|hlt 1", 0)("why M[9]")) == [f"M[9]: {story}"]


def test_an_address_can_be_asked_about():
    debug = finished("mov 1 7|str 1 2 1|mov 2 8|lod 3 2 1|hlt 0")
    assert stories(debug("why @R3"))[1:] == [
        "├─ loaded from M[9]: 9 = 8 + 1 …",
        "└─ stored in M[9]: 9 = 7 + 2 …",
    ]


def test_a_million_rounds_are_one_node():
    debug = finished("mov 1 1|mov 3 1000001|#a: add 2 2 1|blt 2 3 #a|ptn 2|hlt 0")
    assert stories(debug("why"))[2:4] == [
        "   ├─ 1000000, from 1,000,000 earlier rounds",
        "   │  ├─ round 1: 1 = 0 + 1",
    ]


def test_rounds_are_counted_from_where_the_counter_was_last_cleared():
    count = "#a: lod 2 0 9|add 2 2 1|str 0 9 2|blt 2 3 #a"
    debug = finished(f"mov 1 1|mov 3 100|mov 5 3|#b: str 0 9 0|{count}|sub 5 5 1|blt 0 5 #b|hlt 0")
    assert "├─ 99, from 99 earlier rounds" in stories(debug("why M[9]"))


def test_rounds_that_only_added_the_zero_register_are_not_counted():
    loop = "#a: add 2 2 0|add 3 3 1|blt 3 4 #a"
    debug = finished(f"mov 1 1|mov 4 100|{loop}|mov 0 1|mov 4 200|blt 3 4 #a|hlt 0")
    assert "├─ 99, from 99 earlier rounds" in stories(debug("why R2"))


@pytest.mark.parametrize(
    "loop, place",
    [
        ("add 0 0 1|blt 0 4 #a", "R0"),
        ("add 2 0 1|str 5 0 2|lod 0 5 0|blt 2 4 #a", "R2"),
        ("add 0 0 2|add 3 3 1|blt 3 4 #a|mov 2 1|blt 0 4 #a", "R0"),
    ],
)
def test_a_loop_that_counts_in_r0_starts_where_r0_was_no_mere_zero(loop, place):
    found = stories(finished(f"mov 1 1|mov 4 100|#a: {loop}|hlt 0")(f"why {place}"))
    assert found[1:3] == ["├─ 99, from 98 earlier rounds", "│  ├─ round 1: 2 = 1 + 1"]


def test_rounds_are_counted_through_the_newer_operand():
    loop = "while i < 10 do begin c := a + b; a := b; b := c; i := i + 1 end"
    assert "b: 55, from 9 earlier rounds" in finished(f"var a, b, c, i; begin b := 1; {loop} end.")("why c")


def test_pl0_is_explained_in_variables_and_lines():
    assert rows(finished(QUOTIENT)("why")) == [
        "fault: division by zero: 6 / 0 | `write a / b` | line 5, step 10",
        "├─ a: 6, a constant | `a := 6;` | line 3, step 2",
        "└─ b: 0 = 6 − 6 | `b := a - 6;` | line 4, step 6",
        "   ├─ a: 6, a constant | `a := 6;` | line 3, step 2",
        "   └─ 6, a constant | `b := a - 6;` | line 4, step 5",
    ]


def test_cause_names_a_variable_that_nothing_wrote():
    said = finished("var a, b; begin b := a; write 1 / b end.")("cause b")
    assert said.startswith("This instruction copies 0 from a, which nothing has written.")


def test_info_locals_follows_the_chosen_frame():
    debug = Debugging("fibonacci.pl0", [3])
    debug("break :7", "continue", "continue")
    inner, outer = (re.findall(r"(\w+) = (\d+)", debug(move, "info locals")) for move in ("frame 0", "up"))
    assert inner == [("k", "2"), ("first", "0"), ("n", "2"), ("result", "0")]
    assert outer == [("k", "3"), *inner[1:]]


def test_diagnose_lists_the_findings_and_does_not_move():
    debug = finished(QUOTIENT)
    lines = debug("goto 3", "diagnose").splitlines()
    assert (lines[0], lines[-1]) == ("Step 10, line 5: division by zero: 6 / 0", "1 finding in 10 steps.")
    assert debug.machine.steps == 3


@pytest.mark.parametrize("question", ["why", "why R3", "history R2", "cause R3", "output 1"])
def test_a_question_can_be_paused_and_asked_again(tiny_history, question):
    text = "mov 1 1|mov 3 60|#a: add 2 2 1|blt 2 3 #a|ptn 2|hlt 0"
    debug, undisturbed = finished(text), finished(text)
    execute(debug.session, question)
    debug.session.work()
    assert debug.session.running
    assert debug("pause").startswith("Search stopped.")
    assert debug.machine.steps == undisturbed.machine.steps
    assert debug(question) == undisturbed(question)


def test_a_node_that_was_paused_opens_whole(tiny_history):
    debug = Debugging(load("mov 1 1|mov 3 60|#a: add 2 2 1|blt 2 3 #a|hlt 0"))
    debug("continue", "why R2")
    tree = debug.session.inquiry.answer
    next(tree.open(folded := tree.root.children[0]))
    assert folded.text == "59, from earlier rounds"
    finish(tree.open(folded))
    assert (folded.text, len(folded.children)) == ("59, from 59 earlier rounds", 2)


def test_input_that_wraps_round_is_still_input():
    debug = Debugging(ToyProgram(Source.from_text("toy", "in\nend")), [65_536 + 7])
    debug.session.screen_command = None
    assert stories(debug("step", "why A")) == ["A: 7, the 1st number read"]


def test_overwritten_code_is_explained_in_the_last_word_of_memory_too():
    said = finished("FA: 21F0|FC: 31FE|FE: C000", machine="sml")("why")
    assert "├─ M[0xFE] (254): 240 (0xF0), a constant" in stories(said)
