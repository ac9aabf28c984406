"""The programs that come with vmtui."""

from contextlib import suppress
from pathlib import Path

from vmtui.machines.reading import is_in_zip
from vmtui.protocol import Refusal

_PACKAGE = Path(__file__).resolve().parent.parent


def examples() -> list[Path]:
    # Inside the package when it is installed from a wheel; beside `src` in a checkout.
    folders = (_PACKAGE / "programs", _PACKAGE.parent.parent / "programs")
    folder = next((folder for folder in folders if folder.is_dir()), None)
    if not folder:
        return []
    return sorted(path for path in folder.iterdir() if path.is_file() and path.suffix != ".toml")


def example_named(file: str) -> Path | None:
    """As the manual names it: bare, or in `programs`."""
    wanted = Path(file)
    is_bare = wanted.parent in (Path(), Path("programs"))
    return next((path for path in examples() if is_bare and path.name == wanted.name), None)


def editable(named_by_user: str | None, path: str) -> str:
    """A bundled example is edited as a copy in this folder, unless the user gave its real path."""
    if is_in_zip(path):
        raise Refusal("This file is inside a zip. Unpack it to edit it.")
    example = Path(path)
    if path == named_by_user or example not in examples():
        return path
    try:
        _create(Path(example.name), example.read_bytes())
    except OSError as error:
        raise Refusal(f"An example is edited as a copy, but ./{example.name}: {error.strerror}.") from None
    return example.name


def _create(path: Path, contents: bytes) -> None:
    """All or nothing: half a copy would be in the way of the next try."""
    file = path.open("xb")
    try:
        with file:
            file.write(contents)
    except OSError:
        with suppress(OSError):
            path.unlink()
        raise
