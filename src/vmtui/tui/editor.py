"""Running the user's editor."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from vmtui.protocol import Refusal
from vmtui.protocol.text import quoted, quoted_for_windows

_FALLBACKS = ("nano", "vi", "notepad")


def editor_command(path: str, line: int) -> list[str]:
    program, *options = _chosen_editor()
    path = os.path.abspath(path)  # So that no name is taken for an option.
    match Path(program).stem.lower():
        case "code" | "codium" | "cursor":
            where = ["--goto", f"{path}:{line}"]
        case "subl" | "zed" | "hx":
            where = [f"{path}:{line}"]
        case "notepad" | "notepad++" | "open":
            where = [path]
        case _:
            where = [f"+{line}", path]
    return [program, *options, *where]


def _chosen_editor() -> list[str]:
    for variable in ("VISUAL", "EDITOR"):
        if setting := os.environ.get(variable, "").strip():
            try:
                name, *options = _words_of(setting)
            except ValueError:
                raise Refusal(
                    f"${variable} is {quoted(setting)}, which has an unclosed quote or bracket."
                ) from None
            if not (program := shutil.which(name)):
                raise Refusal(f"${variable} is {quoted(setting)}, but there is no such program.")
            return [program, *options]
    if fallback := next(filter(None, map(shutil.which, _FALLBACKS)), None):
        return [fallback]
    raise Refusal("No editor was found. Set $EDITOR, or edit the file elsewhere: saving it reloads it.")


def _words_of(setting: str) -> list[str]:
    """As the shell reads them, except that a program's path needs no quotes. Raises `ValueError`."""
    if shutil.which(whole := _expanded(setting)):
        return [whole]
    if sys.platform == "win32":
        lexer = shlex.shlex(setting, posix=True)
        lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
        return list(map(_expanded, lexer))
    script = f"printf '%s\\0' {setting}"
    shell = subprocess.run(["/bin/sh", "-c", script], stdin=subprocess.DEVNULL, capture_output=True)
    if shell.returncode:
        raise ValueError(setting)
    return os.fsdecode(shell.stdout).split("\0")[:-1]


def _expanded(word: str) -> str:
    return os.path.expandvars(os.path.expanduser(word))


def run_editor(command: list[str]) -> str | None:
    """Returns what went wrong, if anything: an exception would leave the app suspended."""
    previous = signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the editor.
    try:
        # An editor on Windows may be a batch file, as `code` is, and then cmd reads the line.
        line = " ".join(map(quoted_for_windows, command)) if sys.platform == "win32" else command
        status = subprocess.run(line, check=False).returncode
    except OSError as error:
        return f"The editor could not be started: {error.strerror}."
    finally:
        signal.signal(signal.SIGINT, previous)
    return f"The editor ended with status {status}." if status else None
