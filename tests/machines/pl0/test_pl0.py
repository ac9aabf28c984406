import pytest

from tests.support import Debugging, errors, example, load, output, run
from vmtui.machines.language import Options
from vmtui.machines.pl0.program import load_calling_jumps
from vmtui.protocol import Reading, Reason, Refusal


def test_the_handouts_program_gives_the_handouts_code():
    assert example("handout.pl0").assembled().split("\n")[:-1] == (
        "7 0 10|7 0 2|6 0 6|1 0 9|4 0 4|1 0 1|4 1 4|1 0 7|4 0 5|"
        "2 0 0|6 0 6|1 0 3|4 0 4|1 0 8|4 0 5|5 0 2|11 0 3"
    ).split("|")


@pytest.mark.parametrize(
    "text",
    [
        "const k := 3; begin out k end.",
        "var x; begin if even x then x := 3; else x := 4 fi; write x; end.",
        "var x; begin while x != 3 do x := x + 1 od; write x end.",
        "var in, out, even, mod; begin mod := 7; even := 4; in := mod mod even; out := in; out out end.",
        "var x; begin while ((x) < 3) do x := x + 1; if (x) = (3) then write x end.",
        "VAR x; BEGIN x := -(-3); WRITE x END.",
    ],
)
def test_other_terms_spellings(text):
    assert output(run(load(text))[0]) == [3]


@pytest.mark.parametrize(
    ("text", "place", "told"),
    [
        ("var total;|begin totl := 1 end.", (2, 7), "Did you mean `total`?"),
        ("var x;|begin x = 1 end.", (2, 9), "Write `:=`."),
        ("const k = 1;|begin k := 2 end.", (2, 7), "is a constant"),
        ("var x;|begin x := 1|x := 2 end.", (2, 13), "Add `;` here."),
        ("var x;|begin x := 1 end", (2, 17), "Add `.` here."),
        ("procedure a;|call zed;|procedure zed;|;|call a.", (2, 6), "declared above its call"),
        ("var x;|x := 1 { one|.", (2, 8), "End it with `}`."),
        ("var x;|x := 2 * -x.", (2, 10), "`(-x)`"),
        ("write " + "(" * 500 + "1" + ")" * 500 + ".", (1, 107), "100 deep"),
    ],
)
def test_mistakes(text, place, told):
    (error,) = errors(text, "pl0")
    assert (error.line, error.column) == place
    assert told in error.message + error.fix


def test_stepping_by_line_either_way():
    debug = Debugging("handout.pl0")
    lines = []
    for command in ["step-line"] * 6 + ["reverse-step-line"] * 2:
        debug(command)
        lines.append(debug.debugger.program.line_at(debug.machine.pc))
    assert lines == [12, 13, 14, 15, 7, 8, 7, 15]


def test_names_follow_static_scope_from_the_chosen_frame():
    debug = Debugging("links.pl0")
    debug("break :6", "continue")
    assert [frame.name for frame in debug.machine.frames()] == ["show", "shadow", "main"]
    assert debug.value("x") == 1
    debug("up")
    assert debug.value("x") == 2
    debug("down", "set x = x + 4", "continue")
    assert output(debug.machine) == [5]


def test_constants_can_be_read_but_not_set():
    debug = Debugging("handout.pl0")
    assert debug("print n") == "n = 9"
    for command in ("set n = 1", "print k"):
        with pytest.raises(Refusal):
            debug(command)


def test_conditions_and_origin_take_variables():
    debug = Debugging("fibonacci.pl0", [5])
    debug("break :7 if k == 2", "continue")
    assert (debug.value("k"), debug.machine.depth) == (2, 4)
    debug("origin k")
    assert debug.debugger.program.line_at(debug.machine.pc) == 6


def test_a_watch_on_a_local_ends_with_its_call():
    debug = Debugging("handout.pl0")
    assert "h changed from 0 to 7" in debug("until :8", "watch h", "continue")
    assert "has ended" in debug("continue")
    assert (debug.machine.depth, list(debug.debugger.breakpoints)) == (0, [])
    debug("continue")
    assert debug.reason is Reason.HALTED


def test_calls_can_go_to_the_procedures_jump():
    usual = example("handout.pl0")
    other = load_calling_jumps(usual.source, Options())
    assert "5 0 2\n" in usual.assembled()
    assert other.assembled() == usual.assembled().replace("5 0 2\n", "5 0 1\n")


def test_the_dialect_is_the_options_then_the_courses_then_the_preferred():
    options = {"dialect": "2016", "course": {"pm0": Reading("2024sp")}, "preferred_dialects": ("2025fa",)}
    for weakened, wanted in [("dialect", "2016"), ("course", "2024sp"), ("preferred_dialects", "2025fa")]:
        assert load("write 1.", **options).dialect == wanted
        del options[weakened]


@pytest.mark.parametrize("wish", [{"course": {"pm0": Reading("2017r")}}, {"preferred_dialects": ("2017r",)}])
def test_a_register_dialect_is_an_error_only_if_asked_for(wish):
    assert "register machine" in errors("write 1.", dialect="2017r")[0].message
    program = load("write 1.", **wish)
    assert program.dialect == "2020su"
    assert "register machine" in program.warnings[0].message
