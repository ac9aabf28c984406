"""Time travel and memory in a long run, through the app on a pseudo-terminal."""

import random
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from bench import programs
from bench.figures import Figure, under
from scripts.terminal import VMTUI, Terminal

_STEPS = 100_000_000
_PLACES = 40
_HELD = 300
_KEY_REPEAT_SECONDS = 1 / 30


def measure(folder: Path) -> Iterator[Figure]:
    (file := folder / "flood.dism").write_text(programs.DISM_FLOOD)
    with Terminal([*VMTUI, file]) as terminal:
        terminal.wait_for("step 0")
        for steps in (_STEPS // 10, _STEPS):
            _goto(terminal, steps)
            yield under(
                f"Memory at {steps // 10**6} million steps, printing", _peak_mib(terminal), 152, "MiB"
            )
        gotos, backs = [], []
        for step in random.Random(1).sample(range(_HELD, _STEPS), _PLACES):
            gotos.append(_goto(terminal, step))
            backs.append(_back(terminal, step))
        # Held down across a checkpoint, where a step back has furthest to replay.
        _goto(terminal, start := 2**26 + _HELD // 2)
        backs += [_back(terminal, start - done) for done in range(_HELD)]
        yield _slowest("A step back", backs, 16)
        yield _slowest("`goto`", gotos, 50)
        yield under("Memory after that travel", _peak_mib(terminal), 152, "MiB")


def _slowest(what: str, seconds: list[float], limit: int) -> Figure:
    typical = f" (median {1000 * median(seconds):.0f})"
    return under(f"{what} in that run, key to paint, the slowest", 1000 * max(seconds), limit, "ms", typical)


def _goto(terminal: Terminal, step: int) -> float:
    terminal.send(f":goto {step}")
    terminal.drain(0.2)
    seconds = terminal.time("\r", f"step {step}")
    terminal.drain(0.1)
    return seconds


def _back(terminal: Terminal, step: int) -> float:
    seconds = terminal.time("S", f"step {step - 1}")
    terminal.drain(_KEY_REPEAT_SECONDS - seconds)
    return seconds


def _peak_mib(terminal: Terminal) -> float:
    """The peak on Linux; elsewhere, the size just now."""
    status = Path(f"/proc/{terminal.process.pid}/status")
    if status.exists():
        return int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) / 1024
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(terminal.process.pid)])) / 1024
