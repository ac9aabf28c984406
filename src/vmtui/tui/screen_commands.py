"""The commands that only the app can carry out."""

from collections.abc import Callable, Mapping

from textual.app import SuspendNotSupported

from vmtui.debugger.commands.arguments import required
from vmtui.debugger.commands.session import Tone
from vmtui.debugger.commands.table import COMMANDS, find_command
from vmtui.debugger.expressions.locations import describe_address, parse_location
from vmtui.debugger.workspace.settings import Settings
from vmtui.protocol import Reading, Refusal
from vmtui.protocol.text import did_you_mean, integer, quoted, visible_lines
from vmtui.tui.controller import Controller
from vmtui.tui.layout import PaneLayout

_RADIXES = (10, 16, 2)


class ScreenCommands:
    def __init__(
        self,
        controller: Controller,
        panes: PaneLayout,
        settings: Settings,
        request: Callable[[str], None],
        press: Callable[[str], None],
    ) -> None:
        """`request` takes a command line, and `press` does what a command's key does."""
        self._controller = controller
        self._panes = panes
        self._settings = settings
        self._request = request
        self._press = press

    def carry_out(self, name: str, argument: str) -> None:
        controller, panes = self._controller, self._panes
        actions: dict[str, Callable[[str], None]] = {
            "edit": self._edit,
            "dialect": self._dialect,
            "animate": lambda _: controller.toggle_animation(),
            "faster": lambda _: controller.change_pace(1),
            "slower": lambda _: controller.change_pace(-1),
            "search": self._search,
            "show": self._show,
            "radix": self._radix,
            "counts": self._counts,
            "code": self._code,
            "copy": self._copy,
            "picture": lambda _: panes.tiles.toggle_picture(),
            "trail": lambda _: panes.toggle_trail(),
            "lists": lambda _: panes.tiles.toggle_lists(),
            "window": self._window,
            "zoom": lambda _: panes.zoom(),
            "theme": self._theme,
            "pane": lambda _: panes.next_pane(1),
            "prompt": lambda _: panes.open_prompt(),
            "palette": self._palette,
            "help": self._help,
            "quit": lambda _: panes.app.exit(),
        }
        actions[name](argument)

    def _choose(
        self, title: str, choices: Mapping[str, str], command: str, current: str | None = None
    ) -> None:
        from vmtui.tui.dialogs.chooser import Chooser  # Dialogs are imported late, for a quick first paint.

        self._panes.app.push_screen(
            Chooser(title, choices, lambda name: self._request(f"{command} {name}"), current)
        )

    def pick_label(self) -> None:
        program = self._controller.debugger.program
        if not program.labels:
            self._panes.open_prompt("break ")
            return
        labels = sorted(program.labels.items(), key=lambda pair: program.line_at(pair[1]) or 0)
        choices = {
            label: f"at {describe_address(program, address, label=False)}" for label, address in labels
        }
        self._choose("Break at", choices, "break")

    def _palette(self, argument: str) -> None:
        from vmtui.tui.dialogs.chooser import Chooser

        choices = {each.name: f"{each.keys.partition(' ')[0]:<10}{each.summary}" for each in COMMANDS}
        self._panes.app.push_screen(Chooser("Commands", choices, self._press))

    def _help(self, argument: str) -> None:
        from vmtui.tui.dialogs.help import Help

        if argument:
            self._controller.say(find_command(argument)[0].description)
        else:
            machine = self._controller.machine
            self._panes.app.push_screen(Help(machine.program if machine else None))

    def _theme(self, name: str) -> None:
        app = self._panes.app
        if app.no_color:
            raise Refusal("NO_COLOR is set, so there are no colours to change.")
        if not name:
            themes = sorted(
                app.available_themes.values(), key=lambda theme: theme.name not in ("dark", "light")
            )
            kinds = {
                t.name: "the terminal's colours" if t.ansi else "dark" if t.dark else "light" for t in themes
            }
            self._choose("Theme", kinds, "theme", app.theme)
        elif name in app.available_themes:
            app.theme = name
            self._settings.choose_theme(name)
        else:
            raise Refusal(f"There is no theme {quoted(name)}.{did_you_mean(name, app.available_themes)}")

    def _dialect(self, name: str) -> None:
        controller = self._controller
        if name:
            if name == "auto":
                controller.workspace.drop_choices()
            else:
                controller.workspace.choose(Reading(name))
            controller.load(
                "The dialect is guessed again." if name == "auto" else f"Reloaded in dialect {name}."
            )
        elif not controller.session:
            self._panes.open_prompt("dialect ")
        elif (program := controller.debugger.program).dialects:
            current = program.dialect or program.guessed.dialect
            choices = {
                each: program.describe_dialect(each) + " (in use)" * (each == current)
                for each in program.dialects
            }
            self._choose("Dialect", choices | {"auto": "guess from the code"}, "dialect", current)
        else:
            raise Refusal(f"{program.title} has no dialects.")

    def _edit(self, argument: str) -> None:
        from vmtui.tui.editor import editor_command, run_editor

        controller, panes = self._controller, self._panes
        command = editor_command(
            controller.path_to_edit(), (panes.source if controller.session else panes.tiles.errors).line
        )
        try:
            with self._panes.app.suspend():
                problem = run_editor(command)
        except SuspendNotSupported:
            raise Refusal("This terminal cannot be lent to an editor. Saving the file reloads it.") from None
        if controller.workspace.differs():
            controller.load(f"Reloaded {controller.workspace.path}.")
        if problem:
            controller.say(problem, Tone.PROBLEM)

    def _show(self, argument: str) -> None:
        debugger, panes = self._controller.debugger, self._panes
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

    def _search(self, text: str) -> None:
        self._controller.require_program()
        self._panes.source.search(text)
        self._panes.go_to(self._panes.source)

    def _radix(self, argument: str) -> None:
        now = self._controller.preferences.radix or self._controller.debugger.program.layout.radix
        following = _RADIXES[(_RADIXES.index(now) + 1) % len(_RADIXES)]
        self._controller.preferences = self._controller.preferences._replace(radix=following)

    def _window(self, argument: str) -> None:
        debugger = self._controller.debugger
        if not any(region.window for region in debugger.machine.regions()):
            raise Refusal(f"{debugger.program.title} has no memory window. `show M[N]` goes to a cell.")
        start = debugger.parse(required(argument, "window 0x80")).value(debugger.scope)
        self._controller.preferences = self._controller.preferences._replace(
            window_start=debugger.scope.cell(start)
        )

    def _code(self, argument: str) -> None:
        controller = self._controller
        if not controller.debugger.program.is_compiled:
            raise Refusal(
                "This program is its own instructions; only PL/0 can be shown with or without them."
            )
        controller.preferences = controller.preferences._replace(
            shows_code=not controller.preferences.shows_code
        )

    def _copy(self, argument: str) -> None:
        """The terminal does the copying, so that it works over ssh."""
        subject, text = self._panes.pane.copied()
        self._panes.app.copy_to_clipboard(visible_lines(text))
        self._controller.say(f"Sent {subject} to your terminal's clipboard.", Tone.DONE)

    def _counts(self, argument: str) -> None:
        self._controller.counting = not self._controller.counting
