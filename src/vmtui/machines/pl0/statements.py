"""Parsing statements. After a mistake it goes on at the next one."""

from collections.abc import Callable

from vmtui.machines.pl0.expressions import condition, expression, is_list, look_up, refuse_return
from vmtui.machines.pl0.stream import Confused, Stream
from vmtui.machines.pl0.tokens import RESERVED
from vmtui.machines.pl0.tree import Assign, Block, Call, Constant, If, Read, Statement, Variable, While, Write
from vmtui.protocol.text import nearest, quoted

_CLOSERS = (";", "end", ".", "else", "")
_SOFT_CLOSERS = ("fi", "od")
DECLARATIONS = ("const", "var", "int", "procedure")


def statement(stream: Stream, block: Block) -> list[Statement]:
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
            loop = While(line, test, statement(stream, block))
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
    statements = statement(stream, block)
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
        statements += statement(stream, block)
        if stream.position == start and not _at_closer(stream) and stream.peek() != "begin":
            stream.take()
    return statements


def _if(stream: Stream, block: Block) -> If:
    line = stream.take().line
    test = condition(stream, block)
    stream.expect("then")
    then = statement(stream, block)
    otherwise = statement(stream, block) if _close(stream, "else") else []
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
    refuse_parameters(stream)
    if isinstance(meaning, Constant | Variable):
        stream.report.error(f"{quoted(name.text)} is not a procedure, so it cannot be called", *name.place)
    return [Call(line, meaning)] if isinstance(meaning, Block) else []


def _assignment(stream: Stream, block: Block, line: int) -> Assign:
    if stream.peek() in DECLARATIONS:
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
        kind = "constant" if isinstance(meaning, Constant) else "procedure"
        fix = "Declare it with `var` instead." if kind == "constant" else ""
        stream.report.error(
            f"{quoted(name.text)} is a {kind}, so it cannot be given a value", *name.place, fix
        )
    return meaning if isinstance(meaning, Variable) else Variable(0, 0)


def refuse_parameters(stream: Stream) -> None:
    if stream.peek() == "(":
        fix = "A procedure has no brackets. Pass values in variables declared outside it."
        stream.unsupported("parameters are not supported", fix)
