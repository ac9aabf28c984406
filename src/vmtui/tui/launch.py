"""What the command line hands to the app."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from vmtui.debugger.workspace.workspace import Loader
from vmtui.protocol import Reading


class CourseFile(NamedTuple):
    """`vmtui.toml`. Each function takes the program's path."""

    path: Callable[[str], str]
    keep: Callable[[str, str, Reading], None]
    """Writes a reading for a machine. Raises `Refusal`."""
    ignored_kinds: Callable[[str], Sequence[str]]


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
    course_file: CourseFile | None = None
    when_ready: Callable[[], None] = lambda: None
    """Called after the first paint."""
