"""TOML files, with their mistakes told like any other file's."""

import re
import tomllib
from typing import Any

from vmtui.protocol.diagnostics import Diagnostic, LoadError
from vmtui.protocol.source import Source

_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)


def parse_toml(source: Source) -> dict[str, Any]:
    try:
        # Pasted spaces and dashes are mended only if need be, so that names stay as they were written.
        try:
            return tomllib.loads("\n".join(source.lines))
        except tomllib.TOMLDecodeError:
            return tomllib.loads(source.code)
    except RecursionError:
        raise LoadError.about(source, "this is nested too deeply") from None
    except ValueError as error:
        if not (match := _PLACE.fullmatch(str(error))):
            raise LoadError.about(source, "this is not valid TOML: a number is far too long") from None
        line, column = int(match[2] or len(source.lines)), int(match[3] or 1)
        # In some encodings, half of a character is a backslash or a bracket.
        fix = (
            "The file is not UTF-8, which may be the cause: save it as UTF-8."
            if source.encoding_guessed
            else ""
        )
        mistake = Diagnostic("error", f"this is not valid TOML: {match[1]}", line, column, fix=fix)
        raise LoadError(source, [mistake]) from None


def line_of_key(source: Source, key: str, after_line: int = 0) -> int | None:
    """Where a key is most likely written. The TOML reader keeps no positions."""
    pattern = re.compile(rf"""(?:^|[\s{{,\[])["']?{re.escape(key)}["']?\s*[=\].]""")
    numbers = range(after_line + 1, len(source.lines) + 1)
    return next((number for number in numbers if pattern.search(source.line(number).partition("#")[0])), None)


def is_integer(value: object) -> bool:
    """In Python, though not in TOML, `true` is an integer."""
    return type(value) is int and abs(value) < 10**30
