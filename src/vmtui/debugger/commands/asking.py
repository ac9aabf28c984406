"""Commands that ask how things came to be. A screen shows their answers in a pane; line mode prints them."""

import re

from vmtui.debugger.causes import nodes
from vmtui.debugger.causes import trail as trails
from vmtui.debugger.causes.checkup import Checkup
from vmtui.debugger.causes.nodes import Node
from vmtui.debugger.causes.provenance import trace
from vmtui.debugger.causes.why import Why
from vmtui.debugger.causes.writes import WriteHistory
from vmtui.debugger.commands.arguments import natural, required
from vmtui.debugger.commands.session import Session
from vmtui.debugger.debugger import Debugger, never_written
from vmtui.debugger.history.progress import Move, Progress, Task, finish
from vmtui.protocol import PC, Place, Program, Reason, Refusal, Stop
from vmtui.protocol.text import clipped, plural, table

_NODES_ON_SCREEN, _NODES_PRINTED = 7, 24
_TRAIL_LENGTH, _LONGEST_TRAIL = 10, 10_000
_FOOTSTEPS_IN_A_SLICE = 100
_WRITES_PRINTED = 200
_OUTPUT = re.compile(r"output\s+(\S+)")
_STEP = re.compile(r"step\s+(\S+)")
_COUNTED = re.compile(r"(.*[\w\])])\s+([0-9][0-9,_]*)")


def why(session: Session, argument: str) -> None:
    debugger, subject = session.debugger, argument.removeprefix("@").strip()
    tree = Why(debugger.history)
    if not subject:
        question = tree.ask_about_stop(session.stop)
    elif output := _OUTPUT.fullmatch(subject):
        question = tree.ask_about_output(_output_number(debugger, output[1]))
    elif step := _STEP.fullmatch(subject):
        question = tree.ask_about_step(natural(step[1]))
    else:
        place = _place(debugger, subject)
        question = tree.ask_about(place, _name(debugger, subject, place))
    session.inquire(_explain(session, tree, question, argument.startswith("@")), tree)


def _explain(session: Session, tree: Why, question: Task[None], with_addresses: bool) -> Task[None]:
    yield from question
    has_screen = session.screen_command is not None
    yield from tree.open_first(_NODES_ON_SCREEN if has_screen else _NODES_PRINTED, may_be_slow=not has_screen)
    for _, node in list(tree.root.outline()) if with_addresses else ():
        if node.addresses:
            yield from tree.open_addresses(node)
    if not has_screen:
        session.say(tree_text(tree.root, session.debugger.program))


def tree_text(root: Node, program: Program) -> str:
    rows = []
    for lead, node in root.outline():
        more = " …" if node.can_open and not node.is_open else ""
        code = f"`{clipped(node.code)}`" if node.code else ""
        rows.append(
            (lead + node.text + more, code, ", ".join(filter(None, (node.where(program), node.remark))))
        )
    return table(rows)


def cause(session: Session, argument: str) -> Move:
    debugger = session.debugger
    place = _place(debugger, required(argument, "cause R1"))
    return _go_to_cause(debugger, place, _name(debugger, argument, place))


def _go_to_cause(debugger: Debugger, place: Place, name: str) -> Move:
    layout = debugger.program.layout
    value = layout.value(debugger.machine.read(place))
    found = yield from trace(debugger.history, place, debugger.machine.steps)
    if found.step is None:
        return never_written(name, value)
    yield from debugger.goto(found.step)
    source = nodes.called(debugger.program, found.source, found.hops) if found.copies else name
    if found.maker:
        message = f"This instruction makes the {value} that is in {name}"
    elif found.edited_at is not None:
        message = f"You set {source} to {value} at this step"
    else:
        return Stop(
            Reason.ARRIVED, f"This instruction copies {value} from {source}, which nothing has written."
        )
    copies = f"; it is then copied {_times(found.copy_count)}" if found.copy_count else ""
    return Stop(Reason.ARRIVED, f"{message}{copies}.")


def go_to_output(session: Session, argument: str) -> Move:
    debugger = session.debugger
    number = _output_number(debugger, required(argument, "output 1"))

    def move() -> Move:
        step = yield from trails.step_of_output(debugger.history, number, debugger.history.frontier)
        return (yield from debugger.goto(step))

    return move()


def reverse_jump(session: Session, argument: str) -> Move:
    debugger = session.debugger
    step = yield from trails.last_step_that(trails.jumps, debugger.history, debugger.machine.steps)
    if step is None:
        return Stop(Reason.ARRIVED, "Nothing has jumped yet.")
    return (yield from debugger.goto(step))


def trail(session: Session, argument: str) -> None:
    if session.screen_command and not argument:
        session.screen_command("trail", "")
        return
    if (count := natural(argument, _TRAIL_LENGTH)) > _LONGEST_TRAIL:
        raise Refusal(f"A trail can be {_LONGEST_TRAIL:,} instructions long at most.")
    if count > _FOOTSTEPS_IN_A_SLICE:
        session.inquire(_list_trail(session, count))
    else:
        finish(_list_trail(session, count))  # With no need to pause the run.


def _list_trail(session: Session, count: int) -> Task[None]:
    program, rows = session.debugger.program, []
    for each in trails.footsteps(session.debugger.history, count):
        rows.append((f"step {each.step}", _line(program, each.address), each.instruction, each.effect))
        if len(rows) % _FOOTSTEPS_IN_A_SLICE == 0:
            yield Progress(done=len(rows) / count)
    session.say(table(rows) or ("Nothing has run yet." if count else "A trail needs a length of 1 or more."))


def history(session: Session, argument: str) -> None:
    debugger, subject, most = session.debugger, required(argument, "history R1"), _WRITES_PRINTED
    if counted := _COUNTED.fullmatch(subject):
        subject, most = counted[1], natural(counted[2])
    place = _place(debugger, subject)
    writes = WriteHistory(debugger.history, place, _name(debugger, subject, place))
    session.inquire(_list_writes(session, writes, subject, most), writes)


def _list_writes(session: Session, writes: WriteHistory, subject: str, most: int) -> Task[None]:
    yield from writes.survey()
    if session.screen_command:
        return
    program, count = session.debugger.program, len(writes)
    session.say(summary(writes, program))
    if count > most:
        session.say(f"Showing the last {most:,}; `history {subject} {count}` lists them all.")
    for start in range(max(0, count - most), count, _WRITES_PRINTED):
        changes = (writes[index] for index in range(start, min(count, start + _WRITES_PRINTED)))
        rows = [
            (f"step {step}", _line(program, at), program.layout.value(value)) for step, at, value in changes
        ]
        session.say(table(rows))
        yield session.progress
    if count > 1:
        session.say(writes.plot(60))


def summary(writes: WriteHistory, program: Program) -> str:
    if not len(writes):
        return f"Nothing has written {writes.name}."
    lowest, highest = (program.layout.value(value) for value in (writes.lowest, writes.highest))
    return f"{writes.name} was written {_times(len(writes))}, and held {lowest} to {highest}."


def diagnose(session: Session, argument: str) -> None:
    checkup = session.current_checkup()
    session.inquire(_await_findings(session, checkup), checkup)


def _await_findings(session: Session, checkup: Checkup) -> Task[None]:
    while not checkup.diagnosis:
        yield checkup.advance()
    if not session.screen_command:
        for finding in checkup.findings:
            where = f"Step {finding.step}, {_line(session.debugger.program, finding.address)}"
            session.say(f"{where}: {finding.message}".replace("\n", "\n  "))
        session.say(checkup.summary())


def _times(count: int) -> str:
    return "once" if count == 1 else plural(count, "time")


def _line(program: Program, address: int | None) -> str:
    if address is None:
        return "your edit"
    line = program.line_at(address)
    return f"line {line}" if line else program.layout.address(address)


def _place(debugger: Debugger, text: str) -> Place:
    if (place := debugger.place(text)) == PC:
        raise Refusal("Every instruction sets PC. `trail` and `reverse-jump` show how the run came here.")
    return place


def _name(debugger: Debugger, text: str, place: Place) -> str:
    return text if text.isidentifier() and isinstance(place, int) else debugger.program.layout.place(place)


def _output_number(debugger: Debugger, text: str) -> int:
    number, printed = natural(text), debugger.history.values_printed
    if not 1 <= number <= printed:
        raise Refusal(f"The run has printed {plural(printed, 'value')} so far; they count from 1.")
    return number
