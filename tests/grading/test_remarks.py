"""What a marker is told, so that no student loses points without a word."""

import gzip
import shlex
from pathlib import Path

import pytest

from tests.grading.classes import FOR_DISM, HALF_RIGHT, RIGHT, lay_out, rows, zipped
from vmtui.machines import reading

APART = "Given no points, for a person to look at:"


def test_the_remark_gives_the_first_failure(mark):
    result = mark({"a.dism": RIGHT, "b.dism": HALF_RIGHT, "c.dism": "rdn 2\n" + RIGHT}, "--json")
    assert [row["remark"] for row in rows(result)] == [
        "",
        "large: expected output [9422], got [22193521]",
        "two: expected a halt, but the program wants a number, and no input is left (line 2)",
    ]


def test_a_resubmission_ends_the_table_with_the_command_that_marks_it(mark, cli):
    files = {"di_4_99_p.dism": HALF_RIGHT, "di_4_100_p-1.dism": RIGHT, "zoe_5_7_p.dism": RIGHT}
    table, apart = mark(files).out.split(APART)
    row, advice, _, summary = apart.splitlines()[1:5]
    assert "zoe" in table and "di" not in table.split()
    assert row.split()[:4] == ["di", "0", "of", "3"]
    assert row.endswith("the latest upload is di_4_100_p-1.dism")
    assert summary == "1 of 2 students passed every case."
    command = shlex.split(advice.partition(": vmtui ")[2].replace("\\", "/"))
    assert "3 of 3" in cli(*command).out


def test_two_different_programs_are_no_resubmission(mark):
    (row,) = rows(mark({"di_4_1_a.dism": HALF_RIGHT, "di_4_2_b.dism": RIGHT}, "--json"))
    assert row["remark"] == "several programs: di_4_1_a.dism, di_4_2_b.dism"


@pytest.mark.parametrize(
    ("name", "content", "is_apart"),
    [
        ("p.docx", zipped({"[Content_Types].xml": "<x/>", "word/document.xml": RIGHT}), True),
        ("p.tar.gz", gzip.compress(b"x" * 600), True),
        ("p.rtf", "{\\rtf1 rdn 1}", True),
        ("p.dism", "", False),
    ],
    ids=["docx", "tar.gz", "rtf", "empty"],
)
def test_a_file_that_may_hold_the_work_is_for_a_person(mark, name, content, is_apart):
    report = mark({f"eve_1_1_{name}": content, "zoe_2_2_p.dism": RIGHT}).out
    assert ("\neve " in report.partition(APART)[2]) == is_apart


def test_csv_is_not_written_under_a_workbooks_name(mark):
    result = mark({"a.dism": RIGHT}, "--csv", "marks.XLSX")
    assert (result.code, Path("marks.XLSX").exists()) == (2, False)
    assert "name it marks.csv" in result.err


@pytest.mark.usefixtures("mark")
@pytest.mark.parametrize("first", ["s.zip", "folder", "a.dism"])
def test_the_cases_file_comes_first(cli, first):
    lay_out({"c.toml": FOR_DISM, "s.zip": {"a.dism": RIGHT}, "folder/a.dism": RIGHT, "a.dism": RIGHT})
    result = cli("check", first, "c.toml")
    assert result.code == 3
    assert f"which comes first\n    Write: vmtui check c.toml {first}" in result.err


@pytest.mark.usefixtures("mark")
@pytest.mark.parametrize("largest", [100, reading.LARGEST_FILE])
def test_a_zip_given_as_a_program_names_the_programs_inside(cli, monkeypatch, largest):
    monkeypatch.setattr(reading, "LARGEST_FILE", largest)
    lay_out({"s.zip": {"README.txt": "Hi", "__MACOSX/a.dism": "", "al/hw.zip": {"p.dism": RIGHT}}})
    _, _, path, marking = cli("run", "s.zip").err.splitlines()
    assert cli("run", path.strip(), "--input", "2").code == 0
    assert Path(path.strip()) == Path("s.zip/al/hw.zip/p.dism")
    assert marking.endswith("vmtui check CASES.toml s.zip")
