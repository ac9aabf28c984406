"""A file that can be read in two ways, and what settles it."""

import json
from functools import partial

import pytest

from tests.support import load
from vmtui.cli import sim_dism
from vmtui.cli.app import load_with
from vmtui.debugger.doubt import find_doubts
from vmtui.debugger.workspace.workspace import Choices
from vmtui.machines.language import Options
from vmtui.protocol import Reading

MUL_OR_SUB = "7 0 3\n6 0 3\n1 0 6\n1 0 7\n2 0 3\n9 0 1\n9 0 3\n"
SAME_EITHER_WAY = MUL_OR_SUB.replace("1 0 6", "1 0 0").replace("1 0 7", "1 0 0")
READS_BOTH = MUL_OR_SUB.replace("1 0 6", "9 0 2").replace("1 0 7", "9 0 2")
MUL = '[pm0]\ndialect = "2025fa"\n'


def test_the_question_can_be_answered_from_a_handout():
    (doubt,) = find_doubts(load(MUL_OR_SUB))
    (index,) = doubt.telling_instructions()
    question = doubt.question(index)
    assert question.startswith("`2 0 3`, on line 5, is `sub` (2026sp")
    assert " or `mul` (2025fa, 2024sp, 2023fa)" in question
    assert [doubt.outcome(each) for each in (doubt.candidates[0], doubt.rivals[0])] == [
        "prints -1",
        "prints 42",
    ]


def test_run_warns_last_with_each_rivals_option_and_the_lines_that_settle_it(cli, write):
    program = write("p.txt", MUL_OR_SUB)
    result = cli("run", program)
    assert result.code == 0
    assert "--dialect 2025fa" in result.err and "prints 42" in result.err
    write("vmtui.toml", "\n".join(result.err.splitlines()[-2:]))
    settled = json.loads(cli("run", "--json", program).out)
    assert (settled["output"], settled["rivals"]) == ([42], [])


def test_json_lists_the_rivals(cli, write):
    result = json.loads(cli("run", "--json", write("p.txt", MUL_OR_SUB)).out)
    assert result["rivals"] == ["--dialect 2025fa", "--dialect 2024sp", "--dialect 2023fa"]


@pytest.mark.parametrize(
    ("text", "inputs", "is_doubted"),
    [
        pytest.param(SAME_EITHER_WAY, [], False, id="the same result"),
        pytest.param(READS_BOTH, [0, 0], False, id="the same result from this input"),
        pytest.param(READS_BOTH, [6, 7], True, id="another result from this input"),
        pytest.param(READS_BOTH, [], True, id="no input yet"),
        pytest.param("7 0 3|6 0 3|9 0 2|9 0 1|9 0 3", [], False, id="only the stack lies elsewhere"),
    ],
)
def test_only_another_result_makes_a_rival(text, inputs, is_doubted):
    program = load(text)
    assert program.alternatives
    assert bool(find_doubts(program, inputs)) == is_doubted


def test_the_order_of_precedence(write):
    dialect_of = partial(_dialect, write("p.txt", MUL_OR_SUB))
    assert dialect_of() == "2026sp"
    last = ("2023fa",)
    assert dialect_of(preferred_dialects=last) == "2023fa"
    write("vmtui.toml", MUL)
    assert dialect_of(preferred_dialects=last) == "2025fa"
    assert dialect_of(remembered=Reading("2024sp")) == "2024sp"
    assert dialect_of(remembered=Reading("2024sp"), insisted=Reading("2026sp")) == "2026sp"


def _dialect(path, **choices):
    return load_with(Options(), path, Choices(**choices)).dialect


def test_an_option_outranks_the_course(cli, write):
    write("vmtui.toml", MUL)
    assert json.loads(cli("run", "--json", "--dialect", "2026sp", write("p.txt", MUL_OR_SUB)).out)[
        "output"
    ] == [-1]


def test_a_files_own_addresses_outrank_all_but_an_option(write):
    write("vmtui.toml", "[sml]\norigin = 0x20")
    choices = Choices(remembered=Reading(origin=0x30))
    assert load_with(Options(), write("p.sml", "10: 2004\n12: C000"), choices).start([]).pc == 0x10
    assert load_with(Options(), write("p.sml", "2004\nC000"), choices).start([]).pc == 0x30


def test_check_and_sim_dism_read_no_course_file(cli, write):
    program, cases = write("p.dism", "mov 1 4\nptn 1\nhlt 0"), write("cases.toml", "[[case]]\noutput = [4]")
    write("vmtui.toml", "this is no TOML")
    assert cli("run", program).code == 3
    assert cli("check", cases, program).code == 0
    assert cli(program, entry=sim_dism.main).out.startswith("4\n")


NEGATES_THE_SAME = "6 0 0 4\n1 0 0 8\n1 2 0 8\n12 2 0 0\n9 2 0 1\n10 3 0 2\n11 0 0 3\n"


def outcomes(text, inputs=()):
    (doubt,) = find_doubts(load(text), inputs)
    return [doubt.outcome(each) for each in (doubt.candidates[0], doubt.rivals[0])]


def test_registers_that_only_one_term_has_are_no_result():
    assert find_doubts(load(NEGATES_THE_SAME.replace("1 2 0 8", "1 2 0 9")), [2])
    assert not find_doubts(load(NEGATES_THE_SAME), [2])


def test_trials_that_stop_for_input_are_told_apart_by_sample_numbers():
    assert outcomes(READS_BOTH) == [
        "asks for a number; given 7 3, it prints 4",
        "asks for a number; given 7 3, it prints 21",
    ]


def test_trials_that_nothing_parts_are_told_apart_by_the_instruction():
    (doubt,) = find_doubts(load(NEGATES_THE_SAME))
    assert "2017r   `neg` of R0; prints -8, then asks" in doubt.warning().fix
    assert "2020sp  `neg` of R2; prints -8, then asks" in doubt.warning().fix


def test_a_difference_late_in_the_output_is_shown():
    late = MUL_OR_SUB.replace("6 0 3\n", "6 0 3\n" + "1 0 1\n9 0 1\n" * 8)
    assert outcomes(late) == [f"prints 1 1 1 1 1 1 ... and, from value 9 on, {last}" for last in (-1, 42)]
