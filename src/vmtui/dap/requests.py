"""What the editor asks, with each field checked as it is read."""

import json
from typing import NamedTuple, TypeVar

from vmtui.dap.wire import Json
from vmtui.protocol import Refusal
from vmtui.protocol.text import quoted

Kind = TypeVar("Kind", str, int, bool, list[object], Json)

_KINDS = {str: "a string", int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}


class Fields(NamedTuple):
    """A JSON object. A field that is null counts as left out."""

    given: Json

    def optional(self, name: str, kind: type[Kind]) -> Kind | None:
        value = self.given.get(name)
        if value is None or type(value) is kind:
            return value
        raise self.mistake(name, _KINDS[kind])

    def required(self, name: str, kind: type[Kind]) -> Kind:
        if (value := self.optional(name, kind)) is None:
            raise Refusal(f"`{name}` is missing: it must be {_KINDS[kind]}.")
        return value

    def text(self, name: str) -> str:
        return (self.optional(name, str) or "").strip()

    def natural(self, name: str) -> int:
        if (number := self.optional(name, int) or 0) < 0:
            raise self.mistake(name, "0 or more")
        return number

    def part(self, name: str) -> "Fields":
        return Fields(self.optional(name, dict) or {})

    def parts(self, name: str) -> list["Fields"]:
        items = self.optional(name, list) or []
        if not all(isinstance(item, dict) for item in items):
            raise self.mistake(name, "a list of objects")
        return [Fields(item) for item in items if isinstance(item, dict)]

    def mistake(self, name: str, wanted: str) -> Refusal:
        return Refusal(f"`{name}` must be {wanted}, not {quoted(json.dumps(self.given[name]))}.")


class Request(NamedTuple):
    """As much of a message as its response must repeat."""

    seq: int = 0
    command: str = ""

    @classmethod
    def of(cls, message: Json) -> "Request":
        seq, command = message.get("seq"), message.get("command")
        return cls(seq if type(seq) is int else 0, command if isinstance(command, str) else "")
