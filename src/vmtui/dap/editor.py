"""The editor at the other end: what is sent to it, and how it counts lines and names files."""

import os
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

from vmtui.dap.requests import Fields, Request
from vmtui.dap.wire import Json, encode
from vmtui.protocol.text import visible_lines

THREAD = 1


class Editor:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self._seq = 0
        self._events: list[Json] = []
        """Held until `flush`, since a response comes before the events that its request causes."""
        self.introduce(Fields({}))

    def introduce(self, arguments: Fields) -> None:
        self.first_line = 0 if arguments.optional("linesStartAt1", bool) is False else 1
        self.first_column = 0 if arguments.optional("columnsStartAt1", bool) is False else 1
        self.can_refresh = bool(arguments.optional("supportsInvalidatedEvent", bool))
        self._wants_uris = arguments.text("pathFormat") == "uri"

    def place(self, path: str, line: int, column: int | None = None) -> Json:
        """The fields that point at a place in a file, given as we count: from 1."""
        source = {"name": os.path.basename(path), "path": Path(path).as_uri() if self._wants_uris else path}
        place = {"source": source, "line": line - 1 + self.first_line}
        return place if column is None else place | {"column": column - 1 + self.first_column}

    def respond(self, request: Request, body: Json) -> None:
        self._send(_response(request, success=True, body=body))

    def refuse(self, request: Request, problem: str) -> None:
        self.flush()  # An editor stops listening once a launch has failed.
        text = visible_lines(problem)
        error = {"id": 1, "format": text, "showUser": request.command in ("launch", "restart")}
        self._send(_response(request, success=False, message=text, body={"error": error}))

    def event(self, name: str, **body: object) -> None:
        self._events.append({"type": "event", "event": name, "body": body})

    def output(self, text: str, category: str = "console", place: Json | None = None) -> None:
        """A debug console obeys escape codes, as a terminal does."""
        last = self._events[-1]["body"] if self._events else {}
        if last.get("category") == category and not place and "source" not in last:
            last["output"] += visible_lines(text)
        else:
            self.event("output", category=category, output=visible_lines(text), **place or {})

    def flush(self) -> None:
        events, self._events = self._events, []
        for event in events:
            self._send(event)

    def _send(self, message: Json) -> None:
        self._seq += 1
        self._write(encode({"seq": self._seq, **message}))


def _response(request: Request, **rest: object) -> Json:
    return {"type": "response", "request_seq": request.seq, "command": request.command, **rest}


def path_of(name: str) -> str:
    """The full path of a file that the editor names by its path or by its URI."""
    if name.startswith("file:/"):
        from urllib.request import url2pathname  # Slow to import, and few editors send URIs.

        name = url2pathname(urlsplit(name.replace("[", "%5B").replace("]", "%5D")).path)
    return os.path.abspath(name)
