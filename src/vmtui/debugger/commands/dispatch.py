"""From a typed line to the command that it names."""

from vmtui.debugger.commands.hex_slips import hex_remark
from vmtui.debugger.commands.session import Session, Tone
from vmtui.debugger.commands.table import Command, find_command, is_comment
from vmtui.protocol import Refusal

_STEPS = ("step", "next", "step-line", "reverse-step", "reverse-next", "reverse-step-line")
_NOT_JUMPS = (*_STEPS, "revisit")


def execute(session: Session, line: str) -> Command | None:
    """Carry out a command or, if it moves, start it: call `work` while `running`. Raises `Refusal`."""
    line = line.strip() or session.repeatable
    if not line or is_comment(line):
        session.repeatable = ""
        return None
    command, argument = find_command(line)
    if command.action:
        session.repeatable = line if command.repeats else ""
    if argument and not command.usage:
        raise Refusal(f"`{command.name}` takes no argument.")
    remark = hex_remark(session.debugger, command.usage, argument)  # Before `set` puts data in the cell.
    if command.action:
        if move := command.action(session, argument):
            session.start(move, is_jump=command.name not in _NOT_JUMPS)
    elif session.screen_command:
        session.screen_command(command.name, argument)
    else:
        raise Refusal(f"`{command.name}` works only in the app.")
    if remark:
        session.say(remark, Tone.STOP)
    return command
