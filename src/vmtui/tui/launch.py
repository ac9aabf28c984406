"""What the command line hands to the app."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from vmtui.debugger.workspace import Loader


class Launch(NamedTuple):
    loader: Loader
    file: str | None = None
    """None opens the picker."""
    dialect: str | None = None
    inputs: Sequence[int] = ()
    commands: Sequence[str] = ()
    """Carried out once the file first loads."""
    greeting: str = ""
    offered_files: Callable[[], Mapping[str, Sequence[str]]] = dict
    """For the picker: paths under their headings."""
    when_ready: Callable[[], None] = lambda: None
    """Called after the first paint."""
