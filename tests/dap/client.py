"""An editor, for tests: it talks to an adapter in bytes, within this process."""

import json
import re
from collections import deque

from tests.support import PROGRAMS
from vmtui.cli.dap import load
from vmtui.dap.adapter import Adapter
from vmtui.dap.wire import Decoder


def framed(message):
    body = json.dumps(message, ensure_ascii=False).encode(errors="backslashreplace")
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def read_message(stream):
    """Strictly, so that one stray byte fails. None at the end of the stream."""
    if not (header := stream.readline()):
        return None
    length = re.fullmatch(rb"Content-Length: (\d+)\r\n", header)
    assert length and stream.readline() == b"\r\n", header
    return json.loads(stream.read(int(length[1])))


class Client:
    def __init__(self, **introduction):
        self.heard = []
        self.adapter = Adapter(load, self._hear)
        self._decoder = Decoder()
        self._seq = 0
        self.capabilities = self.ask("initialize", adapterID="vmtui", **introduction)

    def _hear(self, data):
        self.heard.append(json.loads(data.partition(b"\r\n\r\n")[2]))
        assert self.heard[-1]["seq"] == len(self.heard)

    def feed(self, data):
        for message in self._decoder.feed(data):
            self.adapter.receive(message)

    def send(self, command, /, **arguments):
        """Leaves any move or search under way."""
        self._seq += 1
        self._mark = len(self.heard)
        self.feed(framed({"seq": self._seq, "type": "request", "command": command, "arguments": arguments}))
        return self._seq

    def settle(self):
        for _ in range(2000):
            self.adapter.work()
            if not self.adapter.busy:
                return
        raise AssertionError("still running")

    def response(self, seq):
        (response,) = [each for each in self.heard if each.get("request_seq") == seq]
        return response

    def ask(self, command, /, **arguments):
        seq = self.send(command, **arguments)
        self.settle()
        assert self.response(seq)["success"], self.response(seq)["message"]
        return self.response(seq)["body"]

    def refusal(self, command, /, **arguments):
        response = self.response(self.send(command, **arguments))
        assert not response["success"] and "bug in vmtui" not in response["message"]
        return response["message"]

    def launch(self, program, breaks=(), **arguments):
        self.path = str(PROGRAMS / program)
        self.ask("launch", program=self.path, **arguments)
        self.breakpoints = self.break_at(*breaks)
        self.ask("configurationDone")
        return self

    def break_at(self, *breaks):
        breaks = [{"line": each} if isinstance(each, int) else each for each in breaks]
        return self.ask("setBreakpoints", source={"path": self.path}, breakpoints=breaks)["breakpoints"]

    def press(self, *buttons, **arguments):
        """Gives the line on which each stopped."""
        lines = []
        for button in buttons:
            self.ask(button, threadId=1, **arguments)
            assert self.news == ["stopped"]
            lines.append(self.line)
        return lines

    def type(self, line, **arguments):
        return self.ask("evaluate", expression=line, context="repl", **arguments)["result"]

    def value(self, expression, context="watch", **arguments):
        return self.ask("evaluate", expression=expression, context=context, **arguments)["result"]

    def events(self, name):
        return [each["body"] for each in self.heard if each.get("event") == name]

    @property
    def news(self):
        """The events since the last request, but for output."""
        return [each["event"] for each in self.heard[self._mark :] if each.get("event", "output") != "output"]

    @property
    def stop(self):
        return self.events("stopped")[-1]

    @property
    def frames(self):
        return self.ask("stackTrace", threadId=1)["stackFrames"]

    @property
    def line(self):
        return self.frames[0]["line"]

    def output(self, category="console"):
        return "".join(each["output"] for each in self.events("output") if each["category"] == category)

    def scope(self, name, frame=0):
        scopes = self.ask("scopes", frameId=self.frames[frame]["id"])["scopes"]
        return {scope["name"]: scope["variablesReference"] for scope in scopes}[name]

    def rows(self, reference):
        return {row["name"]: row for row in self.ask("variables", variablesReference=reference)["variables"]}

    def shown(self, name, frame=0):
        return {name: row["value"] for name, row in self.rows(self.scope(name, frame)).items()}

    def leaves(self, reference):
        """Every row below, by its expression."""
        found, references = {}, deque([reference])
        while references:
            for row in self.rows(references.popleft()).values():
                if row["variablesReference"]:
                    references.append(row["variablesReference"])
                else:
                    found[row["evaluateName"]] = row["value"]
        return found


def launched(program, breaks=(), **arguments):
    return Client(supportsInvalidatedEvent=True).launch(program, breaks, **arguments)
