"""The commands that draw nothing."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from math import factorial
from pathlib import Path
from statistics import median
from time import perf_counter
from zipfile import ZIP_DEFLATED, ZipFile

from bench.figures import Figure, times, under

_PROGRAMS = Path(__file__).parent.parent / "programs"
_VMTUI = Path(sys.executable).with_name("vmtui")
_STARTS = 31
_ROUNDS = 3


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
    program = files[0].read_text()
    classes = [_class_zip(folder / f"class{size}.zip", size, program) for size in (300, 3000)]
    rounds = [
        [_seconds([_VMTUI, "check", cases, *each]) for each in (files, classes[:1], classes[1:])]
        for _ in range(_ROUNDS)
    ]
    loose, small, large = (median(column) for column in zip(*rounds, strict=True))
    yield under("`vmtui check`, 300 programs with 20 cases", loose, 10, "s")
    yield times("The same as a zip of 300 students", small, loose, 1.5, "their loose files")
    yield times("A zip of 3,000 students", large, small, 12, "the zip of 300")


def _class_zip(path: Path, students: int, program: str) -> Path:
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for number in range(students):
            archive.writestr(f"Student {number}_{number}_assignsubmission_file/factorial.dism", program)
    return path


def _seconds(command: Sequence[str | Path]) -> float:
    start = perf_counter()
    subprocess.run(command, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    return perf_counter() - start
