import json
from xml.etree import ElementTree

import pytest

from tests.support import PROGRAMS
from vmtui.grading import parallel

NM, NM_CASES = PROGRAMS / "nm.dism", PROGRAMS / "nm.cases.toml"
BAD = {
    "halt 0": "does not load",
    "lod 1 0 -1": "fault: address -1",
    "#a: jmp 0 #a": "endless loop",
    "mov 1 1\n#a: add 2 2 1\nptn 2\njmp 0 #a": "still running after 1,000,000 steps",
    "#a: rdn 1\njmp 0 #a": "no input is left",
    "hlt 0": "expected output [8, 8, 8, 8], got []",
}


@pytest.mark.parametrize(
    ("cases", "program", "code"),
    [
        ("nm", "nm.dism", 0),
        ("multiply", "multiply.sml", 0),
        ("factorial", "factorial.dism", 0),
        ("factorial", "factorial.pm0", 0),
        ("marks", "marks.dism", 1),
    ],
)
def test_the_shipped_cases(cli, cases, program, code):
    assert cli("check", PROGRAMS / f"{cases}.cases.toml", PROGRAMS / program).code == code


@pytest.mark.parametrize("in_parallel", [False, True])
def test_a_bad_submission_fails_alone(cli, write, monkeypatch, in_parallel):
    monkeypatch.setattr(parallel, "_WORTH_SHARING_SECONDS", 0 if in_parallel else 1e9)
    files = [write(f"{number}.dism", text) for number, text in enumerate(BAD)]
    result = cli("check", "--json", NM_CASES, *files, NM)
    *bad, good = json.loads(result.out)["programs"]
    assert (result.code, result.err, good["points"], good["possible"]) == (1, "", 3, 3)
    for file, marks, reason in zip(files, bad, BAD.values(), strict=True):
        assert marks["file"] == file
        assert reason in marks["cases"][0]["reason"]


def test_lines_that_no_case_ran(cli, write):
    assert "no case ran: 6-8" in cli("check", write("c.toml", "[[case]]\ninput = [1, 0]"), NM).out


def test_odd_names_stay_text(cli, write, tmp_path):
    file, report = write("[red]<&>\x1b[2J.dism", "hlt 0"), tmp_path / "report.xml"
    result = cli("check", NM_CASES, file, "--junit", report)
    assert "\x1b" in file
    assert "[red]<&>␛[2J.dism" in result.out
    assert "\x1b" not in result.out
    suite = ElementTree.parse(report).find("testsuite")
    assert (suite.get("name").endswith("<&>␛[2J.dism"), suite.get("failures")) == (True, "1")


def test_a_guess_at_the_encoding_of_names_is_told(cli, write):
    result = cli("check", write("c.toml", '[[case]]\nname = "née"'.encode("cp1252")), NM)
    assert ("née" in result.out, "not UTF-8" in result.err) == (True, True)


def test_a_report_never_overwrites_a_submission(cli, write):
    assert cli("check", NM_CASES, "--junit", write("first.dism", "hlt 0"), NM).code == 2


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("[[case]]\nouput = [1]", ":2:1: error: unknown key `ouput`"),
        ("[[cases]]\noutput = [1]", "Did you mean `case`?"),
        ("[[case]]\noutput = 1", "a list of whole numbers"),
        ("[[case]]\nhalt_code = true", "a whole number"),
        ('[[case]]\nexpect = ["R1 = 2"]', "not an expression"),
        ("[[case]\n", "not valid TOML"),
        ("max_steps = 5", "no cases"),
    ],
)
def test_a_mistake_in_the_cases_is_named_before_anything_runs(cli, write, text, told):
    result = cli("check", write("c.toml", text), NM)
    assert (result.code, result.out) == (3, "")
    assert told in result.err
