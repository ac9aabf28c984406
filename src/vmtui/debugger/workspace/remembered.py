"""Breakpoints, watches and displays as plain data, which outlives a reload and a session."""

from typing import NamedTuple

from vmtui.debugger.breakpoints.anchors import Anchor
from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Point, Watchpoint
from vmtui.debugger.debugger import Debugger
from vmtui.debugger.expressions.expression import Expression
from vmtui.debugger.workspace.store import Record, field, texts
from vmtui.protocol import PC, Refusal
from vmtui.protocol.text import quoted


class Remembered(NamedTuple):
    breakpoints: list[Breakpoint | Watchpoint]
    displays: list[Expression]
    outline: list[str]


def encode(debugger: Debugger) -> Record:
    """Watches on locals are left out: they belong to a call of this run."""
    breakpoints = [point for point in debugger.breakpoints if isinstance(point, Breakpoint)]
    watchpoints = [point for point in debugger.breakpoints if isinstance(point, Watchpoint)]
    return {
        "breakpoints": [_terms(point) | {"anchor": _anchor_record(point.anchor)} for point in breakpoints],
        "watchpoints": [
            _terms(point) | {"place": point.name, "on_read": point.on_read}
            for point in watchpoints
            if not point.depth
        ],
        "displays": [expression.text for expression in debugger.displays.values()],
        "outline": debugger.line_index.outline_text if breakpoints else "",
    }


def _anchor_record(anchor: Anchor) -> Record:
    """With lists, so that it equals what JSON gives back."""
    return anchor._asdict() | {"above": [*anchor.above], "below": [*anchor.below]}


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
    outline = field({"outline": ""} | record, "outline", str).split()
    points.sort(key=lambda point: point.number)
    return Remembered(points, [Expression(text) for text in texts(record.get("displays", []))], outline)


def _anchor(record: Record) -> Anchor:
    address, line, nth = (_natural(record, key) for key in ("address", "line", "nth"))
    label, text, instruction = (field(record, key, str) for key in ("label", "text", "instruction"))
    above, below = (texts(record[key]) for key in ("above", "below"))
    unique = field(record, "unique", bool)
    fingerprint = field({"fingerprint": ""} | record, "fingerprint", str)
    return Anchor(address, label, line, text, instruction, nth, unique, above, below, fingerprint)


def _apply_terms(point: Point, record: Record) -> None:
    point.number, point.ignore = _natural(record, "number"), _natural(record, "ignore")
    point.enabled, point.temporary = field(record, "enabled", bool), field(record, "temporary", bool)
    condition = field(record, "condition", str)
    point.condition = Expression(condition) if condition else None


def _natural(record: Record, key: str) -> int:
    if field(record, key, int) < 0:
        raise ValueError(key)
    return field(record, key, int)


def reinstate(remembered: Remembered, debugger: Debugger) -> list[str]:
    """Put everything back into a fresh debugger. Returns what the user must be told."""
    news = []
    for point in remembered.breakpoints:
        if isinstance(point, Breakpoint):
            news.append(_place(point, remembered.outline, debugger))
        else:
            news.append(_bind(point, debugger))
        debugger.breakpoints.add(point)
    debugger.displays = dict(enumerate(remembered.displays, 1))
    return list(filter(None, news))


def _place(point: Breakpoint, old_outline: list[str], debugger: Debugger) -> str:
    old = point.anchor
    point.address = debugger.line_index.find(old, old_outline)
    if point.address is None:
        point.anchor = old._replace(fingerprint="")  # The outline that it belongs to is about to go.
        return f"{point.title} cannot be placed: {old} is no longer in the file."
    label = old.label if debugger.program.labels.get(old.label) == point.address else None
    point.anchor = debugger.line_index.anchor(point.address, label)
    new = point.anchor
    if new.instruction != old.instruction and new.text != old.text and new.fingerprint != old.fingerprint:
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
