"""Words cut short. A prefix keeps the meaning that it was released with, whatever is added later."""

from collections.abc import Iterable

_FIRST_RELEASE = """
    step next step-line finish continue until pause reverse-step reverse-next reverse-step-line
    reverse-finish reverse-continue origin goto toggle break tbreak watch rwatch delete enable disable ignore
    print display undisplay backtrace up down frame info list memory set input forget restart edit dialect
    animate faster slower search show radix counts lists window zoom theme pane prompt palette help quit
    breakpoints watchpoints registers displays
"""
_RELEASED_FIRST = frozenset(_FIRST_RELEASE.split())


def meanings(prefix: str, names: Iterable[str]) -> list[str]:
    """The commands, or the topics of `info`, that a prefix may stand for."""
    fitting = [name for name in names if name.startswith(prefix)]
    oldest = [name for name in fitting if name in _RELEASED_FIRST]
    return oldest if len(oldest) == 1 else fitting
