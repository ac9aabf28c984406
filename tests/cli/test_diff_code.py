"""`diff` of PL/0 with a compiler's code: ours, with slips put in, or rewritten to do the same."""

import json
import shlex

import pytest

from tests.machines.pm0.samples import PRINTOUT, TREBLE
from tests.support import load

SOURCE = """var a, b;
procedure twice;
  a := a * 2;
procedure show;
  var c;
  procedure inner; write c - b;
  begin c := a; call inner end;
begin
  read a; b := 1;
  while b < 3 do begin
    call twice;
    b := b + 1
  end;
  if a > 9 then call show else write 0
end.
"""
CODE = "|".join(load(SOURCE, dialect="2024sp").assembled().splitlines())


@pytest.fixture
def diff(cli, write):
    def diff(code, *options, source=SOURCE, stdin="5"):
        files = write("p.pl0", source), write("elf.txt", code if "\n" in code else code.replace("|", "\n"))
        return cli("diff", *files, *options, stdin=stdin)

    return diff


def changed(*pairs):
    code = CODE
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in code
        code = code.replace(old, new, 1)
    return code


@pytest.mark.parametrize(
    ("old", "new", "source_line", "field", "slip"),
    [
        ("4 1 3", "4 0 3", 3, "variable", "`a` belongs to main, one level up, so L should be 1"),
        ("3 2 4", "3 1 4", 6, "value", "two levels up, so L should be 2 in `3 1 4`"),
        ("3 1 3|1 0 2", "3 1 4|1 0 2", 3, "value", "M should be 3 in `3 1 4`"),
        ("9 0 2|4 0 3", "9 0 2|4 0 4", 9, "variable", "`a` is at offset 3"),
        ("2 0 3", "2 0 1", 3, "value", "needs `×`, which is OPR 3"),
        ("1 0 2", "1 0 3", 3, "value", "should be 2"),
        ("3 1 3|3 2 4", "3 2 4|3 1 3", 6, "value", "wrong order"),
        ("2 0 7", "2 0 8", 14, "procedure", "line 10 needs `<`"),
        (
            "5 0 30",
            "5 1 30",
            7,
            "static link",
            "`inner` is declared in show, this very block, so L should be 0",
        ),
        ("5 0 6", "5 0 48", 11, "procedure", "`twice` starts at your line 3, so M should be 6"),
        ("6 0 5", "6 0 4", 12, "value", "should be 5"),
        ("7 0 63", "7 0 21", 9, "action", "3 cells, so the M of `7 0 21` (jmp, your line 1) should be 63"),
        ("7 0 78", "7 0 72", 11, "action", "leads to your line 25"),
        ("|9 0 3", "|1 0 0", 15, "action", "a program ends with `9 0 3`"),
        ("9 0 2", "9 0 0", 9, "action", "`read` is `9 0 2`"),
        ("4 1 3|2 0 0", "4 1 3|6 0 0", 12, "variable", "a procedure ends with `2 0 0`"),
        ("7 0 132", "7 0 126", 15, "action", "before your line 43, a `jmp` should skip"),
        ("7 0 78", "7 0 108", 11, "procedure", "before your line 37, a `jmp`"),
        ("4 0 4", "4 2 4", 9, "action", "this very block, so L should be 0"),
    ],
)
def test_a_slip_is_found_and_named(diff, old, new, source_line, field, slip):
    result = diff(changed(old, new), "--dialect", "2024sp", "--json")
    found = json.loads(result.out)
    assert slip in diff(changed(old, new), "--dialect", "2024sp").out
    assert (result.code, found["source_line"], found["field"]) == (1, source_line, field)


def test_the_json_and_the_command_are_of_their_code(cli, diff):
    code = changed("1 0 2", "1 0 3")
    expected = {"step": 16, "line": 7, "source_line": 3, "field": "value", "expected": 10, "found": 15}
    assert json.loads(diff(code, "--json").out) == {"same": False, **expected}
    command = shlex.split(diff(code).out.splitlines()[-1])
    assert "pop 15 into" in cli("debug", *command[1:]).out


@pytest.mark.parametrize(
    ("source", "code"),
    [
        pytest.param(SOURCE, CODE, id="ours"),
        pytest.param(SOURCE, changed("5 0 6", "5 0 3"), id="a call to the jump"),
        pytest.param("var a; a := 2 * 3 + 1.", "6 0 4|1 0 7|4 0 3|9 0 3", id="folded"),
        pytest.param("var a; a := -a.", "6 0 4|1 0 0|3 0 3|2 0 2|4 0 3|2 0 0", id="0 - a, and a return"),
        pytest.param(
            "var a, b; begin a := 1; b := a end.", "6 0 7|1 0 1|4 0 6|3 0 6|4 0 3|9 0 3", id="other offsets"
        ),
        pytest.param(
            "procedure p; write 1; procedure q; write 2; begin call p; call q end.",
            "6 0 3|5 0 24|5 0 12|9 0 3|6 0 3|1 0 2|9 0 1|2 0 0|6 0 3|1 0 1|9 0 1|2 0 0",
            id="procedures last, and in another order",
        ),
        pytest.param(
            "var a; a := 3 mod 5.",
            load("var a; a := 3 mod 5.", dialect="2026sp").assembled(),
            id="spare cells",
        ),
        pytest.param(
            PRINTOUT[PRINTOUT.index("const") : PRINTOUT.index("No errors")], PRINTOUT, id="a printout"
        ),
        pytest.param(
            "var x; procedure p; x := x * 3; begin read x; call p; write x end.",
            TREBLE["2018r"],
            id="registers",
        ),
    ],
)
def test_other_code_that_does_the_same(diff, source, code):
    assert diff(code, "--json", source=source) == (0, '{"same": true}\n', "")


@pytest.mark.parametrize(
    ("source", "ending"),
    [
        ("var a; a := 1 / a.", "both divide by zero"),
        ("while 1 = 1 do .", "both loop for ever"),
        ("var a; while 1 = 1 do a := 1 - a.", "both loop for ever"),
        ("procedure p; call p; call p.", "overflows the stack"),
    ],
)
def test_a_source_that_goes_wrong_is_no_fault_of_the_compiler(diff, source, ending):
    result = diff(load(source, dialect="2025fa").assembled(), source=source)
    assert (result.code, ending in result.out) == (0, True)


@pytest.mark.parametrize(
    ("source", "code", "expected", "found"),
    [
        ("var a; a := 1 / a.", "6 0 4|1 0 1|4 0 3|9 0 3", "divides by zero", "stores 1 in a"),
        ("while 1 = 1 do .", "6 0 3|9 0 3", "loops for ever", "halts"),
        ("write 1.", "6 0 3|7 0 3|9 0 3", "prints 1", "loops for ever"),
    ],
)
def test_one_side_goes_wrong(diff, source, code, expected, found):
    result = json.loads(diff(code, "--json", "--dialect", "2024sp", source=source).out)
    assert (result["expected"], result["found"]) == (expected, found)


def test_leaked_operands_are_blamed_for_an_overflow(diff):
    code = "6 0 4|1 0 9|3 0 3|1 0 1|2 0 1|4 0 3|7 0 3"
    result = diff(code, "--dialect", "2024sp", source="var a; while 1 = 1 do a := a + 1.")
    assert (result.code, "left on the stack" in result.out) == (1, True)


def test_a_run_that_cannot_finish_gets_no_verdict(diff, monkeypatch):
    assert diff(CODE, "--json", stdin="")[:2] == (4, '{"same": null, "status": "needs-input"}\n')
    monkeypatch.setattr("vmtui.machines.pl0.checking.lockstep.MOST_EVENTS", 3)
    assert diff(CODE, "--json", "--input", "5")[:2] == (4, '{"same": null, "status": "step-limit"}\n')


def test_an_unset_variable_may_hold_anything(diff):
    source = "procedure p; var k; write k; begin write 1 + (2 + (3 + 4)); call p end."
    result = diff(load(source, dialect="2024sp").assembled(), source=source)
    assert (result.code, "`k` is used before" in result.err) == (0, True)


def test_a_wrong_link_that_is_never_followed_is_a_warning(diff):
    source = "procedure p; write 1; call p."
    result = diff(load(source, dialect="2024sp").assembled().replace("5 0", "5 1"), source=source)
    assert (result.code, "L should be 0" in result.err) == (0, True)


@pytest.mark.parametrize(
    ("source", "second", "told"),
    [
        (SOURCE, "Error: undeclared identifier a", "compile that failed"),
        (SOURCE, SOURCE, "PL/0 too"),
        (CODE.replace("|", "\n"), SOURCE, "comes first"),
        ("var a; b := 1.", CODE, "`b`"),
    ],
)
def test_files_that_cannot_be_compared(diff, source, second, told):
    result = diff(second, source=source)
    assert (result.code, told in result.err) == (3, True)


def in_dialect(dialect, changes):
    """With some lines of the code, by index, replaced."""
    lines = load(SOURCE, dialect=dialect).assembled().splitlines()
    return "|".join(changes.get(index, line) for index, line in enumerate(lines))


@pytest.mark.parametrize("every", [False, True], ids=["the first", "all"])
def test_jumps_left_as_indexes_are_blamed_with_no_dialect_given(diff, every):
    decoding = load(SOURCE, dialect="2024fa").decoding
    jumps = {
        at: f"{decoding.code[at].op} {decoding.code[at].level} {to}" for at, to in decoding.targets.items()
    }
    result = diff(in_dialect("2024fa", jumps if every else {0: jumps[0]}))
    assert f"each instruction takes 3 cells, so the M of `{jumps[0]}` (jmp, your line 1)" in result.out
    assert "Fall 2024" in result.err
    assert ("if yours is dialect 2025sp," in result.out) == every  # Then nothing shows where the code starts.


def test_a_halt_that_ends_a_procedure_should_be_a_return(diff):
    line = CODE.split("|").index("2 0 0") + 1
    slip = f"`9 0 3` (halt, your line {line}) ends a procedure, so it should be a return, `2 0 0`"
    assert slip in diff(changed("2 0 0", "9 0 3")).out


def test_a_jump_that_is_right_is_not_blamed(diff):
    source = "var a; begin a := 1; if a > 1 then write 2; write a end."
    code = "7 0 3|6 0 4|1 0 1|4 0 3|3 0 3|1 0 1|2 0 9|8 0 {}|1 0 2|9 0 1|{}9 0 3"
    past_write = diff(code.format(36, "3 0 3|9 0 1|"), "--dialect", "2024sp", source=source)
    assert "(jpc, your line 8) leads to" in past_write.out
    without_write = diff(code.format(30, ""), "--dialect", "2024sp", source=source)
    assert (without_write.code, "likely" in without_write.out) == (1, False)


def test_a_dialect_that_was_given_is_questioned_if_another_fits(diff):
    error = diff(CODE, "--dialect", "2024fa", "--input", "5").err
    assert "Summer 2024 (dialect 2024fa), because --dialect says so" in error
    assert "Spring 2024" in error.partition("the whole run fits")[2]


def test_a_poor_guess_is_called_that_and_blames_nothing(diff):
    source = "var a; begin a := 1; a := 2; a := 3; write a end."
    code = "7 0 1|6 0 5|1 0 1|4 0 4|1 0 2|4 0 4|1 0 3|4 0 4|3 0 3|9 0 1|9 0 3|7 0 33|7 0 36"
    assert "likely" in diff(code, "--dialect", "2017", source=source).out
    result = diff(code, source=source)
    assert ("is a poor guess" in result.err, "likely" in result.out) == (True, False)
