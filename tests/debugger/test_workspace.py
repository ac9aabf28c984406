"""Reloading a file, and what is remembered."""

import json
from functools import partial
from pathlib import Path

import pytest

from tests.debugger.files import listed, opened, record_path
from tests.support import PROGRAMS, example
from vmtui.cli.app import load_with
from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session
from vmtui.debugger.workspace.settings import Settings
from vmtui.debugger.workspace.store import Store
from vmtui.debugger.workspace.workspace import Workspace
from vmtui.machines.language import Options
from vmtui.protocol import Reading

NM = (PROGRAMS / "nm.dism").read_text()
VERSION_1 = Path(__file__).with_name("state-version-1.json")


@pytest.mark.parametrize(
    ("location", "edited", "line"),
    [
        ("LOOP", "mov 0 0\n" + NM.replace("beq 2 0", "beq 0 2"), 6),
        (":6", "mov 0 0\n\n" + NM, 8),
        (":6", NM.replace("; print n", "; show it"), 6),
        (":6", "ptn 1        ; print n\n" + NM, 7),
    ],
)
def test_a_breakpoint_follows_its_label_or_text(write, location, edited, line):
    workspace = opened(write("p.dism", NM), f"break {location}")
    write("p.dism", edited)
    news = workspace.load()
    (point,) = workspace.debugger.breakpoints
    assert workspace.debugger.program.line_at(point.address) == line
    assert bool(news) == (line != (5 if location == "LOOP" else 6))


def procedures(*printed):
    bodies = "".join(f"6 0 4\n1 0 {value}\n9 0 1\n2 0 0\n" for value in printed)
    calls = "".join(f"5 0 {1 + 4 * index}\n" for index in range(len(printed)))
    return f"7 0 {1 + 4 * len(printed)}\n{bodies}6 0 4\n{calls}11 0 3\n"


def serials(*printed):
    return "".join(f"#{n}: mov 1 {value}\nptn 1\n" for n, value in enumerate(printed)) + "hlt 0\n"


@pytest.mark.parametrize(("code", "label", "address"), [(procedures, "proc5", 9), (serials, "#1", 4)])
def test_a_breakpoint_on_a_generated_label_follows_the_code(write, code, label, address):
    workspace = opened(write("p", code(11, 22)), f"break {label}")
    write("p", code(99, 11, 22))
    assert "moved" in workspace.load()[0]
    assert [point.address for point in workspace.debugger.breakpoints] == [address]


def test_new_code_under_a_label_is_told(write):
    workspace = opened(write("p.dism", NM), "break END")
    write("p.dism", NM.replace("hlt 0", "hlt 1"))
    assert "different code" in workspace.load()[0]


def test_a_breakpoint_that_cannot_be_placed_waits_for_its_line(write):
    workspace = opened(write("p.dism", NM), "break :6")
    write("p.dism", NM.replace("       ptn 1        ; print n\n", ""))
    assert "cannot be placed" in workspace.load()[0]
    assert listed(workspace)[0].startswith("1 not placed")
    write("p.dism", "halt 0")
    workspace.load()
    assert (workspace.debugger, len(workspace.error.errors)) == (None, 1)
    write("p.dism", NM)
    workspace.load()
    assert listed(workspace) == ["1 4, line 6"]


def test_a_save_is_noticed_once_it_has_settled(write):
    workspace = opened(write("p.dism", NM))
    assert not workspace.has_changed()
    write("p.dism", NM + ";")
    assert [workspace.has_changed(), workspace.has_changed()] == [False, True]


def test_everything_is_remembered_for_each_file(write):
    first = opened(write("p.dism", NM), "break END if R1", "rwatch M[4]", "disable 2", "display R2 + 1")
    assert listed(opened(first.path)) == ["1 7 (#END), line 9 if R1", "2 reads of M[4] disabled", "R2 + 1"]
    assert listed(opened(write("q.dism", NM))) == []


def test_a_chosen_dialect_is_remembered_and_breaks_later_ties(write):
    code = example("fibonacci.pl0", dialect="2024fa").assembled()
    workspace = opened(write("p.txt", code))
    assert workspace.debugger.program.dialect != "2024fa"
    workspace.choose(Reading("2024fa"))
    workspace.load()
    for path in (workspace.path, write("q.txt", code)):
        assert opened(path).debugger.program.dialect == "2024fa"


def test_a_record_of_version_1_opens_whole(write):
    path = opened(write("p.dism", NM), "break 0").path
    record_path().write_text(VERSION_1.read_text())
    workspace = opened(path)
    assert workspace.debugger.program.dialect == "bgt"
    assert listed(workspace) == [
        "1 3 (#LOOP), line 5 if R2 == 1, ignoring 2 hits",
        "2 4, line 6 once",
        "3 reads of M[4] disabled",
        "R2 + 1",
    ]


@pytest.mark.parametrize(
    ("contents", "told"),
    [
        ("{not json", "damaged"),
        ("[]", "damaged"),
        ('{"version": 1, "breakpoints": [{"anchor": 3}]}', "damaged"),
        ('{"version": 99}', "newer vmtui"),
    ],
)
def test_a_record_that_is_not_understood_is_left_alone(write, contents, told):
    path = opened(write("p.dism", NM), "break 0").path
    record_path().write_text(contents)
    store = Store()
    workspace = Workspace(path, partial(load_with, Options()), Settings(store))
    workspace.load()
    execute(Session(workspace.debugger, lambda *_: None), "break 1")
    workspace.remember()
    assert [told in problem for problem in store.take_problems()] == [True]
    assert record_path().read_text() == contents


def test_a_store_that_cannot_be_written_is_told_once(write):
    store = Store(Path(write("not-a-folder", "")))
    for theme in ("light", "dark"):
        Settings(store).choose_theme(theme)
    assert ["cannot be written" in problem for problem in store.take_problems()] == [True]


def test_a_write_that_fails_halfway_keeps_the_old_record(monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    Settings(store := Store()).choose_theme("light")
    monkeypatch.setattr("os.fsync", full_disk)
    Settings(store).choose_theme("dark")
    assert [json.loads(path.read_text()) for path in store.folder.iterdir()] == [
        {"version": 1, "theme": "light"}
    ]
