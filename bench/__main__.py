import os
import platform
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import batch, causes, diagnose, history, screen, speed

PARTS = {
    "speed": speed,
    "history": history,
    "causes": causes,
    "diagnose": diagnose,
    "screen": screen,
    "batch": batch,
}


def main(names: list[str]) -> int:
    if not set(names) <= set(PARTS):
        sys.exit(f"The parts are: {' '.join(PARTS)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print("\n| What | Measured | Target | |\n|---|---|---|---|")
    missed = 0
    with TemporaryDirectory() as folder:
        os.environ["VMTUI_STATE"] = folder
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
        for name in names or PARTS:
            for figure in PARTS[name].measure(Path(folder)):
                print(figure, flush=True)
                missed += not figure.met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
