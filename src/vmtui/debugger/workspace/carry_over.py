"""The input and the starting values of a run, which outlast a save."""

from typing import NamedTuple

from vmtui.debugger.debugger import Debugger, Preset
from vmtui.debugger.expressions.scope import Scope
from vmtui.protocol import Refusal
from vmtui.protocol.text import clipped


class CarryOver(NamedTuple):
    inputs: list[int]
    first_edits: list[Preset]
    presets: list[Preset]

    @classmethod
    def of(cls, debugger: Debugger) -> "CarryOver":
        return cls(debugger.history.inputs, first_edits(debugger), debugger.presets)

    def apply(self, debugger: Debugger) -> list[str]:
        """To a fresh debugger. Returns what the user must be told."""
        news = []
        if self.inputs != debugger.history.inputs and self.inputs:
            try:
                debugger.reuse_input(self.inputs)
                numbers = clipped(" ".join(map(str, self.inputs[:20])), 24)
                news.append(f"Your input is kept: {numbers}. R restarts and asks afresh.")
            except Refusal as problem:
                news.append(f"Your input is not kept. {problem}")
        kept = []
        for preset in self.first_edits:
            try:
                debugger.edit(debugger.place(preset.place), preset.value)
                kept.append(preset)
            except Refusal:
                news.append(f"`set {preset}` no longer fits the program, so it is dropped.")
        if kept:
            news.append(f"Set again: {clipped(', '.join(map(str, kept)), 60)}.")
        debugger.presets = self.presets
        return news


def first_edits(debugger: Debugger) -> list[Preset]:
    """What was set before the first step. A variable goes by its name, since its cell may move."""
    scope = Scope(debugger.program.start([]))
    return [
        Preset(place if isinstance(place, str) else scope.name_of(place) or f"M[{place}]", value)
        for place, value in dict(debugger.history.edits.get(0, ())).items()
    ]
