"""Running the user's editor."""

import os
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

from vmtui.protocol import Refusal
from vmtui.protocol.text import quoted

_FALLBACKS = ("nano", "vi", "notepad")


def editor_command(path: str, line: int) -> list[str]:
    setting = (
        os.environ.get("EDITOR") or os.environ.get("VISUAL") or next(filter(shutil.which, _FALLBACKS), "")
    )
    try:
        words = [setting] if shutil.which(setting) else shlex.split(setting, posix=os.name != "nt")
    except ValueError:
        raise Refusal(f"$EDITOR is {quoted(setting)}, which has an unclosed quote.") from None
    if not words:
        raise Refusal("No editor was found. Set $EDITOR, or edit the file elsewhere: saving it reloads it.")
    if not (program := shutil.which(words[0].strip('"'))):
        raise Refusal(f"$EDITOR is {quoted(setting)}, but there is no such program.")
    path = os.path.abspath(path)  # So that no name is taken for an option.
    match Path(words[0].strip('"')).stem.lower():
        case "code" | "codium" | "cursor":
            where = ["--goto", f"{path}:{line}"]
        case "subl" | "zed" | "hx":
            where = [f"{path}:{line}"]
        case "notepad" | "notepad++" | "open":
            where = [path]
        case _:
            where = [f"+{line}", path]
    return [program, *words[1:], *where]


def run_editor(command: list[str]) -> str | None:
    """Returns what went wrong, if anything: an exception would leave the app suspended."""
    previous = signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the editor.
    try:
        status = subprocess.run(command, check=False).returncode
    except OSError as error:
        return f"The editor could not be started: {error.strerror}."
    finally:
        signal.signal(signal.SIGINT, previous)
    return f"The editor ended with status {status}." if status else None
