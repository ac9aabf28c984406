"""Where each pane goes: the room is given to those that have something to show."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from textual.geometry import Region

WIDE, VAST = 120, 190
_PICTURE_WIDTH = 35
_CONSOLE_ROWS = _TRAIL_ROWS = 3
_VALUES = ("variables", "registers", "window", "memory")
_LISTS = ("calls", "breakpoints")
_MOST_ROWS = {"variables": 6, "displays": 4, "calls": 12}
_FIRST_SERVED = ("picture", "window", "console", "variables", "registers", "displays", "calls")

Places = dict[str, Region]


class Needs(NamedTuple):
    rows: Mapping[str, int]
    """For each pane that has anything to show."""
    frame: int = 2
    """The rows that a pane's border takes."""
    has_grid: bool = False
    """Memory has several cells to a row."""
    is_numeric: bool = False
    """The source is only numbers, so it can spare some width."""
    lists_toggled: bool = False
    trail: bool | None = None
    """None shows it where there is room."""
    zoomed: str | None = None

    def height(self, pane: str) -> int:
        if pane not in self.rows:
            return 0
        return self.frame + min(self.rows[pane], _MOST_ROWS.get(pane, self.rows[pane]))


class _Column(NamedTuple):
    width: int
    panes: Sequence[str]


def arrange(body: Region, needs: Needs) -> Places:
    """A pane that is left out is hidden."""
    if needs.zoomed == "console":
        return {"console": body}
    if alone := "errors" if "errors" in needs.rows else needs.zoomed:
        upper, lower = body.split_horizontal(-_console_height(body, needs))
        return {alone: upper, "console": lower}
    return _wide(body, needs) if body.width >= WIDE else _narrow(body, needs)


def _narrow(body: Region, needs: Needs) -> Places:
    left = ["source", "displays"]
    side = _Column((39 if needs.has_grid or needs.is_numeric else 34) - 2 * (2 - needs.frame), _VALUES)
    if needs.lists_toggled:
        left, side = ["source"], side._replace(panes=_LISTS)
    elif "picture" in needs.rows and "answer" not in needs.rows:
        left, side = [*left, "registers"], _Column(_PICTURE_WIDTH, ["picture"])

    console, trail = _console_height(body, needs), needs.frame + _TRAIL_ROWS
    spare = body.height - _upper_height(needs) - console
    if "answer" in needs.rows:
        lower = {"answer": _within(max(needs.height("answer"), console + spare), console, body.height // 2)}
    elif needs.trail or (needs.trail is None and spare >= trail):
        least = needs.frame + 1
        console = console if spare >= trail else least + (body.height > 16)
        lower = {"trail": max(trail, spare, body.height // 3), "console": console}
    elif needs.rows.keys() & {"window", "variables", "picture"}:
        # These need the whole height, so the console goes under the source alone.
        body, column = body.split_vertical(-side.width)
        console = max(console, body.height - sum(map(needs.height, left)))
        heights = _heights(needs, left) | {"console": console}
        return _stack(body, heights, needs, "source") | _fill(column, side.panes, needs)
    else:
        lower = {"console": console + max(0, spare)}

    upper, below = body.split_horizontal(-sum(lower.values()))
    places = _columns(upper, left, [side], needs)
    for pane, height in lower.items():
        places[pane], below = below.split_horizontal(height)
    return places


def _wide(body: Region, needs: Needs) -> Places:
    is_vast = body.width >= VAST
    columns = [_Column(72 if is_vast else 39 if needs.has_grid else 43, _VALUES)]
    places: Places = {}
    lists = () if needs.lists_toggled else _LISTS
    if "picture" in needs.rows:
        body, column = body.split_vertical(-_PICTURE_WIDTH)
        places = _fill(column, ["picture", *lists], needs)
    elif lists:
        columns.append(_Column(52 if is_vast else 36, lists))

    wanted = max(needs.height("answer"), _console_height(body, needs), body.height - _upper_height(needs))
    upper, lower = body.split_horizontal(-_within(wanted, body.height // 4 + 1, body.height // 2))
    places |= _columns(upper, ["source"] if lists else ["source", "displays"], columns, needs)
    if beside := "answer" if "answer" in needs.rows else "trail" if needs.trail is not False else None:
        places[beside], lower = lower.split_vertical(-max(columns[-1].width, lower.width * 3 // 8))
    return places | {"console": lower}


def _console_height(body: Region, needs: Needs) -> int:
    least = needs.frame + (_CONSOLE_ROWS if body.height > 16 else 2)
    return _within(needs.height("console"), least, body.height * 2 // 5)


def _upper_height(needs: Needs) -> int:
    """What would show all of the source and the values."""
    code = needs.height("source") + needs.height("displays")
    return max(code, sum(map(needs.height, _VALUES)), needs.height("picture"))


def _within(wanted: int, least: int, most: int) -> int:
    return max(least, min(wanted, most))


def _columns(area: Region, left: Sequence[str], columns: Sequence[_Column], needs: Needs) -> Places:
    places: Places = {}
    for width, panes in reversed(columns):
        area, column = area.split_vertical(-width)
        places |= _fill(column, panes, needs)
    return places | _stack(area, _heights(needs, left), needs, "source")


def _fill(column: Region, panes: Sequence[str], needs: Needs) -> Places:
    return _stack(column, _heights(needs, panes), needs, panes[-1])


def _heights(needs: Needs, panes: Sequence[str]) -> dict[str, int]:
    return {pane: needs.height(pane) for pane in panes if pane in needs.rows}


def _stack(area: Region, wanted: Mapping[str, int], needs: Needs, stretchy: str) -> Places:
    """One above another. Each gets a row if it can, then what it wants, and one takes what is left."""
    order = [pane for pane in _FIRST_SERVED if pane in wanted and pane != stretchy]
    order.insert(0 if stretchy == "source" else len(order), stretchy)
    heights, room = {}, area.height
    for pane in order:
        least = max(needs.frame + 1, area.height * 2 // 5 if pane == "source" else 0)
        if pane == "picture" or ("answer" in needs.rows and pane != stretchy):
            least = max(least, min(wanted[pane], room))  # Better a few panes whole than all of them squeezed.
        if least <= room:
            heights[pane] = least
            room -= least
    for pane in (each for each in order if each in heights and each != stretchy):
        more = _within(wanted[pane] - heights[pane], 0, room)
        heights[pane] += more
        room -= more
    if heights:
        heights[stretchy if stretchy in heights else next(iter(heights))] += room
    places = {}
    for pane in (each for each in wanted if each in heights):
        places[pane], area = area.split_horizontal(heights[pane])
    return places
