"""What a malformed statement was probably meant to be."""

import re

from vmtui.machines.dism.opcodes import OPERANDS, form
from vmtui.machines.dism.tokens import Token, first_misfit
from vmtui.machines.language import Cursor
from vmtui.protocol import Report
from vmtui.protocol.text import clipped, integer, nearest, plural, quoted

_LONGEST_WORD = 80
_WORD = re.compile(r"[#\w]+")
_WORD_BEFORE = re.compile(r"[#\w]*\Z")
_OTHER_NAMES = {
    "halt": "hlt",
    "load": "lod",
    "store": "str",
    "move": "mov",
    "jump": "jmp",
    "mult": "mul",
    "print": "ptn",
    "read": "rdn",
}


def report_mistake(
    code: str, offset: int, previous_opcode: str | None, cursor: Cursor, report: Report
) -> int:
    """Report the statement at `offset`, and return the offset at which reading can go on."""
    misfit, accepted = first_misfit(code, offset)
    line_end = code.find("\n", misfit.offset)
    resume = len(code) if line_end < 0 else line_end
    kinds = [token.kind for token in accepted]
    on_later_line = bool(accepted) and "\n" in code[accepted[-1].offset : misfit.offset]

    if misfit.kind == "illegal" and not (on_later_line and "opcode" in kinds):
        at, length, message, fix = _illegal_text(code, misfit, in_operands="opcode" in kinds)
    elif "opcode" in kinds:
        opcode, *operands = accepted[kinds.index("opcode") :]
        resume = misfit.offset + (misfit.kind == "colon")
        at, length = opcode.offset, 3
        message, fix = _wrong_count(opcode.text, len(operands))
    elif misfit.kind == "colon":
        at, length, message, fix = _stray_colon(code, misfit)
        resume = misfit.offset + 1
    elif kinds == ["label", "colon"] and misfit.kind == "label":
        at, length, resume = misfit.offset, len(misfit.text), misfit.offset
        message = f"{quoted(misfit.text)} is a second label on one instruction"
        fix = f"Put an instruction that does nothing between them, or use only {quoted(accepted[0].text)}."
    elif kinds == ["label", "colon"]:
        at, length = accepted[0].offset, len(accepted[0].text)
        message = f"no instruction follows the label {quoted(accepted[0].text)}"
        fix = "Add one, such as `hlt 0`."
    elif kinds == ["label"]:
        at, length, resume = accepted[0].offset, len(accepted[0].text), misfit.offset
        message = f"the label {quoted(accepted[0].text)} has no colon"
        fix = f"Write {quoted(accepted[0].text + ':')}, or remove it if it is one operand too many."
    else:
        at, length = misfit.offset, len(misfit.text)
        message = f"expected an opcode, found {quoted(misfit.text)}"
        fix = (
            f"If that is one operand too many: the form is `{form(previous_opcode)}`."
            if previous_opcode
            else ""
        )
    report.error(message, *cursor.locate(at), length, fix)
    return resume


def _wrong_count(opcode: str, found: int) -> tuple[str, str]:
    wanted = plural(len(OPERANDS[opcode]), "operand")
    return f"`{opcode}` takes {wanted}, but has {found}", f"The form is `{form(opcode)}`."


def _stray_colon(code: str, colon: Token) -> tuple[int, int, str, str]:
    word = _word_before(code, colon.offset)
    fix = f"If {quoted(word)} is meant as a label, the instruction before it lacks an operand."
    return colon.offset, 1, "unexpected `:`", fix if word.startswith("#") else "A label looks like `#LOOP:`."


def _word_before(code: str, offset: int) -> str:
    match = _WORD_BEFORE.search(code[max(0, offset - _LONGEST_WORD) : offset])
    return match[0] if match else ""


def _illegal_text(code: str, illegal: Token, in_operands: bool) -> tuple[int, int, str, str]:
    """Where a character that starts no token is, how far its word reaches, the complaint and the fix."""
    char, offset = illegal.text, illegal.offset
    rest = _WORD.match(code, offset, offset + _LONGEST_WORD)
    if not rest or rest[0] == "#":
        return offset, 1, *_illegal_sign(char, _rest_of_line(code, offset))
    before = _word_before(code, offset)
    word, start = before + rest[0], offset - len(before)
    return (
        start,
        len(word),
        *_illegal_word(word, _rest_of_line(code, start), in_operands and word[:3] not in OPERANDS),
    )


def _rest_of_line(code: str, offset: int) -> str:
    return code[offset : offset + _LONGEST_WORD].split("\n")[0].rstrip()


def _illegal_sign(char: str, rest: str) -> tuple[str, str]:
    if char == ",":
        return "DISM has no commas", "Separate the operands with spaces."
    if char in "#/":
        return f"{quoted(rest[:2].strip())} does not start a comment", "Comments start with `;`."
    if char in "+-":
        return f"{quoted(char)} cannot stand here", "Write numbers like `5` and `-5`."
    return f"unexpected character {quoted(char)}" + ("" if char.isascii() else f" (U+{ord(char):04X})"), ""


def _illegal_word(word: str, rest: str, in_operands: bool) -> tuple[str, str]:
    plain = re.sub(r"[^A-Za-z0-9]", "", word)
    if word.startswith("#"):
        return "a label has only letters and digits", f"Write {quoted('#' + plain)}."
    if rest[len(word) :].lstrip().startswith(":"):
        return "a label starts with `#`", f"Write {quoted(f'#{plain}:')}."
    if re.fullmatch(r"[rR][0-9]+", word):
        return f"registers are plain numbers, not {quoted(word)}", f"Write {quoted(_tidied(rest))}."
    if re.fullmatch(r"0[xX][0-9A-Fa-f]+", word):
        return "numbers are decimal", f"Write {quoted(str(integer(word)))}."
    if word.lower() in OPERANDS:
        return "opcodes are lower case", f"Write {quoted(_tidied(word.lower() + rest[len(word) :]))}."
    if in_operands:
        return f"{quoted(word)} is not a number or a label", f"If it is a label, write {quoted('#' + plain)}."
    meant = _OTHER_NAMES.get(word.lower()) or nearest(word, OPERANDS)
    fix = f"Did you mean `{form(meant)}`?" if meant else f"The opcodes are {' '.join(OPERANDS)}."
    return f"there is no opcode {quoted(clipped(word))}", fix


def _tidied(text: str) -> str:
    """The text without the habits of other assembly languages."""
    return " ".join(re.sub(r"(?<![#\w])[rR](?=[0-9])|,", " ", text).split())
