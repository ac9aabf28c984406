"""What the grader needs of the machines, which it does not know."""

from typing import Protocol

from vmtui.protocol import Program, Reading


class Reader(Protocol):
    """It must survive pickling."""

    def load(self, path: str, was_found: bool) -> Program:
        """A file that was found in a student's work is read by its content alone. Raises `LoadError`."""

    def resembles_program(self, path: str) -> bool:
        """By a glance. Raises `LoadError` for a file that cannot be one, such as a picture."""

    def pinned(self, path: str, program: Program) -> Reading:
        """What another command must be told, to read the file as this program."""
