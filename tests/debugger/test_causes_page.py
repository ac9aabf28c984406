"""The manual's page on causes shows real output."""

import re

from tests.support import PROGRAMS, ROOT


def test_the_examples_are_one_real_session(cli):
    blocks = re.findall(r"```text\n(.*?)```", (ROOT / "docs/causes.md").read_text("utf-8"), re.DOTALL)
    lines = "".join(blocks).splitlines()
    commands = [line.removeprefix("(vmtui) ") for line in lines if line.startswith("(vmtui) ")]
    assert len(commands) > 5
    result = cli("debug", PROGRAMS / "factorial.dism", "--input", 3, stdin="\n".join(["continue", *commands]))
    _, _, shown = result.out.partition("at PC=8.\n")
    assert shown.splitlines() == [line for line in lines if not line.startswith("(vmtui) ")]
