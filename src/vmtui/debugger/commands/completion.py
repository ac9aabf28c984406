"""What a half-typed command may go on to be."""

import re

from vmtui.debugger.commands.table import COMMANDS, find_command
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.scope import STEPS
from vmtui.protocol import Refusal

_LAST_WORD = re.compile(r"[#\w.-]*\Z")
_MOST = 50


def completions(debugger: Debugger | None, line: str) -> list[str]:
    """Whole lines, each the given one with its last word completed."""
    if " " not in line.lstrip():
        return [command.name for command in COMMANDS if command.name.startswith(line.strip())]
    if line.endswith(("]", ")")):
        return []
    match = _LAST_WORD.search(line[-200:])
    word = match[0].rpartition("-")[2] if match else ""
    start = line.removesuffix(word)
    wanted = word.lower()
    fitting = (
        name for name in _vocabulary(debugger, line) if name.lower().startswith((wanted, f"#{wanted}"))
    )
    names = sorted(dict.fromkeys(fitting), key=lambda name: not name.lstrip("#").startswith(word.lstrip("#")))
    # A label goes on the way it was begun, with or without its `#`.
    return [start + (name[1:] if name[0] == "#" and word[:1].isalpha() else name) for name in names[:_MOST]]


def _vocabulary(debugger: Debugger | None, line: str) -> list[str]:
    try:
        command, argument = find_command(line)
    except Refusal:
        return []
    if command.name == "help":
        return [each.name for each in COMMANDS]
    if command.name == "info":
        return ["breakpoints", "registers", "locals", "displays"]
    if not debugger:
        return []
    program = debugger.program
    if command.name == "dialect":
        return [*program.dialects, "auto"]
    if "LOCATION" in command.usage and " if " not in f" {argument} ":
        return list(program.labels)
    if any(kind in command.usage for kind in ("EXPR", "PLACE", "ADDRESS")):
        return [*program.names(debugger.frame_address), *program.register_names, STEPS, *program.labels]
    return []
