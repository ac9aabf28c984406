"""The programs that come with vmtui."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def examples() -> list[Path]:
    # Inside the package when it is installed from a wheel; beside `src` in a checkout.
    folders = (_PACKAGE / "programs", _PACKAGE.parent.parent / "programs")
    folder = next((folder for folder in folders if folder.is_dir()), None)
    return (
        sorted(path for path in folder.iterdir() if path.is_file() and path.suffix != ".toml")
        if folder
        else []
    )
