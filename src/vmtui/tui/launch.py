"""What the command line hands to the app."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from vmtui.debugger.workspace.workspace import Loader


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
    editable: Callable[[str], str] = str
    """The path at which a file may be edited: that of a new copy, if it is not the user's own."""
    when_ready: Callable[[], None] = lambda: None
    """Called after the first paint."""
