"""Parsing conditions and expressions."""

from vmtui.machines.language import Token
from vmtui.machines.pl0.stream import Stream
from vmtui.machines.pl0.tokens import RESERVED
from vmtui.machines.pl0.tree import Block, Constant, Expression, Variable
from vmtui.protocol.text import integer, quoted

LARGEST_NUMBER = 2**31 - 1

_RELATIONS = {
    "=": "eql",
    "==": "eql",
    "<>": "neq",
    "!=": "neq",
    "#": "neq",
    "≠": "neq",
    "<": "lss",
    "<=": "leq",
    "≤": "leq",
    ">": "gtr",
    ">=": "geq",
    "≥": "geq",
}
_NEVER_IN_BRACKETS = {*RESERVED, ";", ".", "!", ""} - {"odd"}
_ADDING = {"+": "add", "-": "sub"}
_MULTIPLYING = {"*": "mul", "/": "div", "mod": "mod", "%": "mod"}
_USE_A_VARIABLE = "A procedure runs to its end, and leaves its result in a variable declared outside it."


def condition(stream: Stream, block: Block) -> Expression:
    if _is_bracketed(stream):
        fix = "A compiler for the course's grammar would refuse them."
        stream.report.warn("PL/0 has no brackets around a condition", *stream.take().place, fix)
        with stream.nested():
            code = condition(stream, block)
        stream.expect(")")
        return code
    if stream.peek() == "odd" or (stream.peek() == "even" and not _even_is_a_name(stream, block)):
        test = stream.take().text.lower()
        return [*expression(stream, block), test]
    left = expression(stream, block)
    if stream.peek() == ":=":
        stream.complain("`:=` assigns; it does not compare", stream.token, "Write `=`.")
    elif stream.peek() not in _RELATIONS:
        stream.fail("a comparison such as `=` or `<`")
    relation = _RELATIONS.get(stream.take().text, "eql")
    return [*left, *expression(stream, block), relation]


def _is_bracketed(stream: Stream) -> bool:
    """Whether the bracket that comes next, if one does, closes only at the end of the condition."""
    group = _bracket_group(stream)
    is_closed = bool(group) and group.count("(") == group.count(")")
    return is_closed and stream.peek(len(group)) in ("then", "do")


def is_list(stream: Stream) -> bool:
    """Whether a bracket comes next and holds a comma, unlike that of `write (a + b) * 2`."""
    return "," in _bracket_group(stream)


def _bracket_group(stream: Stream) -> list[str]:
    """From the bracket that comes next, if one does, to its partner or the end of the statement."""
    if stream.peek() != "(":
        return []
    group, depth = ["("], 1
    while depth and (text := stream.peek(len(group))) not in _NEVER_IN_BRACKETS:
        depth += (text == "(") - (text == ")")
        group.append(text)
    return group


def _even_is_a_name(stream: Stream, block: Block) -> bool:
    follows = stream.peek(1)
    operand_follows = follows == "(" or follows.isdigit() or (follows.isidentifier() and follows != "mod")
    return block.look_up(stream.token.text) is not None and not operand_follows


def expression(stream: Stream, block: Block) -> Expression:
    sign = stream.take().text if stream.peek() in _ADDING else "+"
    code = _term(stream, block) + (["neg"] if sign == "-" else [])
    while stream.peek() in _ADDING:
        operation = _ADDING[stream.take().text]
        code += [*_term(stream, block), operation]
    return code


def _term(stream: Stream, block: Block) -> Expression:
    code = _factor(stream, block)
    while stream.peek() in _MULTIPLYING and stream.peek(1) != ":=":
        operation = _MULTIPLYING[stream.take().text.lower()]
        code += [*_factor(stream, block), operation]
    return code


def _factor(stream: Stream, block: Block) -> Expression:
    if stream.accept("("):
        with stream.nested():
            code = expression(stream, block)
        stream.expect(")")
        return code
    if stream.peek().isdigit():
        return [Constant(number(stream))]
    if stream.peek() in _ADDING and stream.peek(1).isdigit():
        sign = -1 if stream.take().text == "-" else 1
        return [Constant(sign * number(stream))]
    if stream.peek() == "call":
        stream.unsupported("a `call` that gives a value is not supported", _USE_A_VARIABLE)
    refuse_return(stream, block)
    if not stream.at_name():
        stream.fail(
            "a name, a number or `(`",
            "Put a sign in parentheses: `(-x)`." if stream.peek() in _ADDING else "",
        )
    meaning = look_up(stream, block, name := stream.take())
    if isinstance(meaning, Block):
        stream.report.error(f"{quoted(name.text)} is a procedure, so it has no value", *name.place)
    return [meaning if isinstance(meaning, Constant | Variable) else Constant(0)]


def refuse_return(stream: Stream, block: Block) -> None:
    if stream.peek() == "return" and block.look_up(stream.token.text) is None:
        stream.unsupported("`return` is not supported", _USE_A_VARIABLE)


def number(stream: Stream) -> int:
    if not stream.peek().isdigit():
        stream.fail("a number")
    token = stream.take()
    if integer(token.text) > LARGEST_NUMBER:
        stream.report.error(
            f"this number is larger than {LARGEST_NUMBER}, the most that a cell holds", *token.place
        )
    return integer(token.text)


def look_up(stream: Stream, block: Block, name: Token) -> Constant | Variable | Block | None:
    if (meaning := block.look_up(name.text)) is None:
        advice = f"Declare it first: {quoted(f'var {name.text};')}."
        if stream.peek(-2) == "call":
            advice = "A procedure must be declared above its call, in this block or one around it."
        fix = stream.report.suggest(name.text, block.visible(), advice)
        stream.report.error(f"{quoted(name.text)} is not declared", *name.place, fix)
    return meaning
