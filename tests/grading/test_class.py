"""Who the students are, and which file is marked."""

import os
from functools import partial

import pytest

from tests.grading.classes import CASES, FOR_DISM, HALF_RIGHT, PL0, RIGHT, lay_out, points, rows, zipped
from vmtui.grading import parallel

PDF = b"%PDF-1.4\n\0\0\0"


@pytest.fixture(params=[False, True], ids=["zip", "folder"])
def either(request, mark):
    return partial(mark, as_folder=request.param)


def test_canvas_groups_by_user_id(either):
    files = {
        "lee_LATE_7_70_double-1.DISM": HALF_RIGHT,
        "lee_8_80_hw.zip": {"hw/double.dism.txt": RIGHT, "__MACOSX/hw/double.dism": HALF_RIGHT},
        "lee_8_81_readme.txt": "See the zip.",
        "de_la_cruz_9_90_report.pdf": PDF,
        "kim_5_text.html": "<html>Sorry</html>",
    }
    result = either(files, "--json")
    assert points(result) == [("de_la_cruz", 0), ("kim", 0), ("lee", 1), ("lee", 3)]
    assert [row["remark"] for row in rows(result)[2:]] == [
        "ID 7; late; large: expected output [9422], got [22193521]",
        "ID 8",
    ]
    assert "report.pdf (this is a PDF document)" in rows(result)[0]["remark"]
    assert rows(result)[3]["file"].endswith(os.path.join("lee_8_80_hw.zip", "hw", "double.dism.txt"))


def test_moodle_names_sort_as_people_sort_them(either):
    files = {
        "Zoe Z_1_assignsubmission_file/a.dism": RIGHT,
        "E\u0301mile E_2_assignsubmission_file_/deep/er/mine": HALF_RIGHT,
        "E\u0301mile E_2_assignsubmission_onlinetext/onlinetext.html": "<html>",
        "bo B_3_assignsubmission_file/": "",
        "Al A_4_assignsubmission_file_flat.dism": RIGHT,
    }
    assert points(either(files, "--json")) == [("Al A", 3), ("bo B", 0), ("Émile E", 1), ("Zoe Z", 3)]


@pytest.mark.parametrize("wrapper", ["", "hw1/", "hw1/all/"])
def test_anything_else_is_one_student_each(either, wrapper):
    files = {
        "a/src/p.dism": RIGHT,
        "a/src/p.dism~": HALF_RIGHT,
        "b.zip": {"p": RIGHT},
        "c.d.dism.txt": HALF_RIGHT,
        "e/.git/p.dism": RIGHT,
        ".DS_Store": "",
    }
    result = either({"__MACOSX/x": "", **{wrapper + name: each for name, each in files.items()}}, "--json")
    assert points(result) == [("a", 3), ("b", 3), ("c.d", 1), ("e", 0)]
    assert (rows(result)[3]["file"], rows(result)[3]["remark"]) == (None, "no program: there are no files")


@pytest.mark.parametrize("folder", ["Ann", "hw/Ann", "Ann_1_assignsubmission_file/src"])
def test_a_class_of_one(either, folder):
    assert points(either({f"{folder}/p.dism": RIGHT}, "--json")) == [("Ann", 3)]


def test_the_markers_own_files_are_not_students(mark, cli):
    lay_out({"a.dism": RIGHT, "b.dism": RIGHT, "c.toml": FOR_DISM})
    for _ in range(2):
        assert points(cli("check", "c.toml", ".", "--csv", "m.csv", "--json")) == [("a", 3), ("b", 3)]


def test_among_several_arguments_each_is_one_student(mark, cli):
    lay_out(
        {"c.toml": FOR_DISM, "z/x/p": RIGHT, "z/notes": "Hi", "y.zip": {"p": HALF_RIGHT}, "p.dism": RIGHT}
    )
    result = cli("check", "c.toml", "z/", "y.zip", "p.dism", "missing.zip", "--json")
    assert points(result) == [("z", 3), ("y", 1), ("p.dism", 3), ("missing", 0)]


def test_several_programs_are_named_and_listed_apart(either):
    out = either({"a/one.dism": RIGHT, "a/old/two.txt": HALF_RIGHT, "b/p.dism": HALF_RIGHT, "c/p": RIGHT}).out
    first = os.path.join("s" if os.path.isdir("s") else "s.zip", "a", "old", "two.txt")
    assert [" ".join(line.split()) for line in out[out.index("Student") :].splitlines()] == [
        "Student Points Cases passed File",
        "b 1 of 3 1 of 2 p.dism",
        "c 3 of 3 2 of 2 p",
        "",
        "Given no points, for a person to look at:",
        f"a 0 of 3 0 of 2 several programs: {os.path.join('old', 'two.txt')}, one.dism",
        f"To mark one, name it: vmtui check c.toml {first}",
        "",
        "1 of 3 students passed every case.",
        "",
        "Case Passed by",
        "two 2 of 3",
        "large 1 of 3",
    ]


@pytest.mark.parametrize(
    ("pattern", "files", "earned"),
    [
        ("one*", {"One.DISM": RIGHT, "one/two.dism": HALF_RIGHT}, 3),
        ("one*", {"two.dism": RIGHT, "one.txt": "My notes."}, 3),
        ("one*", {"one.dism": RIGHT, "one2.dism": HALF_RIGHT}, 0),
        ("one*", {"two.dism": RIGHT, "three.dism": HALF_RIGHT}, 0),
        ("one.dism", {"one.dism": "halt", "example.dism": RIGHT}, 0),
        ("one.dism", {"one.dism.txt": RIGHT, "two.dism": HALF_RIGHT}, 3),
        ("one.dism", {"one.dism.txt": RIGHT, "one.dism": HALF_RIGHT}, 1),
        ("one.dism", {"a_1_2_one-1.dism": RIGHT, "a_1_3_two.dism": HALF_RIGHT}, 3),
        ("src/*", {"src/p.dism": RIGHT, "tests/p.dism": HALF_RIGHT}, 3),
        ("*", {"p.dism": RIGHT, "p.zip": {"copy.dism": RIGHT}}, 3),
        ("*", {"p.dism": RIGHT, "p.pl0": PL0, "in.txt": "2 4", "w.docx": {"p.dism": HALF_RIGHT}}, 3),
    ],
)
def test_which_file_is_marked(mark, pattern, files, earned):
    result = mark({"a.zip": files}, "--json", cases=f'file = "{pattern}"\n{FOR_DISM}')
    assert points(result) == [("a", earned)]


def test_a_draft_that_does_not_load_is_told(mark):
    (row,) = rows(mark({"a.zip": {"p.dism": RIGHT, "draft.dism": "halt 0"}}, "--json"))
    assert (row["points"], row["remark"]) == (3, "passed over, for not loading: draft.dism")


def test_a_program_that_does_not_load_is_told_with_its_place(mark):
    (row,) = rows(mark({"a.zip": {"p.txt": RIGHT + "halt 0", "notes": "Hi"}}, "--json"))
    assert row["remark"].startswith(f"does not load: {row['file']}:5:1: error:")


@pytest.mark.skipif(os.name != "posix", reason="needs links and named pipes")
def test_links_and_pipes_in_a_folder_are_not_opened(mark):
    lay_out({"solution/p.dism": RIGHT, "s/a/": "", "s/c/": ""})
    os.symlink(os.path.abspath("solution/p.dism"), "s/a/p.dism")
    os.symlink(os.path.abspath("solution"), "s/b")
    os.mkfifo("s/c/p.dism")
    result = mark({"d/p.dism": RIGHT}, "--json", as_folder=True)
    assert points(result) == [("a", 0), ("b", 0), ("c", 0), ("d", 3)]
    assert all("a link" in row["remark"] for row in rows(result)[:3])


def test_workers_share_one_zip(mark, monkeypatch):
    monkeypatch.setattr(parallel, "_WORTH_SHARING_SECONDS", 0)
    monkeypatch.setattr(parallel, "_cores", lambda: 3)
    files = {f"{n:02}/p.dism": f"; {n}\n" * 2000 + (RIGHT if n % 2 else HALF_RIGHT) for n in range(40)}
    assert points(mark(zipped(files, method=0), "--json")) == [
        (f"{n:02}", 3 if n % 2 else 1) for n in range(40)
    ]


@pytest.mark.parametrize(
    ("data", "told"), [(b"PK\3\4\0", "damaged"), (b"<html>", "damaged"), (zipped({}), "no submissions")]
)
def test_a_download_that_is_no_class(mark, data, told):
    result = mark(data, cases=CASES)
    assert (result.code, result.out, result.err[:6]) == (3, "", "s.zip:")
    assert told in result.err
