"""The spreadsheet, and Gradescope's results."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.grading.classes import FOR_DISM, HALF_RIGHT, RIGHT, lay_out
from tests.support import ROOT


def sheet(delimiter=","):
    with open("m.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def test_a_row_for_each_student(mark):
    mark({"Zoë, Z/p.dism": HALF_RIGHT, "a/": ""}, "--csv", "m.csv", cases=FOR_DISM.replace("= 2", "= 2.5"))
    assert Path("m.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,")
    wrong = "large: expected output [9422], got [22193521]"
    assert sheet() == [
        ["student", "file", "points", "possible", "two", "large", "remark"],
        ["a", "", "0", "3.5", "0", "0", "no program: there are no files"],
        ["Zoë, Z", os.path.join("s.zip", "Zoë, Z", "p.dism"), "1", "3.5", "1", "0", wrong],
    ]


def test_no_cell_is_a_formula(mark):
    names = ["\t=1", "+1", "-1", "=1+1", "@A1", "a;=1"]
    mark({f"{name}/p": RIGHT for name in names}, "--csv", "m.csv", cases=FOR_DISM.replace("two", "-2"))
    assert [row[0] for row in sheet()[1:]] == ["'    =1", "'+1", "'-1", "'=1+1", "'@A1", "a;=1"]
    assert sheet()[0][4] == "'-2"
    assert '"a;=1"' in Path("m.csv").read_text("utf-8")


@pytest.mark.parametrize("option", ["--csv", "--gradescope", "--junit"])
def test_a_report_replaces_only_its_own_kind(mark, option):
    files = {"p.dism": RIGHT}
    assert [mark(files, option, "report", as_folder=True).code for _ in range(2)] == [0, 0]
    assert mark(files, option, "s/p.dism", as_folder=True).code == 2
    assert mark(files, option, "s.zip").code == 2
    assert mark(files, option, "no/such/folder").code == 3


def test_two_reports_need_two_files(mark):
    assert "both write" in mark({"p": RIGHT}, "--csv", "out", "--junit", "./out").err


def test_gradescope_takes_one_submission(mark):
    assert mark({"p": RIGHT}, "--gradescope", "r.json", "other.zip").code == 2


@pytest.mark.parametrize("files", [{"one": RIGHT, "two": HALF_RIGHT}, {}, b"PK\3\4"])
def test_gradescope_is_told_why_nothing_was_marked(mark, files):
    assert mark(files, "--gradescope", "r.json").code == 1
    for test in json.loads(Path("r.json").read_text())["tests"]:
        assert test["score"] == 0
        assert re.search("several programs|no program|damaged", test["output"])


@pytest.mark.skipif(os.name != "posix", reason="Gradescope runs Linux")
def test_the_manuals_run_autograder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (script,) = re.findall(r"```sh\n(#!.*?)```", (ROOT / "docs/grading.md").read_text("utf-8"), re.DOTALL)
    lay_out({"source/cases.toml": FOR_DISM, "submission/my p.txt": HALF_RIGHT, "submission/notes": "Hi"})
    lay_out({"results/": "", "run_autograder": script.replace("/autograder", str(tmp_path))})
    os.chmod("run_autograder", 0o755)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run("./run_autograder", env=os.environ | {"PATH": path}, check=True, capture_output=True)
    passed, failed = json.loads(Path("results/results.json").read_text())["tests"]
    assert passed == dict(name="two", score=1, max_score=1, status="passed", output="", visibility="visible")
    assert (failed["score"], failed["max_score"], failed["visibility"]) == (0, 2, "after_published")
    assert failed["output"].splitlines() == [
        "expected output [9422], got [22193521]",
        "vmtui 'my p.txt' --machine dism --input 4711",
    ]
