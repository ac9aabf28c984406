"""ASCII for the signs and lines that a terminal's encoding lacks."""

from vmtui.protocol.text import width

_SIGNS_BY_STAND_IN = {
    ">": "▶▷▸›»→", "<": "◂←", "^": "↑", "v": "↓", "=": "━↔", "-": "─−", "|": "│┃", ".": "·…⋯",
    "*": "×", "+-": "±", "!=": "≠", "<=": "≤", ">=": "≥",
    "#": "■", "X": "✗", "B": "●", "C": "◆", "o": "○", "W": "◎",
    "_": "▁▂", ":": "▃▅", "'": "▀", ",": "▄",
}  # fmt: skip
_SIGNS = {sign: text for text, signs in _SIGNS_BY_STAND_IN.items() for sign in signs}


def stand_in(error: UnicodeError) -> tuple[str, int]:
    """A codec's error handler. A wider stand-in takes up the space after it, so that columns stay put."""
    assert isinstance(error, UnicodeEncodeError)
    text, end = _ascii_for(error.object[error.start]), error.start + 1
    if len(text) > width(error.object[error.start]) and error.object[end : end + 1] == " ":
        end += 1
    return text, end


def _ascii_for(char: str) -> str:
    if char in _SIGNS:
        return _SIGNS[char]
    if "\u2500" <= char <= "\u257f":  # Box drawing: only corners and joints are left.
        return "+"
    if "\u2580" <= char <= "\u259f":  # Blocks, as in scroll bars.
        return "#"
    return "?" * width(char)
