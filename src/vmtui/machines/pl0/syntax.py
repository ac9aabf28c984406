"""Parsing a program, its blocks and their declarations, by recursive descent."""

from collections.abc import Callable

from vmtui.machines.language import Token
from vmtui.machines.pl0.expressions import number
from vmtui.machines.pl0.statements import DECLARATIONS, refuse_parameters, statement
from vmtui.machines.pl0.stream import Confused, Stream
from vmtui.machines.pl0.tokens import tokenize
from vmtui.machines.pl0.tree import Block, Constant, Variable
from vmtui.protocol import Report, Source
from vmtui.protocol.text import quoted


def parse(source: Source, report: Report) -> Block:
    stream = Stream(tokenize(source, report), report)
    main = Block("main", None, stream.token.line)
    _block(stream, main)
    if stream.peek() == ";" and stream.peek(1) == ".":
        stream.take()
    if stream.peek() == ";" and not stream.peek(1):
        stream.complain("a program ends with `.`, not `;`", stream.token, "Write `.` here.")
    elif stream.peek() not in (".", ""):
        fix = "Several statements need `begin` and `end` around them."
        stream.complain(f"expected the closing `.`, found {quoted(stream.token.text)}", stream.token, fix)
    else:
        stream.expect(".")
        if stream.peek():
            report.warn("this comes after the closing `.`, so it is ignored", *stream.token.place)
    report.conclude()
    return main


def _block(stream: Stream, block: Block) -> None:
    while stream.peek() in DECLARATIONS:
        try:
            if stream.accept("const"):
                _list(stream, lambda: _constant(stream, block))
            elif stream.accept("var", "int"):
                _list(stream, lambda: _variable(stream, block))
            else:
                _procedure(stream, block)
        except Confused:
            stream.skip_to(";", "begin")
            stream.accept(";")
    block.body_line = stream.token.line
    block.body = statement(stream, block)
    block.end_line = stream.previous.line


def _list(stream: Stream, item: Callable[[], None]) -> None:
    item()
    while stream.peek() == "," or (stream.at_name() and stream.peek(1) in (",", ";", "=")):
        stream.expect(",")
        item()
    stream.expect(";")


def _constant(stream: Stream, block: Block) -> None:
    name = stream.new_name()
    if not stream.accept(":="):
        stream.expect("=")
    sign = -1 if stream.accept("-") else 1
    _declare(stream, block, name, Constant(sign * number(stream)))


def _variable(stream: Stream, block: Block) -> None:
    name = stream.new_name()
    if stream.peek() == "(":
        stream.unsupported("arrays are not supported", "A variable holds one number.")
    _declare(stream, block, name, Variable(block.level, len(block.variables)))
    block.variables.append(name.text)


def _procedure(stream: Stream, block: Block) -> None:
    line = stream.take().line
    name = stream.new_name()
    refuse_parameters(stream)
    procedure = Block(name.text, block, line)
    _declare(stream, block, name, procedure)
    block.procedures.append(procedure)
    stream.expect(";")
    with stream.nested():
        _block(stream, procedure)
    stream.expect(";")


def _declare(stream: Stream, block: Block, name: Token, meaning: Constant | Variable | Block) -> None:
    if name.text in block.names:
        stream.report.error(f"{quoted(name.text)} is already declared in this block", *name.place)
    block.names[name.text] = meaning
