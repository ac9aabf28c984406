"""What a key makes of its command: it fills in the cursor or the selection, or else asks."""

from typing import NamedTuple

from vmtui.debugger.commands.table import Command
from vmtui.protocol import Place
from vmtui.tui.view import View

_ABOUT_THE_PAST = ("origin", "cause", "history")
_ABOUT_A_PLACE = (*_ABOUT_THE_PAST, "why", "watch", "rwatch", "print")
_RECENT = 16


class Selection(NamedTuple):
    cursor: str
    """The source's, as a LOCATION."""
    place: Place | None
    output: int | None
    """The number of a value in the console."""
    step: int | None
    """Of a row of the trail, the history or the findings."""


class Shortcut(NamedTuple):
    line: str
    finished: bool = True
    """If not, the line is put at the prompt for the user to complete."""


def shortcut(command: Command, view: View, selection: Selection) -> Shortcut:
    name, (cursor, place, output, step) = command.name, selection
    if name in ("toggle", "until"):
        return Shortcut(f"{name} {cursor}")
    if name == "set":
        return Shortcut("set " if place is None else f"set {_spelt(place, view)} = ", finished=False)
    if name in _ABOUT_A_PLACE and place is not None:
        return Shortcut(f"{name} {_spelt(place, view)}")
    if name in ("why", "origin") and output is not None:
        return Shortcut(f"why output {output}" if name == "why" else f"output {output}")
    is_at_finding = not view.ending and any(finding.step == view.steps for finding in view.findings)
    if name == "why" and (step is not None or is_at_finding):
        return Shortcut(f"why step {view.steps if step is None else step}")
    if name in _ABOUT_THE_PAST and (source := _likely_source(view)) is not None:
        return Shortcut(f"{name} {_spelt(source, view)}", finished=False)
    needs_argument = command.usage[:1].isalpha() or name in ("search", "tbreak", "display", "delete")
    return Shortcut(f"{name} ", finished=False) if needs_argument else Shortcut(name)


def _spelt(place: Place, view: View) -> str:
    if isinstance(place, str):
        return place
    if name := view.name_of(place):
        return name
    return f"M[0x{place:02X}]" if view.program.layout.radix == 16 else f"M[{place}]"


def _likely_source(view: View) -> Place | None:
    """Where the next instruction gets its value from, so that `o`, Enter, `o`, Enter follows it back.

    If it takes none, what was written last.
    """
    places = list(view.operands)
    if not (places or view.running):
        places = [place for footstep in reversed(view.trail(_RECENT)) for place in footstep.writes]
    cells = [place for place in places if isinstance(place, int)]
    return next(iter([*cells, *places]), None)
