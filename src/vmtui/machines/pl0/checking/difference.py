"""A difference between the source and the checked code, and the earlier one that may have caused it."""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from vmtui.machines.pl0.checking.actions import Action
from vmtui.machines.pl0.checking.placement import Placement
from vmtui.machines.pl0.checking.reference import Activation, Event, Slot
from vmtui.machines.pl0.tree import Block


class Difference(NamedTuple):
    field: Literal["value", "variable", "procedure", "static link", "action"]
    event: Event
    action: Action
    agreed_steps: int
    """Those up to the last action that agreed."""


class Suspects:
    """An unusual place may be the compiler's choice, and a wrong link is harmless until it is followed."""

    def __init__(self, placement: Placement) -> None:
        self._placement = placement
        self.links: dict[Activation, Difference] = {}
        self.procedures: dict[Block, Difference] = {}
        self.variables: dict[tuple[Block, int], Difference] = {}

    def clear_by(self, agreed: Event) -> None:
        """A place that has been used, and has served, was a choice."""
        self.procedures.pop(agreed.activation.block, None)
        if self.variables:
            for _, slot in agreed.loads():
                self.variables.pop(slot.declaration, None)

    def earliest_cause(self, difference: Difference, cells_used: Collection[int]) -> Difference:
        event = difference.event
        causes = [self.procedures.get(event.activation.block), difference]
        uses = [*event.loads(), *([(event.activation, event.target)] if event.target else [])]
        for user, slot in uses:
            if self._placement.cell(slot) not in cells_used:
                causes += self._links_between(user, slot)
            usual = self._placement.usual_cell(slot)
            if usual in cells_used:
                # Then this variable was stored elsewhere by mistake, or another was stored here.
                causes.append(self.variables.get(slot.declaration))
                causes += [store for store in self.variables.values() if store.action.cell == usual]
        return min(filter(None, causes), key=lambda cause: cause.action.step)

    def _links_between(self, user: Activation, slot: Slot) -> Iterator[Difference | None]:
        while user is not slot.owner and user.enclosing:
            yield self.links.get(user)
            user = user.enclosing
