"""Commands that are printed for the user to paste."""

import os
import shlex
import subprocess
from collections.abc import Sequence

from vmtui.cli.arguments import SUBCOMMANDS
from vmtui.machines.language import Options
from vmtui.protocol.text import visible


def debugger_command(file: str, options: Options, inputs: Sequence[int], commands: Sequence[str]) -> str:
    if file.startswith("-") or file in SUBCOMMANDS:
        file = os.path.join(os.curdir, file)
    words = ["vmtui", file]
    for flag, value in (
        ("--machine", options.machine),
        ("--dialect", options.dialect),
        ("--origin", options.origin),
    ):
        words += [] if value is None else [flag, str(value)]
    if inputs:
        words += ["--input", " ".join(map(str, inputs))]
    for command in commands:
        words += ["-x", " ".join(command.split())]
    return (
        visible(subprocess.list2cmdline(words)) if os.name == "nt" else " ".join(map(_quoted_for_sh, words))
    )


def _quoted_for_sh(word: str) -> str:
    """Characters that a terminal would obey are written as escapes, which bash and zsh understand."""
    if visible(word) == word:
        return shlex.quote(word)
    escaped = (
        chr(byte) if chr(byte).isalnum() and byte < 128 else f"\\x{byte:02x}" for byte in os.fsencode(word)
    )
    return f"$'{''.join(escaped)}'"
