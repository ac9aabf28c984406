"""The commands that only the app can carry out."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from textual.app import SuspendNotSupported

from vmtui.debugger.commands.arguments import required
from vmtui.debugger.commands.session import Tone
from vmtui.debugger.commands.table import COMMANDS, find_command
from vmtui.debugger.expressions.locations import describe_address, parse_location
from vmtui.protocol import Refusal
from vmtui.protocol.text import did_you_mean, integer, quoted

if TYPE_CHECKING:
    from vmtui.tui.screen import DebuggerScreen

_RADIXES = (10, 16, 2)


def carry_out(screen: "DebuggerScreen", name: str, argument: str) -> None:
    _ACTIONS[name](screen, argument)


def _choose(
    screen: "DebuggerScreen", title: str, choices: Mapping[str, str], command: str, current: str | None = None
) -> None:
    from vmtui.tui.dialogs.chooser import Chooser  # Dialogs are imported late, for a quick first paint.

    screen.app.push_screen(Chooser(title, choices, lambda name: screen.execute(f"{command} {name}"), current))


def pick_label(screen: "DebuggerScreen") -> None:
    program = screen.controller.debugger.program
    if not program.labels:
        screen.panes.open_prompt("break ")
        return
    labels = sorted(program.labels.items(), key=lambda pair: program.line_at(pair[1]) or 0)
    choices = {label: f"at {describe_address(program, address, label=False)}" for label, address in labels}
    _choose(screen, "Break at", choices, "break")


def _palette(screen: "DebuggerScreen", argument: str) -> None:
    from vmtui.tui.dialogs.chooser import Chooser

    choices = {each.name: f"{each.keys.partition(' ')[0]:<7}{each.summary}" for each in COMMANDS}
    screen.app.push_screen(Chooser("Commands", choices, screen.press))


def _help(screen: "DebuggerScreen", argument: str) -> None:
    from vmtui.tui.dialogs.help import Help

    if argument:
        screen.controller.say(find_command(argument)[0].description)
    else:
        machine = screen.controller.machine
        screen.app.push_screen(Help(machine.program if machine else None))


def _theme(screen: "DebuggerScreen", name: str) -> None:
    app = screen.app
    if app.no_color:
        raise Refusal("NO_COLOR is set, so there are no colours to change.")
    if not name:
        themes = sorted(app.available_themes.values(), key=lambda theme: theme.name not in ("dark", "light"))
        kinds = {
            t.name: "the terminal's colours" if t.ansi else "dark" if t.dark else "light" for t in themes
        }
        _choose(screen, "Theme", kinds, "theme", app.theme)
    elif name in app.available_themes:
        app.theme = name
        screen.settings.choose_theme(name)
    else:
        raise Refusal(f"There is no theme {quoted(name)}.{did_you_mean(name, app.available_themes)}")


def _dialect(screen: "DebuggerScreen", name: str) -> None:
    controller = screen.controller
    if name:
        controller.workspace.choose_dialect(None if name == "auto" else name)
        controller.load("The dialect is guessed again." if name == "auto" else f"Reloaded in dialect {name}.")
    elif not controller.session:
        screen.panes.open_prompt("dialect ")
    elif (program := controller.debugger.program).dialects:
        choices = {each: "in use" * (each == program.dialect) for each in program.dialects}
        _choose(screen, "Dialect", choices | {"auto": "guess from the code"}, "dialect", program.dialect)
    else:
        raise Refusal(f"{program.title} has no dialects.")


def _edit(screen: "DebuggerScreen", argument: str) -> None:
    from vmtui.tui.editor import editor_command, run_editor

    controller, panes = screen.controller, screen.panes
    command = editor_command(
        controller.path_to_edit(), (panes.source if controller.session else panes.errors).line
    )
    try:
        with screen.app.suspend():
            problem = run_editor(command)
    except SuspendNotSupported:
        raise Refusal("This terminal cannot be lent to an editor. Saving the file reloads it.") from None
    if controller.workspace.differs():
        controller.load(f"Reloaded {controller.workspace.path}.")
    if problem:
        controller.say(problem, Tone.PROBLEM)


def _show(screen: "DebuggerScreen", argument: str) -> None:
    debugger, panes = screen.controller.debugger, screen.panes
    if argument.startswith(":") and argument[1:].isascii() and argument[1:].isdigit():
        panes.go_to(panes.source)
        panes.source.show_line(integer(argument[1:]))
        return
    try:
        address = parse_location(debugger.program, argument).address
    except Refusal as no_location:
        try:
            panes.select(debugger.place(argument))
        except Refusal as no_place:
            raise no_place if "[" in argument else no_location from None
    else:
        panes.go_to(panes.source)
        if not panes.source.show_address(address):
            panes.select(address)


def _search(screen: "DebuggerScreen", text: str) -> None:
    screen.controller.require_program()
    screen.panes.source.search(text)
    screen.panes.go_to(screen.panes.source)


def _radix(screen: "DebuggerScreen", argument: str) -> None:
    now = screen.preferences.radix or screen.controller.debugger.program.layout.radix
    following = _RADIXES[(_RADIXES.index(now) + 1) % len(_RADIXES)]
    screen.preferences = screen.preferences._replace(radix=following)


def _window(screen: "DebuggerScreen", argument: str) -> None:
    debugger = screen.controller.debugger
    if not any(region.window for region in debugger.machine.regions()):
        raise Refusal(f"{debugger.program.title} has no memory window. `show M[N]` goes to a cell.")
    start = debugger.parse(required(argument, "window 0x80")).value(debugger.scope)
    screen.preferences = screen.preferences._replace(window_start=debugger.scope.cell(start))


def _counts(screen: "DebuggerScreen", argument: str) -> None:
    screen.controller.counting = not screen.controller.counting


_ACTIONS: dict[str, Callable[["DebuggerScreen", str], None]] = {
    "edit": _edit,
    "dialect": _dialect,
    "animate": lambda screen, _: screen.controller.toggle_animation(),
    "faster": lambda screen, _: screen.controller.change_pace(1),
    "slower": lambda screen, _: screen.controller.change_pace(-1),
    "search": _search,
    "show": _show,
    "radix": _radix,
    "counts": _counts,
    "lists": lambda screen, _: screen.panes.toggle_lists(),
    "window": _window,
    "zoom": lambda screen, _: screen.panes.zoom(),
    "theme": _theme,
    "pane": lambda screen, _: screen.panes.next_pane(1),
    "prompt": lambda screen, _: screen.panes.open_prompt(),
    "palette": _palette,
    "help": _help,
    "quit": lambda screen, _: screen.app.exit(),
}
