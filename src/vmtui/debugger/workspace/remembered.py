"""Breakpoints, watches and displays as plain data, which outlives a reload and a session."""

from typing import NamedTuple

from vmtui.debugger.breakpoints.anchors import Anchor
from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Point, Watchpoint
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.expression import Expression
from vmtui.debugger.workspace.store import Record, field
from vmtui.protocol import PC, Refusal
from vmtui.protocol.text import quoted


class Remembered(NamedTuple):
    breakpoints: list[Breakpoint | Watchpoint]
    displays: list[Expression]


def encode(debugger: Debugger) -> Record:
    """Watches on locals are left out: they belong to a call of this run."""
    points = list(debugger.breakpoints)
    return {
        "breakpoints": [
            _terms(point)
            | {
                "anchor": point.anchor._asdict()
                | {"above": [*point.anchor.above], "below": [*point.anchor.below]}
            }
            for point in points
            if isinstance(point, Breakpoint)
        ],
        "watchpoints": [
            _terms(point) | {"place": point.name, "on_read": point.on_read}
            for point in points
            if isinstance(point, Watchpoint) and not point.depth
        ],
        "displays": [expression.text for expression in debugger.displays.values()],
    }


def _terms(point: Point) -> Record:
    return {
        "number": point.number,
        "enabled": point.enabled,
        "temporary": point.temporary,
        "ignore": point.ignore,
        "condition": point.condition.text if point.condition else "",
    }


def decode(record: Record) -> Remembered:
    points: list[Breakpoint | Watchpoint] = []
    for each in record.get("breakpoints", []):
        points.append(Breakpoint(None, _anchor(field(each, "anchor", dict)), None))
        _apply_terms(points[-1], each)
    for each in record.get("watchpoints", []):
        points.append(
            Watchpoint(Expression(field(each, "place", str)).text, None, field(each, "on_read", bool), None)
        )
        _apply_terms(points[-1], each)
    points.sort(key=lambda point: point.number)
    return Remembered(points, [Expression(text) for text in _texts(record.get("displays", []))])


def _anchor(record: Record) -> Anchor:
    address, line, nth = (_natural(record, key) for key in ("address", "line", "nth"))
    label, text, instruction = (field(record, key, str) for key in ("label", "text", "instruction"))
    above, below = (_texts(record[key]) for key in ("above", "below"))
    return Anchor(address, label, line, text, instruction, nth, field(record, "unique", bool), above, below)


def _apply_terms(point: Point, record: Record) -> None:
    point.number, point.ignore = _natural(record, "number"), _natural(record, "ignore")
    point.enabled, point.temporary = field(record, "enabled", bool), field(record, "temporary", bool)
    condition = field(record, "condition", str)
    point.condition = Expression(condition) if condition else None


def _natural(record: Record, key: str) -> int:
    if field(record, key, int) < 0:
        raise ValueError(key)
    return field(record, key, int)


def _texts(value: object) -> tuple[str, ...]:
    if not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
        raise TypeError(value)
    return tuple(value)


def reinstate(remembered: Remembered, debugger: Debugger) -> list[str]:
    """Put everything back into a fresh debugger. Returns what the user must be told."""
    news = []
    for point in remembered.breakpoints:
        news.append(_place(point, debugger) if isinstance(point, Breakpoint) else _bind(point, debugger))
        debugger.breakpoints.add(point)
    debugger.displays = dict(enumerate(remembered.displays, 1))
    return list(filter(None, news))


def _place(point: Breakpoint, debugger: Debugger) -> str:
    old = point.anchor
    point.address = debugger.line_index.find(old)
    if point.address is None:
        return f"{point.title} cannot be placed: {old} is no longer in the file."
    label = old.label if debugger.program.labels.get(old.label) == point.address else None
    point.anchor = debugger.line_index.anchor(point.address, label)
    new = point.anchor
    if new.instruction != old.instruction and new.text != old.text:
        return f"{point.title} is now on different code, at line {new.line}: {quoted(new.text)}."
    return f"{point.title} moved from line {old.line} to line {new.line}." if new.line != old.line else ""


def _bind(point: Watchpoint, debugger: Debugger) -> str:
    try:
        place = debugger.place(point.name)
        debugger.bind_condition(point)
    except Refusal:
        place = PC
    point.place = None if place == PC else place
    return "" if place != PC else f"{point.title} cannot be placed: this program has no {quoted(point.name)}."
