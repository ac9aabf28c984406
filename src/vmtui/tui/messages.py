"""What widgets tell the screen."""

from dataclasses import dataclass

from textual.message import Message


@dataclass
class CommandRequested(Message):
    line: str


@dataclass
class KeyClicked(Message):
    command_name: str


class SelectionMoved(Message):
    pass
