"""A failing student is told what first went wrong."""

import json
from pathlib import Path

from tests.grading.classes import FOR_DISM, RIGHT, rows
from vmtui.grading import findings

FAULTY = "rdn 1\nlod 1 0 -1\nhlt 0"
FOUND = "first finding, at step 1, line 2: "


def test_it_is_told_once_and_only_to_those_who_have_one(mark):
    files = {"a/p": FAULTY, "b/p": RIGHT, "c/p": "hlt 0"}
    assert mark(files).out.count(FOUND) == 1
    assert [row["remark"][: len(FOUND)] for row in rows(mark(files, "--json"))] == [
        FOUND,
        "",
        "two: expected output [4], got []",
    ]


def test_it_goes_with_a_case_that_the_student_sees(mark):
    mark(
        {"p": FAULTY},
        "--gradescope",
        "r.json",
        cases="[[case]]\nhidden = true\n" + "[[case]]\ninput = [1]\n" * 2,
    )
    tests = json.loads(Path("r.json").read_text())["tests"]
    assert [FOUND in test["output"] for test in tests] == [False, True, False]


def test_a_named_file_gets_it_when_it_is_alone(cli, write):
    cases, file = write("c.toml", FOR_DISM), write("p.dism", FAULTY)
    assert FOUND in cli("check", cases, file).out
    assert FOUND not in cli("check", cases, file, write("q.dism", RIGHT)).out


def test_it_is_of_the_case_as_it_is_set_up(mark):
    result = mark({"a/p": "mov 2 0\nlod 1 1 0\nhlt 0"}, cases="[[case]]\nset = { R1 = 99999 }")
    assert FOUND in result.out


def test_only_the_start_of_a_run_is_examined(mark, monkeypatch):
    files = {"a/p": "mov 1 1\n" * 5 + FAULTY}
    assert "first finding" in mark(files, cases=FOR_DISM).out
    monkeypatch.setattr(findings, "_MOST_STEPS", 3)
    assert "first finding" not in mark(files, cases=FOR_DISM).out
