"""Writing a file whole or not at all."""

import os
import shutil
from contextlib import suppress


def write_atomically(path: str | os.PathLike[str], text: str, mode: int = 0o666) -> None:
    """A file that is there already keeps its permissions, and a link still leads to it."""
    path = os.path.realpath(path)
    draft = f"{path}.{os.urandom(4).hex()}.new"
    try:
        with open(
            draft, "x", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, mode)
        ) as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            os.unlink(draft)
