"""A measured figure, and how it stands against its target."""

from typing import NamedTuple


class Figure(NamedTuple):
    what: str
    measured: str
    target: str
    met: bool

    def __str__(self) -> str:
        return f"| {self.what} | {self.measured} | {self.target} | {'met' if self.met else 'MISSED'} |"


def under(what: str, value: float, limit: float, unit: str, remark: str = "") -> Figure:
    shown = f"{value:.1f}" if value < 10 else f"{value:.0f}"
    return Figure(what, f"{shown} {unit}{remark}", f"under {limit:g} {unit}", value < limit)


def rate(what: str, steps_a_second: float, baseline: float, least: float, of: str) -> Figure:
    ratio = steps_a_second / baseline
    measured = f"{steps_a_second / 1e6:.1f} M steps/s: {ratio:.2f} of {baseline / 1e6:.1f}"
    return Figure(what, measured, f"at least {least} of {of}", ratio >= least)


def times(what: str, seconds: float, baseline: float, most: float, of: str) -> Figure:
    measured = f"{seconds * 1000:.0f} ms: {seconds / baseline:.2f} times {baseline * 1000:.0f}"
    return Figure(what, measured, f"at most {most} times {of}", seconds <= most * baseline)
