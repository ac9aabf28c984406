"""The names of a program's procedures and variables, as far as they are known."""

from collections.abc import Mapping
from typing import NamedTuple


class Variable(NamedTuple):
    levels_up: int
    offset: int
    is_global: bool


class Symbols:
    """Bare code has no names. PL/0 source gives them, and so does a compiler's symbol table."""

    def labels(self) -> Mapping[str, int]:
        """Addresses that have a better name than a made-up one."""
        return {}

    def procedure_at(self, address: int) -> str | None:
        return None

    def variables(self, address: int) -> Mapping[int, str]:
        """By offset, for the record of the procedure that has this address."""
        return {}

    def visible(self, address: int) -> Mapping[str, Variable | int]:
        """The variables and constants that the code at this address can use, the outermost first."""
        return {}
