"""Commands that show things and change nothing but the point of view."""

import re

from vmtui.debugger.commands.arguments import natural, required
from vmtui.debugger.commands.formats import INSTRUCTIONS, NUMBER_LETTERS, in_format, split_format
from vmtui.debugger.commands.prefixes import meanings
from vmtui.debugger.commands.session import Session
from vmtui.debugger.commands.stopping import describe
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.expression import Expression
from vmtui.debugger.expressions.locations import describe_address, parse_location
from vmtui.protocol import Refusal
from vmtui.protocol.text import plural, quoted, table

INFO_TOPICS = ("breakpoints", "watchpoints", "registers", "locals", "displays")

_BACKTRACE_LENGTH = 40
_LIST_REACH = 5
_CELLS_PER_ROW = 8
_DECIMAL_CELL = re.compile(r"M\[\s*[0-9]+\s*]", re.IGNORECASE)
_HEX_CELL = re.compile(r"M\[\s*0x[0-9A-F]+\s*]", re.IGNORECASE)


def print_value(session: Session, argument: str) -> None:
    debugger, layout = session.debugger, session.debugger.program.layout
    asked = split_format(argument, NUMBER_LETTERS)
    if asked.repeats is not None:
        raise Refusal("`print` shows one value. For several cells, write `x/8 ADDRESS`.")
    expression = debugger.parse(required(asked.subject, "print R1"))
    value, place = expression.value(debugger.scope), expression.place(debugger.scope)
    literal = _HEX_CELL if layout.radix == 16 else _DECIMAL_CELL
    obvious = not isinstance(place, int) or literal.fullmatch(expression.text.strip("()"))
    shown = in_format(value, asked.letter, layout.word) if asked.letter else layout.value(value)
    session.say(f"{expression.text} = {shown}" + ("" if obvious else f", in {layout.place(place or 0)}"))


def display(session: Session, argument: str) -> None:
    debugger, added = session.debugger, None
    if argument.startswith("/"):
        raise Refusal("`display` takes no format; `print` and `memory` do.")
    if argument:
        twins = (number for number, shown in debugger.displays.items() if shown.text == argument)
        added = next(twins, max(debugger.displays, default=0) + 1)
        debugger.displays[added] = debugger.parse(argument)
    lines = [f"{number}: {text}" for number, text in debugger.displayed() if added in (None, number)]
    tell = session.confirm if added else session.say
    tell("\n".join(lines) or "Nothing is displayed.")


def undisplay(session: Session, argument: str) -> None:
    displays = session.debugger.displays
    numbers = {natural(word) for word in argument.split()} or set(displays)
    if missing := numbers - set(displays):
        raise Refusal(f"There is no display {min(missing)}.")
    for number in numbers:
        del displays[number]
    session.confirm(f"Removed {plural(len(numbers), 'display')}.")


def backtrace(session: Session, argument: str) -> None:
    count = len(session.debugger.machine.frames())
    shown = min(count, natural(argument, _BACKTRACE_LENGTH))
    lines = _frame_lines(session.debugger, range(shown))
    if shown < count:
        lines.append(f"... and {plural(count - shown, 'older frame')}; `backtrace {count}` shows them all.")
    session.say("\n".join(lines))


def choose_frame(session: Session, argument: str) -> None:
    debugger = session.debugger
    index, count = natural(argument, debugger.frame), len(debugger.machine.frames())
    if index >= count:
        raise Refusal(f"There is no frame {index}: the outermost is {count - 1}.")
    if session.running:
        session.pause()
    debugger.frame = index
    cells = debugger.machine.frames()[index].cells
    values = " ".join(str(debugger.machine.read(cell)) for cell in cells[:16]) + " ..." * (len(cells) > 16)
    session.confirm(
        _frame_lines(debugger, range(index, index + 1))[0] + (f"; M[{cells[0]}..]: {values}" if cells else "")
    )


def shift_frame(outward: int, session: Session, argument: str) -> None:
    debugger = session.debugger
    outermost = len(debugger.machine.frames()) - 1
    if debugger.frame == (outermost if outward > 0 else 0):
        raise Refusal(f"This is the {'outermost' if outward > 0 else 'innermost'} frame.")
    choose_frame(session, str(max(0, min(outermost, debugger.frame + outward * natural(argument, 1)))))


def _frame_lines(debugger: Debugger, indexes: range) -> list[str]:
    frames, program = debugger.machine.frames(), debugger.program
    return [
        f"{'>' if index == debugger.frame else ' '} frame {index}: {frames[index].name}"
        f" at {describe_address(program, frames[index].address)}"
        for index in indexes
    ]


def info(session: Session, argument: str) -> None:
    debugger, layout = session.debugger, session.debugger.program.layout
    match meanings(argument.lower(), INFO_TOPICS):
        case ["breakpoints" | "watchpoints"]:
            lines = [
                f"{point.title}: {describe(debugger.program, point)}; {plural(point.hits, 'hit')}"
                for point in debugger.breakpoints
            ]
            session.say("\n".join(lines) or "There are no breakpoints or watchpoints.")
        case ["registers"]:
            values = debugger.machine.registers()
            described = (
                f"{name}{f' ({role})' if role else ''} = {layout.value(values[name])}"
                for name, role in layout.registers
            )
            session.say("\n".join(described))
        case ["locals"]:
            if not (named := list(debugger.scope.variables())):
                raise Refusal("No variables are known here. PL/0 has them, and labelled SML data.")
            lines = [f"{each.name} = {layout.value(debugger.machine.read(each.cell))}" for each in named]
            session.say(table([(line, each.owner) for line, each in zip(lines, named, strict=True)]))
        case ["displays"]:
            display(session, "")
        case _:
            subject = f"There is no info on {quoted(argument)}. " if argument else ""
            raise Refusal(
                f"{subject}Ask for `info breakpoints`, `info registers`, `info locals` or `info displays`."
            )


def list_source(session: Session, argument: str) -> None:
    debugger, program = session.debugger, session.debugger.program
    address = parse_location(program, argument).address if argument else debugger.frame_address
    halt = debugger.machine.halt
    centre = program.line_at(address) or 1
    current = program.line_at(halt.address or 0 if halt else debugger.machine.pc)
    lines = []
    for number in range(
        max(1, centre - _LIST_REACH), min(len(program.source.lines), centre + _LIST_REACH) + 1
    ):
        code = [each for each in debugger.machine.instructions() if each.line == number]
        addresses = [each.address for each in code]
        rewritten = "".join(f"  (now {each.text})" for each in code if each.overwritten)
        marks = "B" if any(map(debugger.breakpoints.at, addresses)) else " "
        marks += ">" if number == current else " "
        first = program.layout.address(addresses[0]) if addresses else ""
        lines.append(f"{marks} {f':{number}':>5} {first:>6}  {program.source.line(number)}{rewritten}")
    session.say("\n".join(lines))


def memory(session: Session, argument: str) -> None:
    debugger, layout = session.debugger, session.debugger.program.layout
    asked = split_format(argument, NUMBER_LETTERS + INSTRUCTIONS)
    text = required(asked.subject, "memory 100 8")
    if asked.repeats is None:
        start, count = _start_and_count(debugger, text)
    else:
        start, count = debugger.parse(text), asked.repeats
    if asked.letter == INSTRUCTIONS:
        session.say(_instruction_lines(debugger, start.value(debugger.scope), count))
        return

    def shown(cell: int) -> str:
        value = debugger.machine.read(cell)
        if asked.letter:
            return in_format(value, asked.letter, layout.word)
        return f"{value:02X}" if layout.radix == 16 else str(value)

    first = debugger.scope.cell(start.value(debugger.scope))
    cells = range(first, min(first + count, layout.cells))
    for row in (cells[at : at + _CELLS_PER_ROW] for at in range(0, len(cells), _CELLS_PER_ROW)):
        session.say(f"{layout.place(row[0])}: " + " ".join(map(shown, row)))


def _start_and_count(debugger: Debugger, text: str) -> tuple[Expression, int]:
    try:
        return debugger.parse(text), 2 * _CELLS_PER_ROW
    except Refusal:
        address, _, last = text.rpartition(" ")
        if not address or not last[0].isdigit():
            raise
        return debugger.parse(address), natural(last)


def _instruction_lines(debugger: Debugger, start: int, count: int) -> str:
    machine, layout = debugger.machine, debugger.program.layout
    if not (following := [each for each in machine.instructions() if each.address >= start]):
        raise Refusal(f"There is no instruction at or after {layout.address(start)}.")
    return "\n".join(
        f"{'>' if each.address == machine.pc else ' '} {layout.address(each.address)}: {each.text}"
        for each in following[:count]
    )
