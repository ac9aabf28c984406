import json
import re
import shlex

import pytest

from tests.support import PROGRAMS, example
from vmtui.machines.pm0.dialect_files import names

HANDOUT = PROGRAMS / "handout.pm0"


@pytest.fixture
def diff(cli, write):
    trace = cli("run", "--trace", HANDOUT).out
    rows = [" ".join(row.split()) for row in trace.splitlines()]
    return lambda alter, *options: cli("diff", HANDOUT, write("mine", alter("\n".join(rows))), *options)


@pytest.mark.parametrize("dialect", names())
def test_a_terms_own_trace_agrees_without_being_told_dialect_or_input(cli, write, dialect):
    program = write("p.txt", example("fibonacci.pl0", dialect=dialect).assembled())
    trace = cli("run", "--trace", "--dialect", dialect, "--input", "3", program).out
    assert cli("diff", program, write("mine", trace.replace(" ", "\t").lower()), "--json")[:2] == (
        0,
        '{"same": true}\n',
    )


@pytest.mark.parametrize(
    ("alter", "step", "field"),
    [
        (lambda text: text.replace("5 cal", "5 call").replace("0 2 2 993 994", "0 2 2 992 994"), 7, "BP"),
        (lambda text: text.replace("1 8 | 0 999 999 16 9 0", "3 8 | 0 999 999 16 9 0"), 12, "stack"),
        (lambda text: text.replace("0 2 2 993 994", "0 2 2 993 995"), 7, "SP"),
        (lambda text: text.replace("0 2 2 993 994", "0 2 3 993 994"), 7, "PC"),
        (lambda text: text.replace(" |", ""), 8, "bars"),
        (lambda text: text.rpartition("\n")[0], 16, "length"),
        (lambda text: text + "\n17 lit 0 0 18 999 993 0", 17, "length"),
    ],
)
def test_the_first_difference(diff, alter, step, field):
    result = diff(alter, "--json")
    found = json.loads(result.out)
    assert (result.code, found["step"], found["field"]) == (1, step, field)


def test_the_report_explains_the_step_and_its_command_goes_there(cli, diff):
    report = diff(lambda text: text.replace("1 8 | 0 999 999 16 9 0", "3 8 | 0 999 999 16 9 0")).out
    assert "pop 1 into M[995]" in report
    _, *arguments = shlex.split(re.search(r"^ +(vmtui .*)", report, re.MULTILINE)[1])
    assert "Step 11, at 6" in cli("debug", *arguments).out


def test_colours_in_a_trace_do_not_count(diff):
    assert diff(lambda text: text.replace("999", "\x1b[1;32m999\x1b[0m")).code == 0


def test_a_trace_without_rows_is_never_a_match(diff):
    result = diff(lambda text: "Segmentation fault")
    assert (result.code, "no rows" in result.err) == (3, True)


@pytest.fixture
def fall_2024(cli, write):
    program = write("p.txt", example("fibonacci.pl0", dialect="2024fa").assembled())
    return program, cli("run", "--trace", "--dialect", "2024fa", "--input", "3", program).out


@pytest.mark.parametrize("by_option", [False, True])
def test_it_says_who_chose_the_dialect_and_that_another_fits(cli, write, fall_2024, by_option):
    program, trace = fall_2024
    course = write("vmtui.toml", '[pm0]\ndialect = "2025fa"\n')
    error = cli("diff", program, write("mine", trace), *["--dialect", "2025fa"] * by_option).err
    assert f"Fall 2025 (dialect 2025fa), because {'--dialect' if by_option else course} says so" in error
    assert "Fall 2024 and Summer 2024 (dialect 2024fa)" in error.partition("the whole trace fits")[2]


def test_a_stack_printed_top_first_is_called_that(cli, write, fall_2024):
    def turned(row):
        words = row.split()
        start = next((at + 6 for at, word in enumerate(words) if re.fullmatch("[A-Z]{3}", word)), len(words))
        return " ".join(words[:start] + words[start:][::-1])

    program, trace = fall_2024
    result = cli("diff", program, write("mine", "\n".join(map(turned, trace.splitlines()))))
    assert "the stack is printed top first" in result.out
    assert "--input 3 " in result.out


def test_a_guess_is_told_by_its_term_and_the_command_by_its_step(diff):
    result = diff(lambda text: text.replace("0 2 2 993 994", "0 2 2 993 995"))
    assert "that of Summer 2020 (dialect 2020su) fits your trace best" in result.err
    assert "To watch step 7, stop just before it, with 6 steps done:" in result.out
    assert "goto 6" in result.out
