"""File names on their way to and from cmd and PowerShell."""

import pytest

from vmtui.cli.pasteable import debugger_command
from vmtui.cli.wildcards import matching_file, matching_files
from vmtui.machines.language import Options
from vmtui.protocol import LoadError
from vmtui.protocol.text import quoted_for_windows


@pytest.fixture(autouse=True)
def on_windows(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", "win32")
        yield


@pytest.mark.parametrize("name", ["R&D", "it's", "a(1)", "a;b", "a,b", "a^b", "@a", "{a}", "a b", "–a"])
def test_a_printed_command_quotes_what_either_shell_would_act_on(name):
    command = debugger_command(f"{name}.dism", Options(), [8, 4], ["set $sp = 3"])
    assert command == f'vmtui "{name}.dism" --input "8 4" -x "set sp = 3"'


def test_quotes_and_backslashes_survive():
    words = [r"hw\a.dism", "my hw\\", r"a\"b", ""]
    assert list(map(quoted_for_windows, words)) == [r"hw\a.dism", r'"my hw\\"', r'"a\\\"b"', '""']


@pytest.mark.parametrize("name", ["$(calc).dism", "%PATH%.dism", "a`n.dism", "a”;calc;“.dism"])
def test_what_cannot_be_quoted_becomes_a_wildcard_that_finds_the_file(write, name):
    write(name, "hlt 0")
    printed = debugger_command(name, Options(), [], []).removeprefix("vmtui ").strip('"')
    assert set(name) & set("$%`“”")
    assert not set(printed) & set("$%`“”")
    assert matching_file(printed) == name


def test_brackets_are_not_wild(write, tmp_path):
    (tmp_path / "hw[1]").mkdir()
    files = [write(f"hw[1]/{name}.dism", "hlt 0") for name in "ab"]
    pattern = str(tmp_path / "hw[1]" / "*.dism")
    assert matching_files(pattern) == files
    with pytest.raises(LoadError, match="only one file is wanted"):
        matching_file(pattern)
