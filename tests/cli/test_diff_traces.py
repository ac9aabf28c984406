"""Traces as real machines print them, and what `diff` says of one that is wrong."""

import json
import re
import shlex

import pytest

from tests.machines.pm0.samples import TREBLE

SOURCE = "var x; procedure p; x := x * 3; begin read x; call p; write x end."


@pytest.fixture
def diff(cli, write):
    """Of a program with its own trace, altered."""

    def diff(alter, *options, dialect="2014", program=None):
        file = write("p.txt", program or TREBLE.get(dialect, SOURCE))
        rows = cli("run", "--trace", "--dialect", dialect, "--input", "14", file).out.splitlines()
        trace = "\n".join(" ".join(row.split()) for row in rows)
        assert alter is str or alter(trace) != trace
        return cli("diff", file, write("trace", alter(trace)), *options)

    return diff


def replacing(pattern, replacement, count=0):
    return lambda text: re.sub(pattern, replacement, text, count=count, flags=re.MULTILINE)


@pytest.mark.parametrize(
    "alter",
    [
        pytest.param(lambda text: f"{SOURCE}\n29 2 x 18 30 2 p 18 2 x 20 3 1 18\n{text}", id="tokens above"),
        pytest.param(replacing(r"(sio 0 3) \d+ 1 5", r"\1 0 0 0"), id="halt as zeros"),
        pytest.param(replacing(r"(sio 0 3) \d+ 1 5", r"\1 0 1 0"), id="halt as at the start"),
        pytest.param(replacing(r"^(\d+ \w+(?: \d+){5})", r"\1 0"), id="cell 0"),
        pytest.param(replacing(r"(cal(?: \d+){5,})", r"\1 |"), id="an early bar"),
        pytest.param(replacing(r"^(\d+ \w+(?: \d+){5})", r"CPU: 1 2 3 4 5\nRegister: 6\n\1"), id="own lines"),
        pytest.param(replacing(r"^(\d+ \w+(?: \d+){5})", r"pc bp sp stack\n\1"), id="a header for each row"),
        pytest.param(replacing(r"^42\n(.*)", r"\1\n42"), id="output below its row"),
        pytest.param(replacing(r"^42\n", ""), id="no output"),
        pytest.param(lambda text: "result 2\n" + text.replace("\n42\n", "\n"), id="a table of lexemes"),
    ],
)
def test_what_is_no_difference(diff, alter):
    assert diff(alter).code == 0


def test_cell_0_must_be_in_every_row_or_none(diff):
    assert diff(replacing(r"^(\d+ lod(?: \d+){5})", r"\1 0")).code == 1


def test_of_several_runs_the_one_that_fits_is_compared(diff):
    other = "Line OP L M\n0 sio 0 3\npc bp sp stack\nInitial values 0 1 0\n0 sio 0 3 1 1 0\n"
    result = diff(lambda text: f"{other}{text}\n{other}")
    assert (result.code, "3 runs; the 2nd" in result.err) == (0, True)


@pytest.mark.parametrize("dialect", TREBLE)
def test_a_register_machines_trace_agrees_without_dialect_or_input(diff, dialect):
    assert diff(str, dialect=dialect).code == 0


def test_register_rows_in_brackets(diff):
    bracketed = replacing(r"^\d+ (\w+(?: \d+){3})((?: \d+){3})(.*)\nRF:(.*)", r"\1[\2]\3\nRegisters:[\4 ]")
    assert diff(bracketed, dialect="2018r").code == 0


@pytest.mark.parametrize("dialect", ["2018r", "2020sp"])
def test_a_wrong_register(diff, dialect):
    found = json.loads(diff(replacing(" 14 3 ", " 14 4 "), "--json", dialect=dialect).out)
    assert [found[key] for key in ("step", "field", "expected", "found")] == [7, "R1", 3, 4]


def test_a_read_that_the_trace_hides_is_told(diff):
    result = diff(str, dialect="2017r", program="10 0 0 2\n13 0 0 0\n9 0 0 1\n11 0 0 3")
    assert (result.code, "--input" in result.err) == (1, True)


@pytest.mark.parametrize(
    "alter",
    [
        replacing("^42$", "41"),
        replacing(r"^42\n(.*)", r"\1\nOutput: 41"),
        lambda text: "Output result is: 41\n" + text.replace("\n42\n", "\n"),
    ],
)
def test_a_wrong_printed_value(diff, alter):
    found = json.loads(diff(alter, "--json").out)
    assert [found[key] for key in ("field", "expected", "found")] == ["output", 42, 41]


def test_a_wrong_link_is_named_marked_and_blamed_on_the_call(cli, diff):
    headline, _, yours, _, mark, blame, *_, command = diff(replacing(r"\| 0 1 1", "| 0 7 1")).out.splitlines()
    assert headline.endswith("step 6: the static link of the newest record is 7, but should be 1")
    assert (yours[mark.index("^")], "`cal 0 p`" in blame) == ("7", True)
    assert "cal 0 p" in cli("debug", *shlex.split(command)[1:]).out.splitlines()[-2:][0]


def test_a_deep_stack_is_shown_around_its_difference(diff):
    program = "6 0 60\n3 0 4\n11 0 3"
    report = diff(replacing(r"^(\d+ lod.{40,}) \d+$", r"\1 77", 1), dialect="2020su", program=program).out
    assert re.search(r"top of the stack is 77.*\n.*\n +yours: +\.\.\. [\d ]{,30} 77\n", report)


def test_calls_may_go_to_a_procedures_jump(cli, write):
    code = cli("asm", "--dialect", "2025fa", source := write("p.pl0", SOURCE)).out.replace("5 0 6", "5 0 3")
    trace = cli("run", "--trace", "--dialect", "2025fa", "--input", "14", write("p.txt", code)).out
    assert cli("diff", source, write("trace", trace)).code == 0
    command = cli("diff", source, write("trace", trace.replace(" 42\n", " 41\n", 1))).out.splitlines()[-1]
    assert "14 × 3" in cli("debug", *shlex.split(command)[1:]).out


def test_the_courses_dialect_is_the_only_one_tried(diff, write):
    write("vmtui.toml", '[pm0]\ndialect = "2024fa"')
    assert (diff(str, dialect="2024fa").code, diff(str).code) == (0, 1)
