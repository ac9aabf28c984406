"""Malformed messages, and a real process on real pipes. FUZZ_ROUNDS makes the fuzz longer."""

import os
import random
import subprocess
import sys
from threading import Timer

import pytest

from tests.dap.client import Client, framed, launched, read_message
from tests.support import FLOOD, PROGRAMS
from vmtui.debugger.commands.table import COMMANDS

THREADS = framed({"seq": 99, "type": "request", "command": "threads"})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"Content-Length: 3\r\n\r\n{x}", "not JSON"),
        (b"Content-Length: 2\r\n\r\n\xff\xfe", "not JSON"),
        (b"Content-Length: 99999\r\n\r\n" + b"[" * 99999, "not JSON"),
        (b"Content-Length: 1\r\n\r\n{}", "not JSON"),
        (b"Content-Length: -1\r\n\r\n", "starts with"),
        (b"Content-Length: 99999999999\r\n\r\n", "at most"),
        (b"hello\r\n\r\n", "starts with"),
        (b"x" * 100_000, "starts with"),
        (framed([]), "JSON object"),
        (framed({}), "`type` is missing"),
        (framed({"type": "request", "seq": "1", "command": "threads"}), "`seq` must be"),
        (framed({"type": "request", "seq": 5, "command": "fly"}), "does not know"),
        (framed({"type": "request", "seq": 5, "command": "next"}), "`launch` first"),
        (framed({"type": "request", "seq": 5, "command": "launch", "arguments": 3}), "an object"),
    ],
    ids=range(14),
)
def test_a_bad_message_gets_an_error_and_the_next_an_answer(data, cause):
    editor = Client()
    editor.feed(data + THREADS)
    error = editor.heard[2]
    assert not error["success"] and cause in error["message"]
    assert editor.response(99)["success"]


def test_a_message_may_arrive_in_pieces_and_with_other_headers():
    editor = Client()
    for byte in b"Content-Type: application/json\r\n" + THREADS:
        editor.feed(bytes([byte]))
    assert [each["success"] for each in editor.heard[2:]] == [True]


def test_a_bug_of_ours_is_an_error_too(monkeypatch, capsys):
    editor = launched("nm.dism", stopOnEntry=True)
    monkeypatch.setattr("vmtui.dap.inspection.stack_trace", None)
    assert "bug in vmtui" in editor.response(editor.send("stackTrace"))["message"]
    monkeypatch.setattr("vmtui.debugger.history.history.History.advance", None)
    editor.ask("next")
    assert editor.news == ["stopped"] and "bug in vmtui" in editor.output()
    assert "Traceback" in capsys.readouterr().err


ODD = [None, True, -1, 0, 1, 2, 10**40, 1.5, "", "\0", "\ud800", "R1", "file://[", [], [[]], [{}], {}]
WORDS = [
    "",
    "R1",
    "x",
    "n",
    "k",
    "PC",
    "M[5]",
    "M[-1]",
    "3",
    "-4",
    ":6",
    "loop",
    "fib",
    "R1 = 2",
    "PC = 3",
    "(",
]


def random_request(chance, path):
    word, number = chance.choice(WORDS), chance.randrange(12)
    terms = {
        "condition": chance.choice(["", "", word]),
        "hitCondition": chance.choice(["", "2", "%2", "==1"]),
    }
    line = f"{chance.choice(COMMANDS).name} {word}"
    buttons = ["next", "stepIn", "stepOut", "stepBack", "continue", "reverseContinue", "pause"]
    others = [
        "threads",
        "stackTrace",
        "exceptionInfo",
        "configurationDone",
        "initialize",
        "restart",
    ]
    requests = [
        (chance.choice(buttons), {"granularity": chance.choice(["line", "instruction"])}),
        (chance.choice(buttons), {}),
        (chance.choice(others), {}),
        ("launch", {"program": path, "input": [number] * 3, "origin": None, "screen": None, "dialect": None}),
        ("setBreakpoints", {"source": {"path": path}, "breakpoints": [{"line": number, **terms}]}),
        ("setFunctionBreakpoints", {"breakpoints": [{"name": word, **terms}]}),
        ("setDataBreakpoints", {"breakpoints": [{"dataId": chance.choice([word, f"{word}@1"]), **terms}]}),
        ("dataBreakpointInfo", {"name": word, "variablesReference": number}),
        ("scopes", {"frameId": number % 3}),
        ("variables", {"variablesReference": number, "start": 0, "count": 5}),
        ("setVariable", {"variablesReference": number, "name": word, "value": str(number)}),
        ("setExpression", {"expression": word, "value": str(number), "frameId": number % 3}),
        (
            "evaluate",
            {"expression": word, "context": chance.choice(["hover", "watch", "repl"]), "line": number},
        ),
        *[("evaluate", {"expression": line, "context": "repl", "frameId": number % 3})] * 4,
        ("completions", {"text": line, "column": number}),
    ]
    return chance.choice(requests)


def spoiled(chance, value):
    if chance.random() < 0.03:
        return chance.choice(ODD)
    if isinstance(value, dict):
        return {key: spoiled(chance, each) for key, each in value.items()}
    return [spoiled(chance, each) for each in value] if isinstance(value, list) else value


@pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "1"))))
@pytest.mark.parametrize("name", ["factorial.dism", "multiply.sml", "factorial.pm0", "fibonacci.pl0"])
def test_any_request_gets_exactly_one_response(capsys, seed, name):
    chance, editor = random.Random(f"{seed}{name}"), launched(name, stopOnEntry=True)
    for seq in range(1000, 1300):
        command, arguments = random_request(chance, editor.path)
        message = spoiled(chance, {"type": "request", "command": command, "arguments": arguments})
        editor.feed(framed((message if isinstance(message, dict) else {}) | {"seq": seq}))
        if chance.random() < 0.8:
            editor.adapter.work()
    editor.send("disconnect")
    assert capsys.readouterr().err == ""
    answered = sorted(each["request_seq"] for each in editor.heard if each.get("request_seq", 0) >= 1000)
    assert answered == list(range(1000, 1300))


class Process:
    def __init__(self):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.process = subprocess.Popen([sys.executable, "-m", "vmtui", "dap"], **pipes)

    def send(self, command, **arguments):
        self.process.stdin.write(framed(dict(seq=1, type="request", command=command, arguments=arguments)))
        self.process.stdin.flush()

    def until(self, name):
        while name not in (
            (message := read_message(self.process.stdout)).get("event"),
            message.get("command"),
        ):
            pass
        return message["body"]

    def ending(self):
        self.process.stdin.close()
        while read_message(self.process.stdout):
            pass
        return self.process.wait(), self.process.stderr.read()


@pytest.fixture
def adapter():
    started = Process()
    watchdog = Timer(60, started.process.kill)  # A message that never comes must not hang the suite.
    watchdog.start()
    with started.process:
        started.send("initialize")
        yield started
        watchdog.cancel()
        started.process.kill()


def test_over_pipes_a_printing_loop_pauses_and_disconnect_ends_the_process(adapter, write):
    adapter.send("launch", program=write("my flood é.dism", FLOOD))
    adapter.send("configurationDone")
    assert adapter.until("output")["output"].startswith("1\n")
    adapter.send("pause")
    assert adapter.until("stopped")["reason"] == "pause"
    adapter.send("disconnect")
    adapter.until("disconnect")
    assert adapter.process.wait() == 0
    assert adapter.ending() == (0, b"")


def test_the_end_of_input_ends_a_run(adapter, write):
    adapter.send("launch", program="/dev/stdin")
    assert "error" in adapter.until("launch")
    adapter.send("launch", program=str(PROGRAMS / "nm.dism"), input=[1, 2_000_000_000])
    adapter.send("configurationDone")
    adapter.until("output")
    assert adapter.ending() == (0, b"")
