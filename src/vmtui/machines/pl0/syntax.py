"""Parsing blocks and statements, by recursive descent. After a mistake it goes on at the next statement."""

from collections.abc import Callable

from vmtui.machines.language import Token
from vmtui.machines.pl0.expressions import condition, expression, is_list, look_up, number, refuse_return
from vmtui.machines.pl0.stream import Confused, Stream
from vmtui.machines.pl0.tokens import RESERVED, tokenize
from vmtui.machines.pl0.tree import Assign, Block, Call, Constant, If, Read, Statement, Variable, While, Write
from vmtui.protocol import Report, Source
from vmtui.protocol.text import nearest, quoted

_CLOSERS = (";", "end", ".", "else", "")
_SOFT_CLOSERS = ("fi", "od")
_DECLARATIONS = ("const", "var", "int", "procedure")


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
    while stream.peek() in _DECLARATIONS:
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
    block.body = _statement(stream, block)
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
    _refuse_parameters(stream)
    procedure = Block(name.text, block, line)
    _declare(stream, block, name, procedure)
    block.procedures.append(procedure)
    stream.expect(";")
    with stream.nested():
        _block(stream, procedure)
    stream.expect(";")


def _refuse_parameters(stream: Stream) -> None:
    if stream.peek() == "(":
        fix = "A procedure has no brackets. Pass values in variables declared outside it."
        stream.unsupported("parameters are not supported", fix)


def _declare(stream: Stream, block: Block, name: Token, meaning: Constant | Variable | Block) -> None:
    if name.text in block.names:
        stream.report.error(f"{quoted(name.text)} is already declared in this block", *name.place)
    block.names[name.text] = meaning


def _statement(stream: Stream, block: Block) -> list[Statement]:
    try:
        with stream.nested():
            return [] if _at_closer(stream) else _nonempty_statement(stream, block)
    except Confused:
        stream.skip_to(";", "end", ".", "begin")
        return []


def _at_closer(stream: Stream) -> bool:
    return stream.peek() in _CLOSERS or (stream.peek() in _SOFT_CLOSERS and stream.peek(1) != ":=")


def _nonempty_statement(stream: Stream, block: Block) -> list[Statement]:
    line = stream.token.line
    assigns = stream.at_name() and stream.peek(1) in (":=", "=")
    match "" if assigns else stream.peek():
        case "begin":
            return _compound(stream, block)
        case "if":
            return [_if(stream, block)]
        case "while" | "when":
            stream.take()
            test = condition(stream, block)
            stream.expect("do")
            loop = While(line, test, _statement(stream, block))
            _close(stream, "od")
            return [loop]
        case "call":
            stream.take()
            return _call(stream, block, line)
        case "read" | "in" | "?":
            stream.take()
            return _each(stream, lambda: Read(line, _target(stream, block)), listed=stream.peek() == "(")
        case "write" | "out" | "!":
            stream.take()
            return _each(stream, lambda: Write(line, expression(stream, block)), listed=is_list(stream))
        case "skip" if block.look_up(stream.token.text) is None:
            stream.take()
            return []
        case _:
            return [_assignment(stream, block, line)]


def _each(stream: Stream, item: Callable[[], Statement], listed: bool) -> list[Statement]:
    """One statement for each operand of `read` or `write`."""
    if not listed:
        return [item()]
    stream.expect("(")
    statements = [item()]
    while stream.accept(","):
        statements.append(item())
    stream.expect(")")
    return statements


def _compound(stream: Stream, block: Block) -> list[Statement]:
    opening = stream.take()
    statements = _statement(stream, block)
    while not stream.accept("end"):
        if stream.peek() in (".", ""):
            message = f"missing `end` for the `begin` on line {opening.line}"
            stream.complain(message, stream.token, "Add `end` here.")
            break
        if stream.peek() != ";" and _at_closer(stream):
            stream.complain(f"this {quoted(stream.peek())} belongs to nothing", stream.token)
            stream.take()
        else:
            stream.expect(";")
        start = stream.position
        statements += _statement(stream, block)
        if stream.position == start and not _at_closer(stream) and stream.peek() != "begin":
            stream.take()
    return statements


def _if(stream: Stream, block: Block) -> If:
    line = stream.take().line
    test = condition(stream, block)
    stream.expect("then")
    then = _statement(stream, block)
    otherwise = _statement(stream, block) if _close(stream, "else") else []
    _close(stream, "fi")
    return If(line, test, then, otherwise)


def _close(stream: Stream, word: str) -> bool:
    """Take an optional `else`, `fi` or `od`, which some terms write after a `;`."""
    ahead = int(stream.peek() == ";")
    found = stream.peek(ahead) == word and stream.peek(ahead + 1) != ":="
    if found:
        stream.position += ahead + 1
    return found


def _call(stream: Stream, block: Block, line: int) -> list[Statement]:
    meaning = look_up(stream, block, name := stream.name())
    _refuse_parameters(stream)
    if isinstance(meaning, Constant | Variable):
        stream.report.error(f"{quoted(name.text)} is not a procedure, so it cannot be called", *name.place)
    return [Call(line, meaning)] if isinstance(meaning, Block) else []


def _assignment(stream: Stream, block: Block, line: int) -> Assign:
    if stream.peek() in _DECLARATIONS:
        stream.fail("a statement", "Declarations come before `begin`.")
    if not stream.at_name():
        stream.fail("a statement")
    refuse_return(stream, block)
    meaning = block.look_up(stream.token.text)
    if stream.peek(1) not in (":=", "=") and not isinstance(meaning, Variable):
        keyword = (
            "call " + stream.token.text if isinstance(meaning, Block) else nearest(stream.peek(), RESERVED)
        )
        stream.fail("a statement", f"Did you mean {quoted(keyword)}?" if keyword else "")
    target = _target(stream, block)
    if stream.peek() == "=":
        stream.complain("`=` compares; it does not assign", stream.token, "Write `:=`.")
        stream.take()
    else:
        stream.expect(":=")
    return Assign(line, target, expression(stream, block))


def _target(stream: Stream, block: Block) -> Variable:
    meaning = look_up(stream, block, name := stream.name())
    if isinstance(meaning, Constant | Block):
        kind, fix = (
            ("constant", "Declare it with `var` instead.")
            if isinstance(meaning, Constant)
            else ("procedure", "")
        )
        stream.report.error(
            f"{quoted(name.text)} is a {kind}, so it cannot be given a value", *name.place, fix
        )
    return meaning if isinstance(meaning, Variable) else Variable(0, 0)
