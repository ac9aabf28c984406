"""Every command, once. The prompt, line mode, keys, palette, help and manual all come from here."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from vmtui.debugger.commands import asking, changing, looking, moving, stopping
from vmtui.debugger.commands.prefixes import meanings
from vmtui.debugger.commands.session import Session
from vmtui.debugger.history.progress import Move
from vmtui.debugger.history.travel import Direction
from vmtui.protocol import Refusal
from vmtui.protocol.text import did_you_mean, quoted

Action = Callable[[Session, str], Move | None]
FORWARD, BACKWARD = Direction


class Command(NamedTuple):
    spellings: str
    """The name, then its short forms."""
    usage: str
    keys: str
    """The main key first. Function keys are only ever aliases, as terminals swallow them."""
    summary: str
    action: Action | None = None
    """None if only the app can carry it out."""
    repeats: bool = False
    """An empty line does it again."""

    @property
    def name(self) -> str:
        return self.spellings.split()[0]

    @property
    def aliases(self) -> list[str]:
        return self.spellings.split()[1:]

    @property
    def form(self) -> str:
        return f"{self.name} {self.usage}".strip()

    @property
    def description(self) -> str:
        short = f" Short forms: {', '.join(self.aliases)}." if self.aliases else ""
        return f"{self.form}: {self.summary}.{short}"


def _help(session: Session, argument: str) -> None:
    if argument:
        session.say(find_command(argument)[0].description)
    elif session.screen_command:
        session.screen_command("help", "")
    else:
        session.say("\n".join(f"{each.form:<28}{each.summary}" for each in COMMANDS if each.action))


# fmt: off
GROUPS: dict[str, list[Command]] = {
    "Forwards": [
        Command("step s si stepi", "[N]", "s f11", "Execute one instruction",
                partial(moving.step, FORWARD), repeats=True),
        Command("next n ni nexti", "[N]", "n f10", "Step, but run through a call",
                partial(moving.step_over, FORWARD), repeats=True),
        Command("step-line sl", "[N]", "l", "Run to the next source line",
                partial(moving.step_line, FORWARD), repeats=True),
        Command("finish fin", "", "f", "Run until just after this call returns",
                partial(moving.finish, FORWARD), repeats=True),
        Command("continue c cont", "", "c f5", "Run to the next stop",
                partial(moving.run_on, FORWARD), repeats=True),
        Command("until u", "LOCATION", "t", "Run to a location; the key runs to the cursor",
                moving.until, repeats=True),
        Command("pause", "", "space ctrl+c", "Pause whatever is running",
                moving.pause),
    ],
    "Backwards": [
        Command("reverse-step back rs rsi", "[N]", "S", "Take back one instruction",
                partial(moving.step, BACKWARD), repeats=True),
        Command("reverse-next rn rni", "[N]", "N", "Step back, but run back through a call",
                partial(moving.step_over, BACKWARD), repeats=True),
        Command("reverse-step-line rsl", "[N]", "L", "Go back to the previous source line",
                partial(moving.step_line, BACKWARD), repeats=True),
        Command("reverse-finish rf", "", "F", "Go back to the call of this frame",
                partial(moving.finish, BACKWARD), repeats=True),
        Command("reverse-continue rc", "", "C", "Run back to the previous stop",
                partial(moving.run_on, BACKWARD), repeats=True),
        Command("reverse-jump rj", "", "J", "Go back to the last instruction that jumped",
                asking.reverse_jump, repeats=True),
        Command("goto", "N", "G", "Move to step N, either way, ignoring breakpoints",
                moving.goto),
        Command("revisit", "", "backspace", "Undo the last jump through time",
                moving.revisit, repeats=True),
    ],
    "Causes": [
        Command("why", "[PLACE]", "y", "Show how a value was made; with no place, explain the stop",
                asking.why),
        Command("origin o", "PLACE", "o", "Go back to the instruction that last wrote a place",
                moving.origin, repeats=True),
        Command("cause", "PLACE", "O", "Go back, through all copies, to what made a place's value",
                asking.cause),
        Command("history", "PLACE [N]", "H", "List and plot every write to a place",
                asking.history),
        Command("output", "N", "", "Go to where the Nth value was printed",
                asking.go_to_output),
        Command("trail", "[N]", "r", "Show the instructions that have just run",
                asking.trail),
        Command("diagnose", "", "!", "Find the first thing that went wrong in the run",
                asking.diagnose),
    ],
    "Stopping": [
        Command("toggle", "[LOCATION]", "b f9", "Set or delete a breakpoint; the key uses the cursor",
                stopping.toggle_breakpoint),
        Command("break b br", "[LOCATION] [if EXPR]", "B", "Stop at a location; the key picks a label",
                partial(stopping.add_breakpoint, False)),
        Command("tbreak tb", "[LOCATION] [if EXPR]", "", "Stop there once",
                partial(stopping.add_breakpoint, True)),
        Command("watch w", "PLACE [if EXPR]", "w", "Stop when a place changes",
                partial(stopping.add_watchpoint, False)),
        Command("rwatch rw", "PLACE [if EXPR]", "W", "Stop when a place is read",
                partial(stopping.add_watchpoint, True)),
        Command("delete d del", "[N...]", "", "Delete breakpoints and watchpoints; all, with no N",
                stopping.delete),
        Command("undelete", "", "", "Bring back those that were deleted last",
                stopping.undelete),
        Command("enable en", "[N...]", "", "Switch them on",
                partial(stopping.enable, True)),
        Command("disable dis", "[N...]", "", "Switch them off, but keep them",
                partial(stopping.enable, False)),
        Command("ignore", "N COUNT", "", "Let the next COUNT hits of N go by",
                stopping.ignore),
    ],
    "Looking": [
        Command("print p", "EXPR", "p", "Show a value",
                looking.print_value, repeats=True),
        Command("display disp", "[EXPR]", "", "Show a value at every stop",
                looking.display),
        Command("undisplay", "[N...]", "", "Stop showing it",
                looking.undisplay),
        Command("backtrace bt where", "[N]", "", "List the calls that have not returned",
                looking.backtrace),
        Command("up", "[N]", "u", "Choose the caller's frame",
                partial(looking.shift_frame, 1), repeats=True),
        Command("down", "[N]", "d", "Choose the callee's frame",
                partial(looking.shift_frame, -1), repeats=True),
        Command("frame f", "[N]", "", "Choose frame N; 0 is the innermost",
                looking.choose_frame),
        Command("info i", "TOPIC", "", "List `breakpoints`, `registers`, `locals` or `displays`",
                looking.info),
        Command("list l", "[LOCATION]", "", "Show the source around a location",
                looking.list_source),
        Command("memory x", "ADDRESS [COUNT]", "", "Show cells",
                looking.memory),
    ],
    "Changing": [
        Command("set", "PLACE = EXPR", "e", "Change a register or cell; this drops the recorded future",
                changing.assign),
        Command("input", "N...", "", "Queue input for the program",
                changing.queue_input),
        Command("forget", "", "i", "Answer afresh: drop the recorded future and its input",
                changing.forget),
        Command("restart r", "", "R", "Start again, keeping breakpoints and --input",
                changing.restart),
        Command("edit", "", "E", "Open your editor at the cursor's line, then reload"),
        Command("dialect", "[NAME]", "D", "Read the file in another dialect; `auto` guesses"),
    ],
    "The screen": [
        Command("animate", "", "a", "Step by itself, until paused"),
        Command("faster", "", "+ =", "Animate faster"),
        Command("slower", "", "-", "Animate slower"),
        Command("search", "[TEXT]", "/", "Find text in the source; with no text, the next match"),
        Command("show", "LOCATION", "g", "Put the cursor on a label, an address, a line or a cell `M[N]`"),
        Command("radix", "", "x", "Switch between decimal, hex and binary"),
        Command("code", "", "v", "Show PL/0 alone, or with its instructions"),
        Command("picture", "", "P", "Show or hide the picture, on a machine that has one"),
        Command("copy", "", "Y", "Copy the selected value, line, console or answer"),
        Command("counts", "", "h", "Show how often each instruction has run"),
        Command("lists", "", "k", "Show or hide the call stack and the breakpoints"),
        Command("window", "ADDRESS", "m", "Move the memory window, on a machine that has one"),
        Command("zoom", "", "z", "Enlarge this pane, or put it back"),
        Command("theme", "[NAME]", "T", "Change the colours"),
        Command("pane", "", "tab", "Go to the next pane"),
        Command("prompt", "", ":", "Type a command"),
        Command("palette", "", "ctrl+p", "Search all commands"),
        Command("help h", "[COMMAND]", "?", "Show the keys and the instruction set",
                _help),
        Command("quit q exit", "", "q", "Leave",
                changing.leave),
    ],
}
# For hands that know gdb. They add no ability, so help and the palette leave them out.
_GDB_COMMANDS = [
    Command("run", "", "", "Start again and run to the first stop",
            moving.run_afresh),
    Command("clear", "[LOCATION]", "", "Delete the breakpoints at a location",
            stopping.clear),
    Command("condition", "N [EXPR]", "", "Change the condition of a breakpoint or watchpoint, or remove it",
            stopping.set_condition),
]
# fmt: on
_GDB_SPELLINGS = {
    "reverse-stepi": "reverse-step",
    "reverse-nexti": "reverse-next",
    "advance": "until",
    "start": "restart",
    "starti": "restart",
}
_NEAREST_IN_MEANING = {"undo": "back", "redo": "step"}

COMMANDS = [command for group in GROUPS.values() for command in group]
_NAMES = [command.name for command in (*COMMANDS, *_GDB_COMMANDS)]
_BY_SPELLING = {word: each for each in (*COMMANDS, *_GDB_COMMANDS) for word in each.spellings.split()}
_BY_SPELLING |= {spelling: _BY_SPELLING[name] for spelling, name in _GDB_SPELLINGS.items()}

_FIRST_WORD = re.compile(r"\S[^\s/]*")  # A format may follow with no space, as in `p/x`.
_CLOSING_COMMENT = re.compile(r"(?<!\S)#(?!\S).*")  # With no space after it, `#` starts a label.


def is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def find_command(line: str) -> tuple[Command, str]:
    """The command that a line starts with, by name, short form or prefix, and the rest of the line."""
    word = _FIRST_WORD.findall(line)[0]
    command = _BY_SPELLING.get(word) or _by_prefix(word)
    argument = line.lstrip().removeprefix(word)
    if command.name != "search":
        argument = _CLOSING_COMMENT.sub("", argument)
    return command, argument.strip()


def _by_prefix(word: str) -> Command:
    match meanings(word, _NAMES):
        case [name]:
            return _BY_SPELLING[name]
        case []:
            raise Refusal(f"There is no command {quoted(word)}.{_advice(word)}")
        case names:
            raise Refusal(f"{quoted(word)} could be {' or '.join(names)}.")


def _advice(word: str) -> str:
    if word.isdigit():
        return f" To give it to the program, write {quoted(f'input {word}')}."
    whole_words = [*_NAMES, "back", "where", "exit"]
    return did_you_mean(_NEAREST_IN_MEANING.get(word.lower(), word), whole_words) or " Try `help`."
