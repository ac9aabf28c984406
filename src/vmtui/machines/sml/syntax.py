"""SML assembly."""

import re
from typing import NamedTuple

from vmtui.machines.language import Token, sample, share, tokens_of
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import CELLS, OPCODES, Opcode
from vmtui.protocol import Report, Source
from vmtui.protocol.text import integer, plural, quoted

_LOAD_CONSTANT = OPCODES[0x2]
MNEMONICS = {
    spelling.lower(): opcode
    for opcode in reversed(OPCODES.values())
    for spelling in (opcode.letter, opcode.name)
}
_DATA, _END = ("d", "data"), ("e", "end")
_DATA_FIELDS = [("xy", 0, 255), ("v", 0, 255)]
_FIELD_KINDS = dict.fromkeys("rst", "a register") | {
    "x": "a count",
    "xy": "an address",
    "#xy": "a byte",
    "v": "a byte",
}

_COMMENT = re.compile(r";|//")
_TOKEN = re.compile(r"[^\s,:#]+\s*+:|#\s*+[^\s,]*|[^\s,#]+")
_NAME = re.compile(r"[A-Za-z_]\w*", re.ASCII)
_NUMBER = re.compile(r"[+-]?(?:0[xX][0-9A-Fa-f]+|[0-9]+)")
_LOOKS_LIKE = re.compile(r"(?:\w+\s*:\s*)?([A-Za-z]+)#?((?:[\s,]+#?-?\w+){0,4})[\s,]*|\w+\s*:")


class _Statement(NamedTuple):
    mnemonic: Token
    operands: list[Token]
    address: int


def resemblance(source: Source) -> float:
    def score(line: str) -> float:
        if not (match := _LOOKS_LIKE.fullmatch(line)):
            return 0.0
        return 1.0 if not match[1] or match[1].lower() in (*MNEMONICS, *_DATA, *_END) else 0.0

    return share(sample(source), score)


def assemble(source: Source, report: Report, origin: int | None) -> Image:
    image = Image(report, origin or 0, numeric=False)
    for statement in _statements(source, image):
        if statement.mnemonic.text.lower() in _DATA:
            _assemble_data(statement, image)
        else:
            _assemble_instruction(statement, image)
    image.check(movable=False)
    return image


def _statements(source: Source, image: Image) -> list[_Statement]:
    """The first pass: give each statement its address, and define the labels."""
    statements = []
    address = image.start
    ended = False
    for number, line in enumerate(source.code.split("\n"), 1):
        if not (found := tokens_of(_TOKEN, _COMMENT.split(line, maxsplit=1)[0], number)):
            continue
        if ended:
            image.report.warn(
                "this comes after `E`, so it is ignored, with all that follows", *found[0].place
            )
            break
        labels: list[Token] = []
        while len(labels) < len(found) and found[len(labels)].text.endswith(":"):
            labels.append(found[len(labels)])
        mnemonic, *operands = found[len(labels) :] or [Token("", number, 1)]
        name = mnemonic.text.lower()
        labels_data = name in _DATA and operands and _NUMBER.fullmatch(operands[0].text)
        for label in labels:
            _define(label, integer(operands[0].text) if labels_data else address, image)
        if name in _END:
            ended = True
        elif name:
            statements.append(_Statement(mnemonic, operands, address))
            address += 0 if name in _DATA else 2
            if address > CELLS and name in MNEMONICS:
                break  # The second pass reports it.
    return statements


def _define(label: Token, address: int, image: Image) -> None:
    name = label.text.rstrip(": \t")
    if not _NAME.fullmatch(name):
        image.report.error(f"{quoted(name)} cannot be a label", *label.place, "A label starts with a letter.")
    elif name in image.labels:
        image.report.error(f"the label {quoted(name)} is defined twice", *label.place)
    else:
        image.labels[name] = address


def _assemble_data(statement: _Statement, image: Image) -> None:
    if values := _operand_values(statement, _DATA_FIELDS, "D xy v", image):
        image.add_byte(values[0], values[1], statement.mnemonic.line, statement.mnemonic.column)


def _assemble_instruction(statement: _Statement, image: Image) -> None:
    mnemonic = statement.mnemonic
    if not (opcode := MNEMONICS.get(mnemonic.text.lower())):
        long_names = [name for name in MNEMONICS if len(name) > 1]
        fix = image.report.suggest(
            mnemonic.text, long_names, "The mnemonics are L S M A O N X R J G B H D E."
        )
        if mnemonic.text.startswith("#"):
            fix = "Comments start with `;`."
        image.report.error(f"there is no instruction {quoted(mnemonic.text)}", *mnemonic.place, fix)
        return
    opcode = _addressing_mode(opcode, statement.operands)
    if (values := _operand_values(statement, opcode.fields(), opcode.form, image)) is not None:
        shifted = (value << position for value, (_, position, _) in zip(values, opcode.fields(), strict=True))
        image.add_word(statement.address, opcode.number << 12 | sum(shifted), mnemonic.line, mnemonic.column)


def _addressing_mode(opcode: Opcode, operands: list[Token]) -> Opcode:
    constant = opcode.name == "load" and bool(operands) and operands[-1].text.startswith("#")
    return _LOAD_CONSTANT if constant else opcode


def _operand_values(
    statement: _Statement, fields: list[tuple[str, int, int]], form: str, image: Image
) -> list[int] | None:
    mnemonic, operands, _ = statement
    if len(operands) != len(fields):
        message = f"{quoted(mnemonic.text)} takes {plural(len(fields), 'operand')}, but has {len(operands)}"
        culprit = operands[len(fields)] if len(operands) > len(fields) else mnemonic
        image.report.error(message, *culprit.place, f"The form is `{form}`. Comments start with `;`.")
        return None
    values = [_value(word, name, most, image) for word, (name, _, most) in zip(operands, fields, strict=True)]
    return None if None in values else [value or 0 for value in values]


def _value(word: Token, field: str, most: int, image: Image) -> int | None:
    text = word.text.removeprefix("#").strip() if field == "#xy" else word.text
    if _NUMBER.fullmatch(text):
        value = integer(text)
    elif most == 255 and text in image.labels:
        value = image.labels[text]
    else:
        image.report.error(*_not_a_value(text, most == 15, image, word))
        return None
    if 0 <= value <= most:
        return value
    what = _FIELD_KINDS[field]
    fix = f"In two's complement, {value} is {value % 256}." if what == "a byte" and -128 <= value < 0 else ""
    image.report.error(f"{quoted(text)} is out of range: {what} is 0 to {most}", *word.place, fix)
    return None


def _not_a_value(text: str, is_register: bool, image: Image, word: Token) -> tuple[str, int, int, int, str]:
    if text.startswith("#"):
        message, fix = "only `L` takes a constant", "Load it into a register first, or leave out the `#`."
    elif is_register and re.fullmatch(r"[rR][0-9]+", text):
        message, fix = f"registers are plain numbers, not {quoted(text)}", f"Write {quoted(text[1:])}."
    elif re.fullmatch(r"[0-9A-Fa-f]{1,2}", text):
        message, fix = f"{quoted(text)} is not a decimal number", f"For hex, write {quoted('0x' + text)}."
    elif _NAME.fullmatch(text) and not is_register:
        message, fix = f"the label {quoted(text)} is not defined", image.report.suggest(text, image.labels)
    else:
        message, fix = f"{quoted(text)} is not a number", ""
    return message, *word.place, fix
