"""Files that are not programs for our machines: what each is, and what to do instead.

No advice here may be a way to make the file load, since it would load as a different program.
"""

import os
import re
from collections.abc import Collection
from typing import NamedTuple

from vmtui.machines.language import sample
from vmtui.protocol import Diagnostic, Source
from vmtui.protocol.text import clipped

_ZIP_START = b"PK\x03\x04"
_SAMPLE = 200_000
_LAST_TOKEN_TYPE = 40
_NAME_TOKEN, _NUMBER_TOKEN = "2", "3"
_TOKEN_TYPE = re.compile(r"[1-9][0-9]?")
_BLOCK_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|\(\*.*?(?:\*\)|\Z)", re.DOTALL)


def _line(pattern: str) -> re.Pattern[str]:
    """Matches at the start of a line. A space stands for any blanks, and never for a line's end."""
    return re.compile(rf"^ *+(?:{pattern})".replace(" ", r"[^\S\n]"), re.IGNORECASE | re.MULTILINE)


def _listed(mnemonics: str) -> re.Pattern[str]:
    return _line(rf"(?:\W?\d++[:.)\]]? *+){{0,2}}\(?(?:{mnemonics})(?: |,)++-?\d+(?: |,)++-?\d")


_ERROR = _line(r"\**+ *+(?:[a-z]++ )?error(?: ++number| ++\d+| *+:(?!=)).*")
_TRACE = _line(r"initial values:? ++\d+ ++\d+ ++-?\d")
_TOKEN_HEADING = _line(r"(?:(?:token|lexeme) (?:list|table)|lexeme ++token type) *+:? *+$")
_TOKEN_ROW = _line(r"(const|var|begin|end|:=|\.) ++[1-9]\d? *+$")
_INT = _listed("int")
_INC = _listed("inc")
_STACK_CODE = _listed("lit|opr|sto|cal|jpc|sys|sio")
_TWO_NUMBERS = re.compile(r"[1-3]?[0-9]\s+(?:0|-?[1-9][0-9]*)")


class Kind(NamedTuple):
    what: str
    fix: str

    def error(self) -> Diagnostic:
        return Diagnostic("error", f"this is {self.what}", fix=self.fix)


_USE_THE_COURSES_VM = "vmtui does not run that machine. Use the VM that came with the course."
_COPY_THE_PROGRAM = "Copy the program out of it into a plain text file."
_UNPACK = "Unpack it, and open the program inside."

_TOKEN_LIST = Kind(
    "a lexer's token list, not code",
    "Open the PL/0 source, or the code that your parser makes from the tokens.",
)
_TOKEN_TABLE = Kind("a lexer's printout, with its tokens but no code", _TOKEN_LIST.fix)
_PM0_TRACE = Kind(
    "the trace of a PM/0 run, not a program",
    "Open the code that was run. `vmtui diff PROGRAM TRACE` checks a trace against it.",
)
_P_CODE = Kind(
    "another course's p-code, which has `INT` where PM/0 has `INC`",
    "Each course numbers OPR in its own way, so it cannot be run as PM/0. Open the PL/0 source instead.",
)
_OP_M_CODE = Kind(
    "code with two numbers a line, OP M, as for the stack machine of Spring 2023's other section",
    "That machine is not PM/0, and its opcodes differ. Use the VM that came with the course.",
)
_PDF = Kind("a PDF document", _COPY_THE_PROGRAM)
_WORD = Kind("a Word document", _COPY_THE_PROGRAM)
_EXECUTABLE = Kind(
    "an executable, a binary file for your own computer",
    "If it is your compiler, run it, and open the code that it writes.",
)
_TEXTS = {
    _line(r"\A%PDF-\d"): _PDF,
    _line(r"\A\{\\rtf"): Kind("a rich text (RTF) document", "Save it as plain text."),
    _line(r"<!doctype html|<html\b"): Kind(
        "a web page", "Download the raw file, not the page that shows it."
    ),
    _line(r"\.text\b"): Kind(
        "assembly with a `.text` section, as for the SRM and SSM of 2023 and 2024", _USE_THE_COURSES_VM
    ),
    _line(r"#include *+[<\"]|(?:int|void) ++main *+\("): Kind(
        "C source", "Compile it with a C compiler. If it is your compiler, open the code that it writes."
    ),
    _line(r"main\s*+\{|(?:final ++)?class ++\w+ ++extends ++\w+\s*+\{"): Kind(
        "DJ source", "Compile it with your DJ compiler, and open the DISM file that it writes."
    ),
}
_SIGNATURES = {
    b"BO32": Kind("a binary object file for the SSM of 2024", _USE_THE_COURSES_VM),
    b"BOF\0": Kind("a binary object file for the SRM of 2023 and 2024", _USE_THE_COURSES_VM),
    b"%PDF-": _PDF,
    b"\x1f\x8b\x08": Kind("a gzip archive", _UNPACK),
    b"\xd0\xcf\x11\xe0\xa1\xb1": Kind("a Word or other Office document", _COPY_THE_PROGRAM),
    b"\x89PNG\r\n": Kind("a PNG picture", "Open the program's own text file."),
    b"\xff\xd8\xff": Kind("a JPEG picture", "Open the program's own text file."),
    b"\x7fELF": _EXECUTABLE,
    b"\xcf\xfa\xed\xfe": _EXECUTABLE,
    b"\xca\xfe\xba\xbe": _EXECUTABLE,
}


def name_binary(name: str, data: bytes) -> Diagnostic | None:
    if data.startswith(_ZIP_START) and b"[Content_Types].xml" in data and b"word/document" in data:
        return _WORD.error()
    if data.startswith(_ZIP_START):
        from vmtui.machines import zip_advice  # Slow to import.

        return Kind("a zip archive", zip_advice.advice(name) or _UNPACK).error()
    if data.startswith(b"MZ") and b"PE\0\0" in data[:1024]:
        return _EXECUTABLE.error()
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            return kind.error()
    if os.path.splitext(name)[1].lower() == ".bof":
        return Kind(
            "a binary object file, as for the SRM and SSM of 2023 and 2024", _USE_THE_COURSES_VM
        ).error()
    return None


def name_text(source: Source, resembles: Collection[str]) -> Diagnostic | None:
    """For a file that does not load. If it may be a faulty program, its own errors are of more use."""
    text = _BLOCK_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), source.code[:_SAMPLE])
    lines = sample(source)
    for pattern, kind in _TEXTS.items():
        if pattern.search(text):
            return kind.error()
    if _INT.search(text) and _STACK_CODE.search(text) and not _INC.search(text):
        return _P_CODE.error()
    if _TRACE.search(text) and "pm0" not in resembles:
        return _PM0_TRACE.error()
    # In SML and DISM, `error:` would be a label.
    may_be_label = ("sml" in resembles or "dism" in resembles) and not all(map(_ERROR.match, lines))
    if (error := _ERROR.search(text)) and not may_be_label:
        message = f'this is the output of a compile that failed: "{clipped(error[0].strip(), 200)}"'
        fix = "Mend the program or your compiler, and compile again. vmtui also opens PL/0 source."
        return Diagnostic("error", message, fix=fix)
    if _is_token_list(text):
        return _TOKEN_LIST.error()
    has_tokens = _TOKEN_HEADING.search(text) or len(set(_TOKEN_ROW.findall(text))) > 1
    if has_tokens and not _STACK_CODE.search(text):
        return _TOKEN_TABLE.error()
    if len(lines) > 1 and all(map(_TWO_NUMBERS.fullmatch, lines)):
        return _OP_M_CODE.error()
    return None


def name_lookalike(source: Source, first_line: int) -> Diagnostic | None:
    """For a file whose numbers happen to load as instructions, from this line on."""
    lines = source.code[:_SAMPLE].split("\n")
    above, code = "\n".join(lines[: first_line - 1]), "\n".join(lines[first_line - 1 :])
    if _TRACE.search(above) and _STACK_CODE.search(code):
        return _PM0_TRACE.error()
    # A program opens with a keyword, and keywords have the high numbers.
    if re.match(r"\s*[1-3][0-9]\b", code) and _is_token_list(code):
        return _TOKEN_LIST.error()
    return None


def _is_token_list(text: str) -> bool:
    """Real code fails this: PM/0 has zeros, and SML has leading zeros and a halt that starts with C."""
    words = iter(re.findall(r"[^\s|,]+", text))
    types: list[str] = []
    for word in words:
        if not _TOKEN_TYPE.fullmatch(word) or int(word) > _LAST_TOKEN_TYPE:
            return False
        if word == _NAME_TOKEN and not next(words, "").isidentifier():
            return False
        if word == _NUMBER_TOKEN and not next(words, "").isdigit():
            return False
        types.append(word)
    if len(types) < 3:
        return False
    return _NAME_TOKEN in types or (_NUMBER_TOKEN in types and len(types[0]) == len(types[-1]) == 2)
