"""What a file does not say of itself, and must be told or guessed."""

from collections.abc import Collection
from typing import Any, NamedTuple

NO_SCREEN = -1


class Reading(NamedTuple):
    """The names are those of the options and of the keys in `vmtui.toml`. None leaves a matter open."""

    dialect: str | None = None
    origin: int | None = None
    screen: int | None = None

    def over(self, weaker: "Reading") -> "Reading":
        """This reading, with what it leaves open taken from another."""
        return weaker._replace(**self._settled())

    def only(self, matters: Collection[str]) -> "Reading":
        return Reading(**{key: value for key, value in self._settled().items() if key in matters})

    def unlike(self, other: "Reading") -> "Reading":
        """Only the matters that the other settles otherwise, or not at all."""
        return self.only([key for key, value in self._settled().items() if getattr(other, key) != value])

    def as_toml(self) -> list[str]:
        return [
            f"{key} = {word}" if word.startswith("0x") else f'{key} = "{word}"'
            for key, word in self.words().items()
        ]

    def words(self) -> dict[str, str]:
        """Each settled matter, as it is typed."""
        return {key: _word(value) for key, value in self._settled().items()}

    def __str__(self) -> str:
        return " ".join(f"--{key} {word}" for key, word in self.words().items())

    def _settled(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if value is not None}


def _word(value: str | int) -> str:
    if isinstance(value, str):
        return value
    return "none" if value == NO_SCREEN else f"0x{value:02X}"
