"""The assembler for SimpSim and Sussex. It matches each statement against the dialect's forms."""

import re
from itertools import groupby
from typing import NamedTuple

from vmtui.machines.language import Token, tokens_of
from vmtui.machines.sml import advice
from vmtui.machines.sml.dialects import Dialect
from vmtui.machines.sml.image import Image
from vmtui.machines.sml.matching import Piece, match_form, pieces_of
from vmtui.machines.sml.notations import NOTATIONS
from vmtui.machines.sml.opcodes import CELLS, MEANINGS, Opcode, in_hex_and_decimal
from vmtui.machines.sml.operands import Mistake, Scope, is_text, text_bytes
from vmtui.protocol import Report, Source
from vmtui.protocol.text import quoted

_SPELLINGS = {"→": "->", "≤": "<="}
_MOST_BYTES = 8 * CELLS  # Only a file that keeps overwriting itself has more than fit.


class _Statement(NamedTuple):
    """An instruction, or one item of data."""

    mnemonic: Token
    operands: list[Token]
    address: int


def assemble(source: Source, report: Report, origin: int | None, dialect: Dialect) -> Image:
    return _Assembler(dialect, report, origin).assemble(source)


class _Assembler:
    def __init__(self, dialect: Dialect, report: Report, origin: int | None) -> None:
        self._dialect = dialect
        self._notation = notation = NOTATIONS[dialect.name]
        self._token = re.compile(rf"""(?:{notation.comment}).*|"[^"]*"?|'[^']*'?|->|<=|{notation.word}|\S""")
        self._report = report
        self._origin = origin
        self._scope = Scope(notation, report)
        self._image = Image(report, origin or 0, numeric=False)
        self._address = origin or 0
        self._follows_data = False
        self._waiting_labels: list[Token] = []
        self._instructions: list[_Statement] = []
        self._data: list[_Statement] = []
        self._constants: list[Token] = []
        self._size = 0

    def assemble(self, source: Source) -> Image:
        for number, line in enumerate(source.code.split("\n"), 1):
            try:
                self._lay_out(self._tokens(line, number))
            except Mistake as mistake:
                mistake.tell(self._report)
        self._bind_labels(to_data=True)
        for name in self._constants:
            self._byte([name])
        for statement in self._instructions:
            try:
                self._add_instruction(statement)
            except Mistake as mistake:
                mistake.tell(self._report)
        for statement in self._data:
            self._add_data(statement)
        self._choose_start()
        return self._image

    def _tokens(self, line: str, number: int) -> list[Token]:
        tokens = tokens_of(self._token, line, number)
        if tokens and re.match(self._notation.comment, tokens[-1].text):
            tokens.pop()
        return [token._replace(text=_SPELLINGS.get(token.text, token.text)) for token in tokens]

    # The first pass gives each statement its address, and defines the labels.

    def _lay_out(self, tokens: list[Token]) -> None:
        count = 0
        while count + 1 < len(tokens) and tokens[count + 1].text == ":":
            count += 2
        labels, statement = tokens[:count:2], tokens[count:]
        for label in labels:
            if not re.fullmatch(self._notation.word, label.text):
                raise Mistake(f"{quoted(label.text)} cannot be a label", label)
        if statement and _is(statement[0], self._notation.constant):
            self._define_constant(labels, statement[0], statement[1:])
            return
        for label in labels:
            self._take_label(label)
        if not statement:
            return
        mnemonic, *operands = statement
        if _is(mnemonic, self._notation.origin):
            self._follow_origin(labels, mnemonic, operands)
        elif _is(mnemonic, self._notation.data):
            self._lay_out_data(mnemonic, operands)
        else:
            self._lay_out_instruction(mnemonic, operands)

    def _take_label(self, label: Token) -> None:
        pattern = self._notation.address_label
        if pattern and re.fullmatch(pattern, label.text, re.IGNORECASE):
            self._address, self._follows_data = self._scope.byte([label]), False
        else:
            self._waiting_labels.append(label)

    def _define_constant(self, labels: list[Token], mnemonic: Token, operands: list[Token]) -> None:
        if not (labels or self._waiting_labels) or not operands:
            raise Mistake("a constant needs a name and a value", mnemonic, "The form is `name: CONST v`.")
        for name in labels or [self._waiting_labels.pop()]:
            self._scope.define(name, operands)
            self._constants.append(name)

    def _follow_origin(self, labels: list[Token], mnemonic: Token, operands: list[Token]) -> None:
        if not operands:
            raise Mistake(f"{quoted(mnemonic.text)} needs an address", mnemonic)
        for label in labels:
            message = f"{quoted(label.text)} names the address before this {quoted(mnemonic.text)}"
            self._report.warn(message, *label.place, "To name the new address, put it on the next line.")
        self._bind_labels(to_data=True)
        self._address = self._scope.byte(operands)

    def _lay_out_data(self, mnemonic: Token, operands: list[Token]) -> None:
        self._bind_labels(to_data=True)
        self._follows_data = True
        if not operands:
            raise Mistake(f"{quoted(mnemonic.text)} needs a value", mnemonic)
        for is_comma, group in groupby(operands, lambda token: token.text == ","):
            item = list(group)
            if not is_comma:
                size = len(text_bytes(item[0])) if self._is_string(item) else 1
                self._data.append(_Statement(mnemonic, item, self._address))
                self._advance(size, item[0])
            elif len(item) > 1 or item[0] is operands[0]:
                raise Mistake("a value is missing before this comma", item[-1])

    def _lay_out_instruction(self, mnemonic: Token, operands: list[Token]) -> None:
        if self._follows_data and self._notation.aligns_code:
            self._address += self._address % 2
        self._follows_data = False
        self._bind_labels(to_data=False)
        if not self._opcodes(mnemonic):
            known = [
                *dict.fromkeys(each.mnemonic for each in self._dialect.opcodes),
                *self._notation.directives,
            ]
            fix = advice.on_unknown_mnemonic(mnemonic.text, known, self._dialect, self._report)
            if operands and (self._opcodes(operands[0]) or _is(operands[0], self._notation.data)):
                fix = "If it is a label, put a colon after it."
            raise Mistake(f"there is no instruction {quoted(mnemonic.text)}", mnemonic, fix)
        self._instructions.append(_Statement(mnemonic, operands, self._address))
        self._advance(2, mnemonic)

    def _advance(self, size: int, token: Token) -> None:
        self._address += size
        self._size += size
        if self._address > CELLS or self._size > _MOST_BYTES:
            self._report.abort(f"the program does not fit in the {CELLS} bytes of memory", *token.place)

    def _bind_labels(self, to_data: bool) -> None:
        """A label waits for what it names, since code may yet be aligned."""
        address = self._address % CELLS
        for label in self._waiting_labels:
            try:
                self._scope.define(label, address)
            except Mistake as mistake:
                mistake.tell(self._report)
            self._image.labels[label.text] = address
            if to_data:
                self._image.data_labels[label.text] = address
        self._waiting_labels.clear()

    def _is_string(self, item: list[Token]) -> bool:
        return self._notation.has_strings and len(item) == 1 and is_text(item[0])

    def _opcodes(self, mnemonic: Token) -> list[Opcode]:
        return [opcode for opcode in self._dialect.opcodes if _is(mnemonic, opcode.mnemonic)]

    # The second pass makes the bytes.

    def _add_instruction(self, statement: _Statement) -> None:
        mnemonic, operands, address = statement
        pieces, opcodes = pieces_of(operands), self._opcodes(mnemonic)
        for opcode in opcodes:
            if (fields := match_form(opcode, pieces)) is not None:
                word = opcode.encode({name: self._field(name, piece) for name, piece in fields.items()})
                self._image.add_word(address, word, mnemonic.line, mnemonic.column)
                return
        forms = "; ".join(f"`{opcode.form}` ({MEANINGS[opcode.name]})" for opcode in opcodes)
        message = f"these operands do not fit {quoted(mnemonic.text)}"
        fix = (
            f"In {self._dialect.language}: {forms}. The registers are R0 to RF.\n"
            f"If this is for another assembler, check every line: here {self._notation.pitfall}."
        )
        raise Mistake(message, mnemonic, fix)

    def _field(self, name: str, piece: Piece) -> int:
        if name in ("r", "s", "t"):
            return int(piece[0].text[1], 16)
        value = self._scope.byte(piece)
        if name == "x" and value > 15:
            raise Mistake(f"this count is {value}, but a count is 0 to 15", piece[0])
        return value

    def _add_data(self, statement: _Statement) -> None:
        item = statement.operands
        values = text_bytes(item[0]) if self._is_string(item) else bytes([self._byte(item)])
        for address, value in enumerate(values, statement.address):
            self._image.add_byte(address, value, item[0].line, item[0].column)

    def _byte(self, tokens: list[Token]) -> int:
        try:
            return self._scope.byte(tokens)
        except Mistake as mistake:
            mistake.tell(self._report)
            return 0

    def _choose_start(self) -> None:
        image = self._image
        if not image.code or any(placed.address == image.start for placed in image.code):
            return
        if data := next((placed for placed in image.data if placed.address == image.start), None):
            fix = "Put the data after the code, or a jump before it."
            self._report.warn(
                "the run starts here, so this data is executed", data.line, data.column, fix=fix
            )
        elif self._origin is None:
            image.start = image.code[0].address
            where = in_hex_and_decimal(image.start)
            self._report.note(f"nothing is at address 0, so the run starts at {where}", "--origin decides.")


def _is(token: Token, mnemonic: str | None) -> bool:
    return mnemonic is not None and token.text.lower() == mnemonic.lower()
