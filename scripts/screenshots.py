"""Draws `screenshots/` from the real app."""

import asyncio
import os
import re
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
        "input 4; counts; continue; break ret2 if R2 == 2; watch M[65530]; reverse-continue; display R2",
    ),
    ("sml", SMALL): ("add.txt", "break 6; continue"),
    ("sml", LARGE): ("sort.sml", "counts; break swap; watch M[102]; continue; continue; step"),
    ("pm0", SMALL): ("handout.pm0", "break 6; continue"),
    ("pm0", LARGE): ("factorial.pm0", "input 2; break L16; continue; step"),
    ("pl0", LARGE): ("links.pl0", "break :6; continue; display x; until 3"),
}


async def draw(program: str, commands: list[str], size: tuple[int, int]) -> str:
    with TemporaryDirectory() as state:
        launch = Launch(partial(load_with, Options()), str(ROOT / "programs" / program), commands=commands)
        app = DebuggerApp(launch, Store(Path(state)))
        async with app.run_test(size=size) as pilot:
            await pilot.pause(0.5)
            picture = app.export_screenshot(title=f"vmtui {program}", simplify=True)
    # Fetch no fonts from anywhere, and let converters keep the spaces.
    picture = re.sub(r"\s*@font-face \{.*?\}", "", picture, flags=re.DOTALL)
    return picture.replace("<svg ", '<svg xml:space="preserve" ', 1)


def main() -> None:
    os.environ.pop("NO_COLOR", None)
    for (name, size), (program, script) in SCENES.items():
        for theme in ("dark", "light"):
            picture = asyncio.run(draw(program, [f"theme {theme}", *script.split("; ")], size))
            (ROOT / "screenshots" / f"{name}-{size[0]}x{size[1]}-{theme}.svg").write_text(picture, "utf-8")


if __name__ == "__main__":
    main()
