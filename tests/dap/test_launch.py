"""Loading, and the editor's conventions."""

from pathlib import Path

import pytest

from tests.dap.client import Client, launched
from tests.support import PROGRAMS

DOUBTFUL = "6 0 3\n1 0 7\n1 0 2\n2 0 3\n9 0 1\n9 0 3\n"


def test_a_load_error_has_its_place_and_fix(write):
    editor, path = Client(), write("a.sml", "L 1 #1\n  B lopo\nloop: A 1\n")
    message = editor.refusal("launch", program=path)
    assert f"{path}:2:5: error" in message and "Did you mean `loop`" in message and "1 more error" in message
    places = [(each["source"]["path"], each["line"]) for each in editor.events("output")]
    assert places == [(path, 2), (path, 3)]
    assert editor.heard[-1]["body"]["error"]["showUser"]


def test_a_doubt_is_told_and_a_setting_or_the_course_ends_it(write):
    path = write("elf.txt", DOUBTFUL)
    editor = launched(path)
    warning = next(each for each in editor.events("output") if "depends on how" in each["output"])
    assert warning["line"] == 4 and "vmtui.toml" in warning["output"] and '"dialect": ' in warning["output"]
    assert "elf.txt" in editor.output("important")
    chosen = launched(path, dialect="2026sp")
    write("vmtui.toml", '[pm0]\ndialect = "2025fa"\n')
    course = launched(path)
    assert [(each.output("stdout"), each.output("important")) for each in (chosen, course)] == [
        ("5\n", ""),
        ("14\n", ""),
    ]
    write("vmtui.toml", "[pm0]\ndialcet = 1\n")
    assert "vmtui.toml:2" in Client().refusal("launch", program=path)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (dict(program=None), "`program` is missing"),
        (dict(program="no such.dism"), "cannot read"),
        (dict(input=[1, "x"]), "`x` is not a whole number"),
        (dict(input=[1.5]), "not a whole number"),
        (dict(stopOnEntry="yes"), "true or false"),
        (dict(machine="z80"), "dism, sml"),
        (dict(dialect="bgtt"), "bgtt"),
        (dict(origin=-1), "an address"),
    ],
)
def test_bad_settings(arguments, cause):
    assert cause in Client().refusal("launch", **{"program": str(PROGRAMS / "nm.dism")} | arguments)


@pytest.mark.parametrize("origin", [160, "0xA0"])
def test_an_origin(write, origin):
    editor = launched(write("a.txt", "2105\nC000\n"), machine="SML", origin=origin, stopOnEntry=True)
    assert (editor.stop["reason"], editor.value("PC")) == ("entry", "160 (0xA0)")


def test_lines_from_0_and_uris(write):
    uri = Path(write("my lab é #1.dism", (PROGRAMS / "nm.dism").read_text())).as_uri()
    editor = Client(linesStartAt1=False, columnsStartAt1=False, pathFormat="uri")
    editor.path = uri
    editor.ask("launch", program=uri, input=[7, 2])
    assert editor.break_at(5)[0]["line"] == 5
    editor.ask("configurationDone")
    frame = editor.frames[0]
    assert (frame["line"], frame["column"], frame["source"]["path"], editor.value("PC")) == (5, 7, uri, "4")


def test_a_restart_takes_new_settings_and_keeps_breakpoints():
    editor = launched("nm.dism", [6], input=[7, 2])
    editor.ask("restart", arguments={"program": editor.path, "input": [8, 1]})
    assert editor.news == ["breakpoint", "continued", "stopped"]
    assert (editor.line, editor.value("R1")) == (6, "8")
