"""How the two sides of a difference, and an agreement, are put."""

from typing import NamedTuple

from vmtui.machines.pl0.checking.actions import Action
from vmtui.machines.pl0.checking.difference import Difference
from vmtui.machines.pl0.checking.lockstep import Lockstep
from vmtui.machines.pl0.checking.reference import Event

_PLAIN = {"read": "reads a number", "halt": "halts", "loop": "loops for ever"}
_ENDINGS = {
    "halt": "then both halt",
    "fault": "then both divide by zero, on line {line}",
    "loop": "and both loop for ever",
    "overflow": "then the recursion overflows the stack, on line {line}",
    "needs-input": "then line {line} wants a number, and no input is left",
    "step-limit": "and neither has halted",
}


class Sides(NamedTuple):
    headline: str
    expected: int | str
    found: int | str


def sides(lockstep: Lockstep, difference: Difference) -> Sides:
    field, event, action, _ = difference
    if field == "value":
        subject = f"`{event.target.name}` should become" if event.target else "this should print"
        verb = "stores" if event.target else "prints"
        return Sides(
            f"{subject} {event.value}, but your code {verb} {action.value}", event.value, action.value
        )
    if field == "static link" and event.callee and (owner := event.callee.enclosing):
        link = f"the static link of `{event.callee.block.name}` is {action.value}"
        return Sides(
            f"{link}, but should be {owner.base}, the base of {owner.block.name}", owner.base, action.value
        )
    expected, found = _expected(event), _found(lockstep, event, action)
    headline = f"the source {expected}, but your code {found}"
    if field == "variable" and event.target:
        return Sides(headline, event.target.name, _place(lockstep, event, action).replace("`", ""))
    if field == "procedure" and event.callee:
        return Sides(headline, event.callee.block.name, _callee(lockstep, event, action).replace("`", ""))
    return Sides(headline, expected.replace("`", ""), found.replace("`", ""))


def agreement(lockstep: Lockstep) -> str:
    count = f"{lockstep.agreed:,} of them" if lockstep.agreed else "there are none"
    ending = _ENDINGS[lockstep.ending].format(line=lockstep.last_event.line)
    agrees = f"every assignment, call, read and write agrees ({count})"
    return f"in dialect {lockstep.program.dialect}, {agrees}, {ending}"


def _expected(event: Event) -> str:
    if event.kind == "assign" and event.target:
        return f"stores {event.value} in `{event.target.name}`"
    if event.callee:
        return f"calls `{event.callee.block.name}`"
    return f"prints {event.value}" if event.kind == "write" else _PLAIN.get(event.kind, "divides by zero")


def _found(lockstep: Lockstep, event: Event, action: Action) -> str:
    match action.kind:
        case "assign":
            return f"stores {action.value} in {_place(lockstep, event, action)}"
        case "call":
            return f"calls {_callee(lockstep, event, action)}"
        case "write":
            return f"prints {action.value}"
        case "fault" if action.stop:
            return f"faults: {action.stop.message}"
        case _:
            return _PLAIN[action.kind]


def _place(lockstep: Lockstep, event: Event, store: Action) -> str:
    placement, target = lockstep.placement, event.target
    slot = placement.slot_at(
        store.cell, event.activation, other_than=target if event.kind == "assign" else None
    )
    if slot and target and slot.name == target.name and slot != target:
        another = "another call of " if slot.owner.block is target.owner.block else ""
        return f"the `{slot.name}` of {another}{slot.owner.block.name}"
    if slot:
        return f"`{slot.name}`"
    links = lockstep.program.code.dialect.links
    for activation in event.activation.call_stack():
        if (offset := placement.offset_in(activation, store.cell)) >= 0:
            part = f"the {links[offset]}" if offset < len(links) else f"offset {offset}"
            return f"{part} of {activation.block.name}"
    return f"cell {store.cell}"


def _callee(lockstep: Lockstep, event: Event, call: Action) -> str:
    if (entry := lockstep.entry_of(call)) is None:
        return "no instruction"
    other_than = event.callee.block if event.callee else None
    block = lockstep.placement.procedure_at(entry, other_than)
    return f"`{block.name}`" if block else f"its line {lockstep.program.instructions[entry].line}"
