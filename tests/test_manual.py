"""The manual says what the product does."""

import json
import re

import pytest

from scripts import command_reference
from tests.support import PROGRAMS, ROOT, blocks, load
from tests.tui.user import opened
from vmtui.machines.pm0.dialect_files import names

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


async def test_the_tutorial_shows_what_it_says():
    lines = "".join(blocks("tutorial.md", "vmtui")).splitlines()
    assert len(lines) > 10
    async with opened("marks.dism") as user:
        for line in lines:
            if line.startswith(":"):
                await user.command(line[1:])
            elif line.startswith("keys: "):
                await user.press(*line.lower().split()[1:])
            else:
                assert await user.sees(" ".join(line.split()))


def test_the_tutorials_cure_works(cli, write):
    lines = (PROGRAMS / "marks.dism").read_text().splitlines(keepends=True)
    lines[8:10] = reversed(lines[8:10])
    assert cli("check", PROGRAMS / "marks.cases.toml", write("marks.dism", "".join(lines))).code == 0


def test_the_command_tables_are_fresh():
    assert command_reference.refreshed(page("commands.md")) == page("commands.md"), "run `make docs`"


def test_the_sample_files_work(cli, write):
    (cases,), (dialect,) = blocks("grading.md", "toml"), blocks("pm0.md", "toml")
    assert cli("check", write("cases.toml", cases), PROGRAMS / "multiply.sml").code == 0
    assert load("9 0 3", dialect=write("2027sp.toml", dialect)).start([]).pc == 50


def test_the_sample_course_file_and_warning_are_real(cli, write):
    file = write("elf.txt", "7 0 3\n6 0 3\n1 0 6\n1 0 7\n2 0 3\n9 0 1\n9 0 3")
    warning = re.findall(r"elf.txt: warning.*?(?=```)", page("course.md"), re.DOTALL)[0]
    assert warning in cli("run", file).err
    write("vmtui.toml", *blocks("course.md", "toml"))
    assert cli("run", file) == (0, "42\n", "")


def test_the_sample_json_is_real(cli):
    (sample,) = blocks("command-line.md", "json")
    assert json.loads(sample) == json.loads(cli("run", "--json", PROGRAMS / "simple.dism").out)


def test_every_dialect_is_listed():
    assert re.findall(r"^\| `(\d{4}[\w-]*)`.* from ", page("pm0.md"), re.MULTILINE) == list(names())


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for file, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
        target = path.parent / file if file else path
        assert target.exists()
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
