"""The commands that draw nothing."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from math import factorial
from pathlib import Path
from statistics import median
from time import perf_counter

from bench.figures import Figure, times, under

_PROGRAMS = Path(__file__).parent.parent / "programs"
_VMTUI = Path(sys.executable).with_name("vmtui")
_STARTS = 31


def measure(folder: Path) -> Iterator[Figure]:
    commands = ([_VMTUI, "run", _PROGRAMS / "simple.dism"], [sys.executable, "-c", "pass"])
    pairs = [[_seconds(command) for command in commands] for _ in range(_STARTS)]
    ours, python = (median(column) for column in zip(*pairs, strict=True))
    yield times("`vmtui run` on a tiny program", ours, python, 8, "`python -c pass`")

    cases = folder / "cases.toml"
    cases.write_text(
        "".join(f"[[case]]\ninput = [{n}]\noutput = [{factorial(n) % 2**32}]\n" for n in range(20))
    )
    files = [folder / f"submission{number}.dism" for number in range(300)]
    for file in files:
        file.write_text((_PROGRAMS / "factorial.dism").read_text())
    yield under(
        "`vmtui check`, 300 programs with 20 cases", _seconds([_VMTUI, "check", cases, *files]), 10, "s"
    )


def _seconds(command: Sequence[str | Path]) -> float:
    start = perf_counter()
    subprocess.run(command, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    return perf_counter() - start
