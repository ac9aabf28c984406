"""Draws `screenshots/` from the real app."""

import asyncio
import os
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from vmtui.cli.app import load_with
from vmtui.debugger.workspace.store import Store
from vmtui.machines.language import Options
from vmtui.tui.app import DebuggerApp
from vmtui.tui.launch import Launch

ROOT = Path(__file__).parent.parent
SMALL, LARGE = (80, 24), (140, 40)
SCENES = {
    ("dism", SMALL): ("nm.dism", "input 8 4; break LOOP; continue; continue; continue"),
    ("dism", LARGE): (
        "factorial.dism",
        "input 4; counts; continue; break ret2 if R2 == 2; watch M[65530]; display R2; reverse-continue",
    ),
    ("sml", SMALL): ("add.txt", "break 6; continue"),
    ("pm0", LARGE): ("factorial.pm0", "input 2; break L16; continue; step"),
    ("pl0", LARGE): ("links.pl0", "break :6; continue; code; until 3"),
}
# Each frame of the README's animation: the keys that lead to it, its caption, and its seconds.
STORY = (
    ("", "The mean of 70 and 90?  c runs it", 2.5),
    ("c", "It prints 53, not 80.  y asks why", 3),
    ("y", "160 / 3: but there were two marks", 3.5),
    ("down down down down down", "↓ follows count", 2),
    ("down right down", "→ opens: count began at 1", 3),
    ("enter", "Enter travels back to the guilty line", 4),
)


async def draw(
    program: str, commands: list[str], size: tuple[int, int], frames: Sequence[tuple[str, str]]
) -> list[str]:
    """A picture after each frame's keys, under its title."""
    pictures = []
    with TemporaryDirectory() as state:
        launch = Launch(partial(load_with, Options()), str(ROOT / "programs" / program), commands=commands)
        app = DebuggerApp(launch, Store(Path(state)))
        async with app.run_test(size=size) as pilot:
            for keys, title in frames:
                await pilot.press(*keys.split())
                await pilot.pause(0.5)
                pictures.append(_self_contained(app.export_screenshot(title=title, simplify=True)))
    return pictures


def _self_contained(picture: str) -> str:
    """Fetch no fonts from anywhere, and let converters keep the spaces."""
    picture = re.sub(r"\s*@font-face \{.*?\}", "", picture, flags=re.DOTALL)
    return picture.replace("<svg ", '<svg xml:space="preserve" ', 1)


def animation(pictures: Sequence[str], seconds: Sequence[float]) -> str:
    """Each picture covers those before it. Where nothing animates, the last one shows."""
    total, styles, layers = sum(seconds), [], []
    for index, picture in enumerate(pictures):
        start = 100 * sum(seconds[:index]) / total
        styles.append(f"@keyframes f{index} {{ 0% {{ opacity: 0 }} {start:.1f}% {{ opacity: 1 }} }}")
        layers.append(f'<g style="animation: f{index} {total}s step-end infinite">{picture}</g>')
    box = re.findall(r'viewBox="[^"]*"', pictures[0])[0]
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {box}>'
    return "\n".join([opening, "<style>", *styles, "</style>", *layers, "</svg>", ""])


def main() -> None:
    os.environ.pop("NO_COLOR", None)
    folder = ROOT / "screenshots"
    for (name, size), (program, script) in SCENES.items():
        commands = ["theme dark", *script.split("; ")]
        (picture,) = asyncio.run(draw(program, commands, size, [("", f"vmtui {program}")]))
        (folder / f"{name}-{size[0]}x{size[1]}-dark.svg").write_text(picture, "utf-8")
    frames = [(keys, caption) for keys, caption, _ in STORY]
    pictures = asyncio.run(draw("mean.pl0", ["theme dark", "input 70 90 0"], SMALL, frames))
    (folder / "why.svg").write_text(animation(pictures, [seconds for *_, seconds in STORY]), "utf-8")


if __name__ == "__main__":
    main()
