"""The handout's assembly."""

import re
from typing import NamedTuple

from vmtui.machines.language import Token, sample, share, tokens_of
from vmtui.machines.sml import advice
from vmtui.machines.sml.dialects import HANDOUT
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.opcodes import CELLS, Opcode
from vmtui.protocol import Report, Source
from vmtui.protocol.text import integer, plural, quoted

MNEMONICS = {
    spelling.lower(): opcode
    for opcode in reversed(HANDOUT.opcodes)
    for spelling in (opcode.letter, opcode.name)
    if spelling
}
_DATA, _END = ("d", "data"), ("e", "end")
_FIELD_KINDS = dict.fromkeys("rst", "a register") | {
    "x": "a count",
    "xy": "an address",
    "#xy": "a byte",
    "v": "a byte",
}
_MIXED_LANGUAGES = (
    "This is read as the handout's assembly, where `load 1 15` reads memory and `move 1 2` copies R1 to R2. "
    "A line from another assembler needs more than its `R` removed."
)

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
            if labels_data:
                image.data_labels[_label_name(label)] = integer(operands[0].text)
        if name in _END:
            ended = True
        elif name:
            statements.append(_Statement(mnemonic, operands, address))
            address += 0 if name in _DATA else 2
            if address > CELLS and name in MNEMONICS:
                break  # The second pass reports it.
    return statements


def _label_name(label: Token) -> str:
    return label.text.rstrip(": \t")


def _define(label: Token, address: int, image: Image) -> None:
    name = _label_name(label)
    if not _NAME.fullmatch(name):
        image.report.error(f"{quoted(name)} cannot be a label", *label.place, "A label starts with a letter.")
    elif name in image.labels:
        image.report.error(f"the label {quoted(name)} is defined twice", *label.place)
    else:
        image.labels[name] = address


def _assemble_data(statement: _Statement, image: Image) -> None:
    if values := _operand_values(statement, ["xy", "v"], "D xy v", image):
        image.add_byte(values[0], values[1], statement.mnemonic.line, statement.mnemonic.column)


def _assemble_instruction(statement: _Statement, image: Image) -> None:
    mnemonic = statement.mnemonic
    if not (opcode := MNEMONICS.get(mnemonic.text.lower())):
        known = dict.fromkeys(
            name for each in HANDOUT.opcodes for name in (each.letter, each.mnemonic) if name
        )
        fix = advice.on_unknown_mnemonic(mnemonic.text, [*known, "D", "E"], HANDOUT, image.report)
        if mnemonic.text.startswith("#"):
            fix = "Comments start with `;`."
        image.report.error(f"there is no instruction {quoted(mnemonic.text)}", *mnemonic.place, fix)
        return
    opcode = _addressing_mode(opcode, statement.operands)
    fields = opcode.operands.split()
    if (values := _operand_values(statement, fields, opcode.form, image)) is not None:
        word = opcode.encode({name.lstrip("#"): value for name, value in zip(fields, values, strict=True)})
        image.add_word(statement.address, word, mnemonic.line, mnemonic.column)


def _addressing_mode(opcode: Opcode, operands: list[Token]) -> Opcode:
    constant = opcode.name == "load" and bool(operands) and operands[-1].text.startswith("#")
    return MNEMONICS["load#"] if constant else opcode


def _operand_values(statement: _Statement, fields: list[str], form: str, image: Image) -> list[int] | None:
    mnemonic, operands, _ = statement
    if len(operands) != len(fields):
        message = f"{quoted(mnemonic.text)} takes {plural(len(fields), 'operand')}, but has {len(operands)}"
        culprit = operands[len(fields)] if len(operands) > len(fields) else mnemonic
        is_prose = culprit is not mnemonic and not re.search(r"\d", culprit.text)
        fix = f"The form is `{form}`. Comments start with `;`." if is_prose else f"The form is `{form}`."
        image.report.error(message, *culprit.place, fix)
        return None
    values = [_value(word, name, mnemonic, image) for word, name in zip(operands, fields, strict=True)]
    return None if None in values else [value or 0 for value in values]


def _value(word: Token, field: str, mnemonic: Token, image: Image) -> int | None:
    most = 255 if field in ("xy", "#xy", "v") else 15
    text = word.text.removeprefix("#").strip() if field == "#xy" else word.text
    if _NUMBER.fullmatch(text):
        value = integer(text)
    elif most == 255 and text in image.labels:
        value = image.labels[text]
    else:
        message, fix = _not_a_value(text, most == 15, mnemonic, image)
        image.report.error(message, *word.place, fix)
        return None
    if 0 <= value <= most:
        return value
    what = _FIELD_KINDS[field]
    fix = f"In two's complement, {value} is {value % 256}." if what == "a byte" and -128 <= value < 0 else ""
    image.report.error(f"{quoted(text)} is out of range: {what} is 0 to {most}", *word.place, fix)
    return None


def _not_a_value(text: str, is_register: bool, mnemonic: Token, image: Image) -> tuple[str, str]:
    """The message and the fix. A fix must not lead to a program that assembles but means something else."""
    if text.startswith("#"):
        fix = "Load it into a register first." if is_register else "An address or a `D` value has no `#`."
        return "only `L` takes a constant", fix
    if is_register and re.fullmatch(r"[rR](?:[0-9]+|[A-Fa-f])", text):
        # Other assemblers share the long mnemonics, but not the meaning of their operands.
        is_handouts = len(mnemonic.text) == 1 and text[1:].isdigit()
        fix = f"Write {quoted(text[1:])}." if is_handouts else _MIXED_LANGUAGES
        return f"registers are plain numbers, not {quoted(text)}", fix
    if re.fullmatch(r"[0-9A-Fa-f]{1,2}", text):
        return (
            f"{quoted(text)} is not a decimal number",
            "Put `0x` before every hex number, even one like `10`.",
        )
    if _NAME.fullmatch(text) and not is_register:
        return f"the label {quoted(text)} is not defined", image.report.suggest(text, image.labels)
    return f"{quoted(text)} is not a number", ""
