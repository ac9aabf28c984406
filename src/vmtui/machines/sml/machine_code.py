"""SML programs kept as numbers: object files, and hex in the many forms that people write it."""

import re

from vmtui.machines.language import Token, sample, share, tokens_of
from vmtui.machines.sml.dialects import DIALECTS
from vmtui.machines.sml.image import Image
from vmtui.protocol import Report, Source
from vmtui.protocol.text import quoted

_SECTION_END = "FF"
_DIALECT_HEADING = "; dialect "
_COMMENT = re.compile(r";|//|#")
_TOKEN = re.compile(r"[^\s,:]+(?:\s*+:)?|:")
_HEX = re.compile(r"(?:0[xX])?([0-9A-Fa-f]+)\s*(:?)")
_UNIT = r"(?:0[xX][0-9A-Fa-f]+|(?:[0-9A-Fa-f]{2})+)"
_ADDRESS = r"(?:(?:0[xX])?[0-9A-Fa-f]+\s*:[\s,]*|[0-9A-Fa-f]\s+(?=[0-9A-Fa-f]{4}$))"
_LOOKS_LIKE = re.compile(rf"{_ADDRESS}?(?:{_UNIT}(?:[\s,]+|$))+")
_LOOKS_NEARLY_LIKE = re.compile(r"(?:[0-9A-Fa-f]{2}:?\s+)?[0-9A-Fa-f][0-9A-Za-z]{2,4}\b")

Line = list[Token]


def resemblance(source: Source) -> float:
    def score(line: str) -> float:
        line = line.partition("#")[0].strip()
        whole_tokens = line if len(line) < 100 else line[:100].rpartition(" ")[0]
        if _LOOKS_LIKE.fullmatch(whole_tokens):
            return 1.0
        return 0.5 if _LOOKS_NEARLY_LIKE.match(line) and re.search(r"\d", line[:8]) else 0.0

    lines = [line for line in sample(source) if not line.startswith("#")]
    has_title = len(lines) > 1 and not score(lines[0])
    return share(lines[has_title:], score)


def read(source: Source, report: Report, origin: int | None) -> Image:
    lines = _lines(source, report)
    if _is_object_file(lines):
        return _read_object_file(lines, report, origin)
    return _HexReader(report, origin).read(lines)


def stated_dialect(source: Source) -> str | None:
    """The one that `object_file` names in its first line."""
    return next((name for name in DIALECTS if source.line(1).strip() == _DIALECT_HEADING + name), None)


def object_file(image: Image, dialect: str | None) -> str:
    heading = [_DIALECT_HEADING + dialect] if dialect else []
    start_first = sorted(image.code, key=lambda placed: bool(dialect) and placed.address != image.start)
    code = [f"{placed.address:02X} {placed.value:04X}" for placed in start_first]
    data = [f"{placed.address:02X} {placed.value:02X}" for placed in image.data]
    return "\n".join([*heading, *code, _SECTION_END, *data, _SECTION_END, ""])


def _lines(source: Source, report: Report) -> list[Line]:
    lines: list[Line] = []
    for number, text in enumerate(source.code.split("\n"), 1):
        if line := tokens_of(_TOKEN, _COMMENT.split(text, maxsplit=1)[0], number):
            lines.append(line)
        if len(lines) > 2000:
            report.abort("the program does not fit in the 256 bytes of memory", number)
    return lines[1:] if len(lines) > 1 and _is_title(lines[0]) else lines


def _is_title(line: Line) -> bool:
    """A mistyped first word, such as `2O05`, must be an error and not be taken for a title."""
    first = line[0].text
    mistyped = re.fullmatch(r"0[xX]\w*|(?=.*\d.*\d)\w{3,5}|[0-9A-Fa-f]\d:?", first)
    return not mistyped and not all(_HEX.fullmatch(token.text) for token in line)


def _digits(token: Token) -> str:
    match = _HEX.fullmatch(token.text)
    return match[1] if match else ""


def _shape(line: Line) -> list[int]:
    return [len(_digits(token)) for token in line]


def _is_section_end(line: Line) -> bool:
    return len(line) == 1 and line[0].text.upper() == _SECTION_END


def _is_object_file(lines: list[Line]) -> bool:
    return bool(lines) and _shape(lines[0]) == [2, 4] and any(map(_is_section_end, lines))


def _read_object_file(lines: list[Line], report: Report, origin: int | None) -> Image:
    image = Image(report, int(_digits(lines[0][0]), 16) if origin is None else origin, numeric=True)
    sections = [([2, 4], image.add_word, "`00 1164`"), ([2, 2], image.add_byte, "`64 0A`")]
    for line in lines:
        if not sections:
            report.warn(
                "this comes after the second `FF`, so it is ignored, with all that follows", *line[0].place
            )
            break
        shape, add, example = sections[0]
        if _is_section_end(line):
            del sections[0]
        elif _shape(line) == shape:
            add(int(_digits(line[0]), 16), int(_digits(line[1]), 16), line[0].line, line[1].column)
        else:
            report.error(f"expected a line like {example}, or `FF` to end the section", *line[0].place)
    image.is_object_file = True
    return image


class _HexReader:
    """Lays bytes down in order, pairing them into words."""

    def __init__(self, report: Report, origin: int | None) -> None:
        self._report = report
        self._origin = origin
        self._image = Image(report, origin or 0, numeric=True)
        self._address = origin or 0
        self._half_word: tuple[int, Token] | None = None

    def read(self, lines: list[Line]) -> Image:
        addressed = False
        for line in lines:
            if bad := next((token for token in line if not _digits(token)), None):
                fix = "A word is four hex digits, like `2105`. Comments start with `;`."
                self._report.error(f"{quoted(bad.text)} is not hexadecimal", *bad.place, fix)
                self._address += 2
                continue
            if (
                line[0].text.endswith(":")
                or _shape(line)[:2] in ([1, 4], [2, 4])
                or (addressed and _shape(line) == [2, 2])
            ):
                self._move_to(line[0], first=not (addressed or self._image.code))
                addressed, line = True, line[1:]
            self._lay_down(line)
        self._flush()
        self._warn_of_address_columns(lines)
        self._image.movable = not addressed
        return self._image

    def _move_to(self, token: Token, first: bool) -> None:
        address = int(_digits(token).lstrip("0")[:3] or "0", 16)
        if address > 0xFF:
            self._report.abort(f"{quoted(token.text)} is not an address: memory ends at FF", *token.place)
        if self._address % 16 == 10 and address == self._address + 6 and not first:
            message = f"addresses are hex, so this skips from 0x{self._address:02X} to 0x{address:02X}"
            self._report.warn(message, *token.place, f"To go straight on, write `{self._address:02X}`.")
        if address != self._address:
            self._flush()
            self._address = address
        if first and self._origin is None:
            self._image.start = address

    def _lay_down(self, line: Line) -> None:
        """Short tokens, as in `0x2 0x1 0x01`, are joined until they make whole bytes."""
        pending = ""
        first = None
        for token in line:
            digits, first = _digits(token), first or token
            is_nibble = len(digits) == 1 and not token.text.endswith(":")
            if token.text.endswith(":") or (not is_nibble and (pending or len(digits) % 2)):
                self._report.error(*_odd_token(first if pending else token))
                self._address += 2
                return
            pending += digits
            if len(pending) % 2 == 0:
                for byte in bytes.fromhex(pending):
                    self._add(byte, first)
                pending, first = "", None
        if first:
            self._report.error(*_odd_token(first))

    def _add(self, byte: int, token: Token) -> None:
        if self._half_word:
            high, first = self._half_word
            self._image.add_word(self._address - 1, high << 8 | byte, first.line, first.column)
            self._half_word = None
        else:
            self._half_word = byte, token
        self._address += 1

    def _flush(self) -> None:
        if self._half_word:
            byte, token = self._half_word
            self._image.add_byte(self._address - 1, byte, token.line, token.column)
            self._half_word = None

    def _warn_of_address_columns(self, lines: list[Line]) -> None:
        """`00 21 05`, `02 22 07` may be three bytes a line, or an address and two."""
        if len(lines) < 2 or len({tuple(_shape(line)) for line in lines}) > 1 or len(lines[0]) < 2:
            return
        if any(
            token.text.endswith(":") or not 0 < len(_digits(token)) <= 4 for line in lines for token in line
        ):
            return
        stride = sum(_shape(lines[0])[1:]) // 2
        starts = [int(_digits(line[0]), 16) for line in lines]
        if (
            stride
            and _shape(lines[0])[:2] != [2, 4]
            and starts == [starts[0] + stride * n for n in range(len(lines))]
        ):
            message = "the first column counts up like addresses, but it is read as code"
            self._report.warn(message, *lines[0][0].place, "If these are addresses, put a colon after each.")


def _odd_token(token: Token) -> tuple[str, int, int, int, str]:
    fix = "A word is four hex digits and a byte is two."
    return f"{quoted(token.text)} does not make whole bytes", *token.place, fix
