"""A dialect is named after a term: `2024fa` is Fall 2024."""

import re
from collections.abc import Collection

from vmtui.machines.pm0.dialect import Dialect

_SEASONS = {"sp": "Spring", "su": "Summer", "fa": "Fall"}
_SPELLINGS = {"fa": "f|fa|fall|autumn", "su": "su|sum|summer", "sp": "s|sp|spr|spring"}


def in_words(dialect: Dialect) -> str:
    """Of a built-in dialect: its term, and any others that had the same machine."""
    parts = [" and ".join(map(_term, (dialect.name, *dialect.also)))]
    if dialect.name.endswith("-b"):
        parts.append("second form")
    if dialect.registers:
        parts.append("register machine")
    return ", ".join(parts)


def _term(name: str) -> str:
    return f"{_SEASONS.get(name[4:6], '')} {name[:4]}".strip()


def meant_by(text: str, names: Collection[str]) -> str | None:
    """The name for a term as people write it, such as `fall2024` or `F24`."""
    year = re.search(r"(?<!\d)(?:20)?(\d\d)(?!\d)", text)
    word = "".join(re.findall("[a-z]", text.lower()))
    season = next((name for name, pattern in _SPELLINGS.items() if re.fullmatch(pattern, word)), None)
    if not (year and season):
        return None
    return next((name for name in (f"20{year[1]}{season}", f"20{year[1]}") if name in names), None)
