"""What a key makes of its command: it fills in the cursor or the selection, or else asks."""

from typing import NamedTuple

from vmtui.debugger.commands.table import Command
from vmtui.protocol import Place
from vmtui.tui.view import View


class Shortcut(NamedTuple):
    line: str
    finished: bool = True
    """If not, the line is put at the prompt for the user to complete."""


def shortcut(command: Command, view: View, cursor: str, selected: Place | None) -> Shortcut:
    name = command.name
    if name in ("toggle", "until"):
        return Shortcut(f"{name} {cursor}")
    if name == "set":
        return Shortcut("set " if selected is None else f"set {_spelt(selected, view)} = ", finished=False)
    if name in ("origin", "watch", "rwatch", "print") and selected is not None:
        return Shortcut(f"{name} {_spelt(selected, view)}")
    if name == "origin" and (source := _likely_source(view)) is not None:
        return Shortcut(f"origin {_spelt(source, view)}", finished=False)
    needs_argument = command.usage[:1].isalpha() or name in ("search", "tbreak", "display", "delete")
    return Shortcut(f"{name} ", finished=False) if needs_argument else Shortcut(name)


def _spelt(place: Place, view: View) -> str:
    if isinstance(place, str):
        return place
    return f"M[0x{place:02X}]" if view.program.layout.radix == 16 else f"M[{place}]"


def _likely_source(view: View) -> Place | None:
    """Where the next instruction gets its value from, so that `o`, Enter, `o`, Enter follows it back."""
    reads, results = view.effects.reads, view.effects.writes.values()
    cells = [place for place in reads if isinstance(place, int)]
    copied = [place for place in reads if view.values.read(place) in results]
    return next(iter([*cells[-1:], *copied, *reads]), None)
