"""Commands that are printed for the user to paste."""

import os
import re
import shlex
import sys
from collections.abc import Sequence

from vmtui.cli.arguments import SUBCOMMANDS
from vmtui.machines.language import Options
from vmtui.protocol.text import quoted_for_windows, visible

# cmd or PowerShell acts on these even between double quotes, and no escape suits both.
_UNQUOTABLE_ON_WINDOWS = re.compile('[$`%"“”„\ufffd]')


def debugger_command(file: str, options: Options, inputs: Sequence[int], commands: Sequence[str]) -> str:
    if file.startswith("-") or file in SUBCOMMANDS:
        file = os.path.join(os.curdir, file)
    if sys.platform == "win32":
        file = _UNQUOTABLE_ON_WINDOWS.sub("?", visible(file))  # vmtui expands the wildcard.
        commands = [command.replace("$", "") for command in commands]  # A register needs no `$`.
    words = ["vmtui", file]
    if options.machine:
        words += ["--machine", options.machine]
    for key, word in options.reading.words().items():
        words += [f"--{key}", word]
    if inputs:
        words += ["--input", " ".join(map(str, inputs))]
    for command in commands:
        words += ["-x", " ".join(command.split())]
    if sys.platform == "win32":
        return visible(" ".join(map(quoted_for_windows, words)))
    return " ".join(map(_quoted_for_sh, words))


def _quoted_for_sh(word: str) -> str:
    """Characters that a terminal would obey are written as escapes, which bash and zsh understand."""
    if visible(word) == word:
        return shlex.quote(word)
    escaped = (
        chr(byte) if chr(byte).isalnum() and byte < 128 else f"\\x{byte:02x}" for byte in os.fsencode(word)
    )
    return f"$'{''.join(escaped)}'"
