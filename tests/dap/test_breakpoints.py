"""Breakpoints on lines, labels and data."""

from pathlib import Path

import pytest

from tests.dap.client import Client, launched
from tests.support import PROGRAMS


def test_each_is_verified_moved_or_refused():
    wishes = [6, 1, 99, {"line": 6, "condition": "R9"}, {"line": 6, "hitCondition": "often"}]
    editor = launched("nm.dism", wishes, input=[7, 2])
    exact, moved, *refused = editor.breakpoints
    assert [(each["verified"], each["line"]) for each in (exact, moved)] == [(True, 6), (True, 2)]
    for each, reason in zip(
        refused, ["no code at or after", "nothing is called", "not a hit count"], strict=True
    ):
        assert not each["verified"] and reason in each["message"]
    assert (editor.stop["hitBreakpointIds"], editor.line) == ([moved["id"]], 2)
    editor.break_at()
    assert editor.press("continue") == [9]


def test_a_condition_that_fails_stops_and_says_why():
    editor = launched("nm.dism", [4, {"line": 6, "condition": "1 / R0"}], input=[7, 2])
    assert editor.press("continue") == [6]
    (said,) = [line for line in editor.output().splitlines() if "Breakpoint" in line]
    assert "division by zero" in said


def test_another_files_breakpoints_are_refused_and_leave_ours():
    editor = launched("nm.dism", [6], input=[7, 2])
    other = editor.ask("setBreakpoints", source={"path": str(PROGRAMS / "sort.dism")}, lines=[7])
    assert "not the file" in other["breakpoints"][0]["message"]
    assert editor.press("continue") == [6]


def stops(editor, button, last):
    values = []
    while editor.press(button) != [last]:
        values.append(int(editor.value("R2")))
    return values


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        (dict(condition="R2 % 2"), [5, 3, 1]),
        (dict(hitCondition="4"), [3, 2, 1]),
        (dict(hitCondition="> 4"), [2, 1]),
        (dict(hitCondition="==2"), [5]),
        (dict(hitCondition="%3"), [4, 1]),
        (dict(hitCondition="==2", condition="R2 % 2"), [3]),
    ],
)
def test_conditions_and_hit_counts_stop_at_the_same_steps_either_way(monkeypatch, terms, expected):
    monkeypatch.setattr("vmtui.dap.hit_counts._MARK_SPACING", 5)
    editor = launched("nm.dism", [{"line": 6, **terms}], input=[7, 6], stopOnEntry=True)
    assert stops(editor, "continue", 9) == expected
    assert stops(editor, "reverseContinue", 2) == expected[::-1]
    assert stops(editor, "continue", 9) == expected


def test_a_hit_on_the_first_instruction_counts(write):
    program = write("a.dism", "#a: mov 1 1\nadd 2 2 1\njmp 0 #a")
    editor = launched(program, [{"line": 1, "hitCondition": "==3"}])
    assert editor.value("R2") == "2"
    editor.type("run")
    assert editor.value("R2") == "2"


def test_labels():
    editor = launched("factorial.dism", input=[3], stopOnEntry=True)
    wishes = [{"name": "FACT", "condition": "R1 == 1"}, {"name": "FACTS"}]
    good, bad = editor.ask("setFunctionBreakpoints", breakpoints=wishes)["breakpoints"]
    assert good["line"] == 14 and "Did you mean `#FACT`" in bad["message"]
    assert (editor.press("continue"), editor.stop["reason"]) == ([14], "function breakpoint")
    assert len(editor.frames) == 4


def watch(editor, scope, name, frame=0, **terms):
    info = editor.ask("dataBreakpointInfo", variablesReference=editor.scope(scope, frame), name=name)
    (point,) = editor.ask("setDataBreakpoints", breakpoints=[{"dataId": info["dataId"], **terms}])[
        "breakpoints"
    ]
    assert point["verified"]


def test_data():
    editor = launched("nm.dism", input=[7, 3], stopOnEntry=True)
    watch(editor, "Registers", "R2", hitCondition="==3")
    assert (editor.press("continue"), editor.value("R2")) == ([8], "1")
    assert editor.stop["reason"] == "data breakpoint"
    watch(editor, "Registers", "R1", accessType="read")
    assert editor.press("continue", "reverseContinue") == [7, 6]
    assert editor.ask("dataBreakpointInfo", name="PC")["dataId"] is None


def test_a_watch_on_a_callers_local_ends_with_its_call():
    editor = launched("links.pl0", [6])
    watch(editor, "Variables", "x", frame=1, accessType="read")
    editor.ask("continue")
    assert (editor.news, len(editor.frames)) == (["stopped", "breakpoint"], 1)
    assert editor.events("breakpoint")[-1]["reason"] == "removed"


def test_the_editor_hears_of_the_consoles_breakpoints():
    editor = launched("nm.dism", input=[7, 3], stopOnEntry=True)
    editor.type("break :6 if R2 == 1")
    (new,) = editor.events("breakpoint")
    assert (new["reason"], new["breakpoint"]["line"]) == ("new", 6)
    editor.break_at(6, 9)
    assert (editor.press("continue"), editor.value("R2")) == ([6], "1")
    editor.type("delete")
    assert [each["reason"] for each in editor.events("breakpoint")] == ["new", "removed", "removed"]


def test_breakpoints_may_come_before_the_launch():
    editor = Client()
    editor.path = str(PROGRAMS / "nm.dism")
    (pending,) = editor.break_at(1)
    editor.ask("configurationDone")
    assert (pending["verified"], pending["reason"]) == (False, "pending")
    editor.ask("launch", program=editor.path)
    placed = editor.events("breakpoint")[0]["breakpoint"]
    assert (placed["id"], placed["verified"], placed["line"]) == (pending["id"], True, 2)
    assert editor.stop["reason"] == "breakpoint"


def test_a_changed_file_waits_for_a_restart(write):
    editor = launched(write("a.dism", "mov 1 1\nptn 1\nhlt 0\n"), [2])
    Path(editor.path).write_text("mov 1 1\nmov 1 5\nptn 1\nhlt 0\n")
    assert "Restart" in editor.break_at(3)[0]["message"]
    editor.press("next")
    assert "still the old program" in editor.output("stderr")
    editor.ask("restart")
    assert (editor.line, editor.value("R1")) == (3, "5")
    Path(editor.path).write_text("mov 1\nhlt 0\n")
    assert "a.dism:1" in editor.refusal("restart")
    assert editor.value("R1") == "5"
