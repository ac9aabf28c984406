"""What a case demands, and what it earns."""

import json
from xml.etree import ElementTree

import pytest

ECHO = "rdn 1\nptn 1\nstr 0 100 1\nhlt 1"
COUNT_TO = "rdn 3\nmov 1 1\n#a: add 2 2 1\nptn 2\nblt 2 3 #a\nhlt 0"


@pytest.fixture
def check(cli, write):
    def check(cases, *options, program=ECHO, name="p.dism"):
        return cli("check", write("c.toml", cases), write(name, program), *options)

    return check


@pytest.fixture
def reasons(check):
    """For each case, why it failed, or None."""

    def reasons(cases, **program):
        result = check(cases, "--json", **program)
        (marks,) = json.loads(result.out)["programs"]
        found = [case["reason"] for case in marks["cases"]]
        assert [case["passed"] for case in marks["cases"]] == [reason is None for reason in found]
        assert result.code == (1 if any(found) else 0)
        return found

    return reasons


MIXED = """
[[case]]
input = [1]
output = [1]
points = 0.1
[[case]]
name = "wrong"
input = [2]
output = [3]
points = 4
[[case]]
input = [3]
points = 0.2
"""


def test_only_a_passed_case_earns_its_points(check):
    (marks,) = json.loads(check(MIXED, "--json").out)["programs"]
    assert (marks["points"], marks["possible"]) == (0.3, 4.3)
    assert [case["name"] for case in marks["cases"]] == ["case 1", "wrong", "case 3"]
    assert "p.dism 0.3 of 4.3 2 of 3" in " ".join(check(MIXED).out.split())


def test_a_program_that_does_not_load_earns_nothing(check):
    (marks,) = json.loads(check(MIXED, "--json", program="halt 0").out)["programs"]
    assert (marks["points"], marks["possible"]) == (0, 4.3)
    assert check(MIXED, program="halt 0").out.count("FAIL") == 1


def test_junit_counts_and_names_the_failures(check, tmp_path):
    check(MIXED, "--junit", tmp_path / "report.xml")
    root = ElementTree.parse(tmp_path / "report.xml").getroot()
    for totals in (root, root.find("testsuite")):
        assert (totals.get("tests"), totals.get("failures")) == ("3", "1")
    assert [test.find("failure") is not None for test in root.iter("testcase")] == [False, True, False]


@pytest.mark.parametrize(
    ("demand", "reason"),
    [
        ("halt_code = 7", None),
        ("halt_code = 8", "expected halt code 8, got 7"),
        ("halt_code = 0", "expected halt code 0, got 7"),
        ('expect = ["M[100] == 7", "R1"]', None),
        ('expect = ["M[100] == 8"]', "expected `M[100] == 8`, got 7"),
        ('expect = ["R1 == 7", "R2"]', "expected `R2`, which is false"),
        ('expect = ["1 / R2"]', "expected `1 / R2`, which cannot be evaluated"),
        ("output = [7]", None),
        ("output = [8]", "expected output [8], got [7]"),
        ("output = []", "expected output [], got [7]"),
        ("output = [7, 7]", "expected output [7, 7], got [7]"),
        ("output = [8]\nhalt_code = 8", "expected output [8], got [7]; expected halt code 8, got 7"),
        ('set = { R2 = 5, "M[3]" = 6 }\nexpect = ["R2 * M[3] == 30"]', None),
        ("set = { R2 = -1 }", "the case cannot be set up"),
    ],
)
def test_each_demand_is_checked(reasons, demand, reason):
    (found,) = reasons(f"[[case]]\ninput = [7]\n{demand}")
    assert found is None if reason is None else found.startswith(reason)


def test_the_files_step_limit_holds_unless_a_case_has_its_own(reasons):
    cases = "max_steps = 3\n[[case]]\ninput = [7]\n[[case]]\ninput = [7]\nmax_steps = 4"
    limited, passed = reasons(cases)
    assert "still running after 3 steps" in limited
    assert passed is None


def test_a_case_starts_afresh(reasons):
    cases = '[[case]]\ninput = [7, 9]\nset = { R2 = 5 }\n[[case]]\ninput = [1]\nexpect = ["R1 + R2 == 1"]'
    assert reasons(cases) == [None, None]


def test_the_right_output_does_not_excuse_a_fault(reasons):
    (reason,) = reasons("[[case]]\noutput = [0]", program="ptn 0\nlod 1 0 -1")
    assert reason.startswith("expected a halt, but got a fault")
    assert reason.endswith("(line 2), having printed [0]")


def test_long_output_is_compared_to_its_end(reasons):
    right = list(range(1, 15_001))
    cases = [f"[[case]]\ninput = [15000]\noutput = {each}\n" for each in (right, [*right[:-1], 0], [1])]
    assert reasons("".join(cases), program=COUNT_TO) == [
        None,
        "expected output from value 15000 on [0], got [15000]",
        "expected output [1], got [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, ... 15,000 values in all]",
    ]


def test_only_statements_of_pl0_count_as_lines_not_run(check):
    program = "var x;\nprocedure p;\nbegin\n  x :=\n    2\nend;\nif 0 = 1 then\n  x := 1 +\n    2."
    assert "Lines that no case ran: 3-4, 6, 8\n" in check("[[case]]", program=program, name="p.pl0").out


def test_a_case_may_be_worth_nothing(check):
    assert "0 of 0 1 of 1" in " ".join(check("[[case]]\ninput = [1]\npoints = 0").out.split())


def test_the_first_error_is_the_reason(reasons):
    (reason,) = reasons("[[case]]", program="halt 0\nmove 1 1\nhlt 0")
    assert "`halt`" in reason
    assert reason.endswith("(and 1 more error)")


def test_the_summary_counts_the_programs_that_passed_every_case(cli, write):
    files = [write(f"{number}.dism", f"mov 1 {number}\nhlt 1") for number in range(3)]
    result = cli("check", write("c.toml", "[[case]]\n[[case]]\nhalt_code = 1"), *files)
    assert "1 of 3 programs passed every case." in result.out


def test_a_line_counts_as_run_if_any_case_ran_it(check):
    program, zero, one = (
        "rdn 1\nbeq 1 0 3\nhlt 0\nhlt 0",
        "[[case]]\ninput = [0]\n",
        "[[case]]\ninput = [1]\n",
    )
    assert "Lines that no case ran: 3\n" in check(zero, program=program).out
    assert "Every line was run" in check(zero + one, program=program).out


def test_a_note_on_how_the_file_was_read_reaches_the_marker(check):
    assert "p.dism: note: --origin is ignored" in check("[[case]]", "--origin", "2").out
    assert "p.dism: note: --origin is ignored" in check("[[case]]", "--origin", "2", "--json").err


@pytest.mark.parametrize(
    ("cases", "told"),
    [
        ("[[case]]\npoints = -1", "`points` must be a number, 0 or more"),
        ("[[case]]\nmax_steps = 0", "`max_steps` must be a number, 1 or more"),
        ('[[case]]\nset = { R1 = "2" }', "`set` must be a table of whole numbers"),
        ('[[case]]\nset = { "1 + 1" = 2 }', "`1 + 1` is not a register"),
        ("[[case]]\noutput = [1]\n[[case]]\noutput = 1", "c.toml:4:1:"),
    ],
)
def test_a_case_that_makes_no_sense_is_refused(check, cases, told):
    result = check(cases)
    assert result.code == 3
    assert told in result.err
