"""How soon the app paints, on a pseudo-terminal."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median, quantiles
from time import monotonic

from bench import programs
from bench.figures import Figure, times, under
from scripts.terminal import VMTUI, Terminal

_EMPTY_APP = """
from textual.app import App
from textual.widgets import Static

class Empty(App):
    def compose(self):
        yield Static("step 0")

Empty().run()
"""
_STARTS = 9
_KEYS = 100
_PAGE_DOWN = "\x1b[6~"


def measure(folder: Path) -> Iterator[Figure]:
    fib, flood, long = (folder / f"{name}.dism" for name in ("fib", "flood", "long"))
    fib.write_text(programs.compiler_output(23))
    flood.write_text(programs.DISM_FLOOD)
    long.write_text(programs.long_program(100_000))

    pairs = [(_start([*VMTUI, fib]), _start([sys.executable, "-c", _EMPTY_APP])) for _ in range(_STARTS)]
    ours, empty = (median(column) for column in zip(*pairs, strict=True))
    yield times("First paint", ours, empty, 2, "an empty Textual app")
    yield under("First paint of 100,000 lines", median(_start([*VMTUI, long]) for _ in range(3)), 2, "s")
    yield _latency("Key to paint, idle: `s`", fib, "", [("s", f"step {n + 1}") for n in range(_KEYS)], 30)
    radixes = [("x", " hex"), ("x", " binary"), ("x", "Registers")] * (_KEYS // 3)
    yield _latency("Key to paint, running and printing: `x`", flood, "c", radixes, 60)
    pages = [(_PAGE_DOWN, str(1 + 12 * (n + 1))) for n in range(_KEYS)]
    yield _latency("Key to paint, paging through 100,000 lines", long, "", pages, 30)


def _start(command: Sequence[str | Path]) -> float:
    start = monotonic()
    with Terminal(command) as terminal:
        terminal.time("", "step 0")
        return monotonic() - start


def _latency(what: str, file: Path, opening: str, presses: Sequence[tuple[str, str]], limit: int) -> Figure:
    with Terminal([*VMTUI, file]) as terminal:
        terminal.wait_for("step 0")
        terminal.send(opening)
        terminal.drain(0.5)
        milliseconds = []
        for keys, text in presses:
            milliseconds.append(1000 * terminal.time(keys, text))
            terminal.drain(0.05)
    typical = f" (median {median(milliseconds):.0f})"
    return under(f"{what}, 95th percentile", quantiles(milliseconds, n=20)[-1], limit, "ms", typical)
