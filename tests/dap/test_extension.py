"""The VS Code extension is whole, and its colours know every machine's words."""

import json
import re
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from pygments.token import Keyword

from scripts.pack_extension import EXTENSION, pack
from tests.support import PROGRAMS, example

PACKAGE = (EXTENSION / "package.json").read_text("utf-8")
EXAMPLES = [path for path in sorted(PROGRAMS.iterdir()) if path.suffix in (".dism", ".sml", ".pl0")]


def test_the_package_holds_every_file_that_it_names(tmp_path):
    pack(tmp_path / "vmtui.vsix")
    named = {f"extension/{name}" for name in re.findall(r'"\./(.*?)"', PACKAGE)}
    with ZipFile(tmp_path / "vmtui.vsix") as vsix:
        assert len(named) == 7 and named < set(vsix.namelist())
        identity = ElementTree.fromstring(vsix.read("extension.vsixmanifest")).find(".//{*}Identity")
    assert identity.get("Version") == json.loads(PACKAGE)["version"]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_apps_keywords_are_keywords_there_too(path):
    grammar = json.loads((EXTENSION / "syntaxes" / f"{path.suffix[1:]}.tmLanguage.json").read_text("utf-8"))
    (pattern,) = [rule["match"] for rule in grammar["patterns"] if rule["name"] == "keyword.control"]
    program = example(path.name)
    words = [text for kind, text in program.lexer().get_tokens(program.source.code) if kind is Keyword]
    assert words or program.numeric
    assert [word for word in words if not re.fullmatch(pattern, word)] == []
