from pathlib import Path
from xml.etree import ElementTree

import pytest


@pytest.fixture
def check(cli, write):
    def check(report, cases="[[case]]", program="b.dism"):
        return cli("check", write("c.toml", cases), "--junit", report, write(program, "hlt 0")).code

    return check


def test_a_failures_text_has_the_reason_and_the_command(check, tmp_path):
    check(tmp_path / "report.xml", "[[case]]\noutput = [7]")
    failure = ElementTree.parse(tmp_path / "report.xml").find(".//failure")
    reason, command = failure.text.split("\n")
    assert reason == failure.get("message") == "expected output [7], got []"
    assert command.startswith("vmtui ")


def test_no_two_cases_have_one_name(check, tmp_path):
    check(tmp_path / "report.xml", "".join(f'[[case]]\nname = "{n}"\n' for n in ("a", "a", "a (2)", "a")))
    names = [case.get("name") for case in ElementTree.parse(tmp_path / "report.xml").iter("testcase")]
    assert names == ["a", "a (3)", "a (2)", "a (4)"]


@pytest.mark.parametrize(
    ("name", "contents"),
    [("a.dism", ""), ("a.TXT", " \n"), ("a.asm", ""), ("a.dism", "<html>"), ("a.dism", "<<<<<<< HEAD")],
)
def test_a_submission_is_never_overwritten(check, write, name, contents):
    assert check(path := write(name, contents), program="b.asm") == 2
    assert Path(path).read_text() == contents


def test_nor_is_an_input_under_another_spelling(check, tmp_path):
    assert check(f"{tmp_path}/./b.xml", program="b.xml") == 2


@pytest.mark.parametrize("name", ["report.xml", "tmp.Zq81"])
def test_an_empty_temporary_file_and_then_the_old_report_are_overwritten(check, write, name):
    path = write(name, "")
    assert (check(path), check(path, "[[case]]\n[[case]]")) == (0, 0)
    assert ElementTree.parse(path).getroot().get("tests") == "2"
