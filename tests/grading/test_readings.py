"""The cases file says how a submission is read, and a failure's command reads it so too."""

import json
import shlex

import pytest

from tests.grading.classes import CASES, HALF_RIGHT, PL0, RIGHT, lay_out, points, rows

MUL_OR_SUB = "7 0 3\n6 0 3\n1 0 6\n1 0 7\n2 0 3\n9 0 1\n9 0 3\n"
FORTY_TWO = "[[case]]\noutput = [42]\n"


def commands(result):
    return [shlex.split(line)[1:] for line in result.out.splitlines() if line.startswith("  vmtui ")]


def test_a_submission_cannot_choose_its_dialect(mark):
    files = {"a/p.txt": MUL_OR_SUB, "a/vmtui.toml": '[pm0]\ndialect = "2025fa"', "a/2026sp": "", "b/": ""}
    cases = f'machine = "pm0"\ndialect = "2026sp"\n{FORTY_TWO}'
    result = mark(files, "--json", cases=cases, as_folder=True)
    assert (points(result)[0], result.err) == (("a", 0), "")
    assert points(mark(files, "--json", "--dialect", "2025fa", cases=cases, as_folder=True))[0] == ("a", 1)


def test_nor_its_machine_by_an_extension(mark):
    result = mark({"a/p.sml": "add 1 2 3", "b/p.dism": "add 1 2 3"}, cases="[[case]]\noutput = [1]")
    assert [command[1:] for command in commands(result)] == [["--machine", "dism"]] * 2


def test_a_command_spells_out_what_was_guessed(mark):
    (command,) = commands(mark({"a/p": "2101\nB0A6\n2102\nB0A8\nC000\n"}, cases="[[case]]\noutput = [1]"))
    assert "--origin 0xA0" in " ".join(command)


def test_a_dialect_file_lies_beside_the_cases(mark, cli):
    lay_out({"hw/c.toml": f'dialect = "ours.toml"\n{FORTY_TWO}', "hw/ours.toml": 'base = "2025fa"'})
    lay_out({"p.txt": MUL_OR_SUB, "ours.toml": 'base = "2026sp"'})
    assert cli("check", "hw/c.toml", "p.txt").code == 0


def test_pl0_is_no_submission_of_pm0_code(mark, cli):
    cases = f'machine = "pm0"\n{CASES}'
    (row,) = rows(mark({"a/p.pm0": PL0}, "--json", cases=cases))
    assert (row["points"], "PL/0 source" in row["remark"]) == (0, True)
    assert cli("check", "c.toml", "s.zip/a/p.pm0").code == 1
    lay_out({"c.toml": CASES})
    assert cli("check", "c.toml", "s.zip/a/p.pm0", "--machine", "pm0").code == 0


def test_the_cases_name_smls_origin_and_screen(mark):
    cases = 'machine = "sml"\norigin = 0x10\nscreen = 0x80\n[[case]]\noutput = [65]\nexpect = ["PC > 16"]'
    assert points(mark({"a/p.txt": "2141\n3180\nC000\n"}, "--json", cases=cases)) == [("a", 1)]


@pytest.mark.parametrize(
    ("files", "fact"),
    [
        ({"a/p": RIGHT, "b/p": RIGHT, "c/p": PL0}, "dism (2), pl0 (1)"),
        ({"a/p.dism": PL0, "b/p.dism": PL0}, "p.dism was read as pl0"),
    ],
)
def test_a_machine_left_open_is_told_once(mark, files, fact):
    told = mark(files, cases=CASES).err
    assert (told.count("warning"), "names no machine" in told, fact in told) == (1, True, True)
    assert mark(files).err == ""


def test_nothing_is_told_where_it_does_not_matter(mark):
    assert mark({"a/p.dism": RIGHT, "b/p": HALF_RIGHT}, cases=CASES).err == ""


def test_a_dialect_left_open_is_told_once_for_named_files_too(mark, cli):
    lay_out({"c.toml": FORTY_TWO, "a.pm0": MUL_OR_SUB, "b.pm0": MUL_OR_SUB})
    told = cli("check", "c.toml", "a.pm0", "b.pm0").err
    assert (told.count("warning"), "names no dialect" in told) == (1, True)
    assert "a.pm0 gives another result with --dialect" in told
    assert cli("check", "c.toml", "a.pm0", "b.pm0", "--dialect", "2025fa").err == ""


def test_a_class_in_two_dialects_is_told(mark):
    told = mark({"a/p": "blt 0 0 1\nhlt 0", "b/p": "bgt 0 0 1\nhlt 0"}).err
    assert "names no dialect" in told
    assert "blt (1), bgt (1)" in told


@pytest.mark.parametrize("name", ["a/p.dism", 'O\'Neil "Bo"/my hw.zip', "-a/$(x) é.zip"])
def test_a_failures_command_opens_that_case_inside_a_zip(mark, cli, name):
    files = {name: {"in ner/p's.txt": HALF_RIGHT} if name.endswith(".zip") else HALF_RIGHT, "z/p": RIGHT}
    (command,) = commands(mark(files))
    assert json.loads(cli("run", "--json", *command).out)["output"] == [4711 * 4711]


@pytest.mark.parametrize(
    ("program", "course"),
    [
        (MUL_OR_SUB, '[pm0]\ndialect = "2026sp"'),
        (MUL_OR_SUB, '[pm0]\ndialect = "2025fa"'),
        ("write 1.", '[pm0]\ndialect = "2026sp"'),
        ("blt 0 0 1\nhlt 0", '[dism]\ndialect = "bgt"'),
        ("2141\n3180\nC000\n", '[sml]\ndialect = "simpsim"\norigin = 0x10\nscreen = 0x80'),
        ("20: 2141\n22: 3180\n24: C000\n", "[sml]\norigin = 0x10\nscreen = 0x80"),
    ],
)
def test_the_command_outranks_a_students_vmtui_toml(mark, cli, program, course):
    def outcome(*command):
        return json.loads(cli("run", "--json", *command).out) | {"rivals": []}

    lay_out({"s/a/p": program})
    as_marked = outcome("s/a/p")
    (command,) = commands(
        mark({"a/vmtui.toml": course, "b/": ""}, cases="[[case]]\noutput = [9]", as_folder=True)
    )
    assert outcome(*command) == as_marked


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ('machine = "mips"', "c.toml:1:1: error: `machine` must be"),
        ('dialect = "2025f"', "Did you mean `2025fa`?"),
        ('machine = "dism"\ndialect = "2025fa"', "c.toml:2:1: error: there is no dialect `2025fa`"),
        ('dialect = "ours.toml"', "ours.toml: error: cannot read"),
        ("origin = 256", "an address from 0 to 0xFF"),
        ('screen = "0"', 'or "none"'),
        ('file = ""', "a pattern in quotes"),
        ("[[case]]\nhidden = 1", "`true` or `false`"),
        ('[[case]]\nmachine = "dism"', "Move it above the first `[[case]]`"),
    ],
)
def test_a_mistake_in_how_to_read_is_named(mark, line, told):
    result = mark({"a/p": RIGHT}, cases=line + CASES)
    assert (result.code, result.out) == (3, "")
    assert told in result.err
