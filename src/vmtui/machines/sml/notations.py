"""How SimpSim and Sussex assembly differ, besides their instructions."""

from typing import NamedTuple

from vmtui.machines.sml.dialects import SIMPSIM, SUSSEX


class Notation(NamedTuple):
    comment: str
    """The pattern that starts one."""
    word: str
    """The pattern of a name or a number."""
    numbers: tuple[tuple[str, int], ...]
    """Patterns of digits, each with its radix. The first that matches is the one."""
    number_help: str
    pitfall: str
    """What would change the meaning of another assembler's file, once its errors were mended."""
    data: str
    origin: str | None = None
    constant: str | None = None
    address_label: str | None = None
    """The pattern of a label that sets the address instead of naming it."""
    labels_ignore_case: bool = False
    has_strings: bool = False
    aligns_code: bool = False
    """Code that follows data starts at an even address."""

    @property
    def directives(self) -> list[str]:
        return [name for name in (self.data, self.origin, self.constant) if name]


NOTATIONS = {
    SIMPSIM.name: Notation(
        comment=r";|//",
        word=r"[\w#~$]+",
        numbers=(
            (r"([0-9]+)d?", 10),
            (r"([01]+)b", 2),
            (r"(?:0x|\$)([0-9a-f]+)", 16),
            (r"([0-9a-f]+)h", 16),
        ),
        number_help="Numbers are decimal unless they are marked, as `0x1F`, `$1F`, `1Fh` and `1010b` are.",
        pitfall="only brackets mean memory, in a `load` too, and the destination comes first",
        data="db",
        origin="org",
        labels_ignore_case=True,
        has_strings=True,
    ),
    SUSSEX.name: Notation(
        comment=r";|//|#",
        word=r"\w+",
        numbers=(
            (r"([01]{8})", 2),
            (r"(?:0x)?([0-9a-f]+)(?:_?h)?", 16),
            (r"([0-9]+)_d", 10),
            (r"([01]+)_b", 2),
        ),
        number_help="Numbers are hex, except for eight binary digits and those that end in `_d` or `_b`.",
        pitfall="only brackets mean memory, and numbers are hex",
        data="DATA",
        constant="CONST",
        address_label=r"[0-9]\w*|[0-9a-f]{2}(?:_h)?",
        aligns_code=True,
    ),
}
