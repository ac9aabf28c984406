"""Variables, registers and memory: seen, watched and edited."""

import pytest

from tests.dap.client import launched
from tests.support import example, run


def test_pl0_names_follow_the_frame():
    editor = launched("links.pl0", [6])
    frames = editor.frames
    assert [(each["name"], each["line"]) for each in frames] == [("show", 6), ("shadow", 11), ("main", 15)]
    assert [editor.shown("Variables", frame) for frame in range(2)] == [{"x": "1"}, {"x": "2"}]
    assert editor.value("x * 10", frameId=frames[1]["id"]) == "20"
    assert editor.type("x", frameId=frames[1]["id"]) == "2"
    assert editor.type("x", frameId=frames[0]["id"]) == "1"
    assert any("static link: main" in name for name in editor.shown("Frame"))
    editor.ask("setVariable", variablesReference=editor.scope("Variables", 1), name="x", value="x + 5")
    assert [editor.shown("Variables", frame) for frame in range(2)] == [{"x": "1"}, {"x": "7"}]


def test_the_stack_comes_in_pages():
    editor = launched("factorial.dism", [{"line": 14, "condition": "R1 == 0"}], input=[30])
    page = editor.ask("stackTrace", startFrame=30, levels=20)
    assert ([each["name"] for each in page["stackFrames"]], page["totalFrames"]) == (["#FACT", "main"], 32)
    assert "no longer on the stack" in editor.refusal("scopes", frameId=99)


def test_sml_data_is_edited_as_it_is_shown():
    editor = launched("multiply.sml", stopOnEntry=True)
    assert editor.shown("Variables") == {"a": "6 (0x06)", "b": "7 (0x07)"}
    assert editor.value("a", "hover").startswith("6 (0x06), in M[0x64]")
    edit = dict(variablesReference=editor.scope("Variables"), name="a")
    assert editor.ask("setVariable", **edit, value="9 (0x06)") == {"value": "9 (0x09)"}
    assert "cannot be 256" in editor.refusal("setVariable", **edit, value="256")
    editor.press("continue")
    assert editor.value("M[102]") == "63 (0x3F)"


def test_registers_and_cells_are_edited():
    editor = launched("factorial.dism", [14], input=[3])
    registers = editor.scope("Registers")
    assert editor.rows(registers)["R6 (SP)"]["evaluateName"] == "R6"
    editor.ask("setVariable", variablesReference=registers, name="R1", value="4")
    assert editor.news == ["invalidated"]
    assert editor.ask("setExpression", expression="M[R1]", value="0x10") == {"value": "16"}
    assert editor.value("M[4]") == "16"
    editor.break_at()
    editor.press("continue")
    assert editor.output("stdout") == "24\n"


@pytest.mark.parametrize("name", ["sort.sml", "sort.pm0", "links.pl0"])
def test_every_cell_can_be_reached(name):
    editor = launched(name, input=[3, 2, 1] * 9 if name == "sort.pm0" else [])
    machine, _ = run(example(name), [3, 2, 1] * 9)
    shown = editor.leaves(editor.scope("Memory"))
    cells = {int(cell[2:-1], 0): int(value.split()[0]) for cell, value in shown.items()}
    assert cells == dict(enumerate(machine.memory))


def test_a_large_memory_shows_what_is_stored():
    editor = launched("marks.dism", [12], input=[50, 61, 62, 63, 64, 65])
    *stored, everything = editor.rows(editor.scope("Memory")).values()
    assert [(row["name"], row["value"]) for row in stored[:2]] == [("M[1]", "61"), ("M[2]", "62")]
    assert list(editor.rows(everything["variablesReference"]))[-1] == "M[60000..65535]"


def test_hovering_over_the_next_instruction_explains_it():
    editor = launched("nm.dism", [7], input=[7, 3])
    assert editor.value("R2", "hover", line=3) == "3"
    explanation = editor.shown("Run")["next"]
    assert "R2" in explanation
    assert editor.value("2", "hover", line=7) == editor.value("sub", "hover", line=7) == explanation
    assert editor.refusal("evaluate", expression="2", context="hover", line=3)


def test_a_watch_never_runs_a_command():
    editor = launched("nm.dism", stopOnEntry=True)
    assert "nothing is called" in editor.refusal("evaluate", expression="continue", context="watch")
