"""Adding an answer to `vmtui.toml`, and leaving the rest of it as its author wrote it."""

import os
import re
from codecs import BOM_UTF8
from pathlib import Path

from vmtui.machines import course
from vmtui.machines.reading import read_source
from vmtui.protocol import LoadError, Reading, Refusal, Source
from vmtui.protocol.files import write_atomically


def home(program: str) -> str:
    """The file that counts for this program, or else a new one beside it."""
    return course.find_file(program) or os.path.join(course.own_folder(program), course.NAME)


def keep(program: str, machine: str, reading: Reading) -> None:
    """Raises `Refusal`."""
    path = home(program)
    try:
        source = read_source(path) if os.path.lexists(path) else Source(path)
        before = course.parse(source)
        text = _with_settings(list(source.lines), machine, reading.as_toml())
        wanted = before | {machine: reading.over(before.get(machine, Reading()))}
        if source.encoding_guessed or course.parse(Source.from_text(path, text)) != wanted:
            raise LoadError.about(source, "")
        write_atomically(path, _saved_as_before(path, text))
    except LoadError:
        lines = "; ".join(reading.as_toml())
        raise Refusal(f"{path} cannot be changed safely. Add this under [{machine}]: {lines}") from None
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from None


def _saved_as_before(path: str, text: str) -> str:
    """A file from Windows keeps its line ends, and its byte-order mark."""
    before = Path(path).read_bytes() if os.path.exists(path) else b""
    if b"\r\n" in before and os.linesep == "\n":
        text = text.replace("\n", "\r\n")
    return "\ufeff" * before.startswith(BOM_UTF8) + text


def _with_settings(lines: list[str], machine: str, settings: list[str]) -> str:
    heading = re.compile(rf"\s*\[\s*{machine}\s*\]")
    at = next((index for index, line in enumerate(lines) if heading.match(line)), None)
    if at is None:
        lines += ["", f"[{machine}]"] if lines else [f"[{machine}]"]
        at = len(lines) - 1
    lines[at + 1 : at + 1] = settings
    return "\n".join([*lines, ""])
