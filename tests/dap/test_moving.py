"""Running, stepping either way, and each kind of stop."""

import pytest

from tests.dap.client import Client, launched
from tests.support import FLOOD, PROGRAMS


def test_a_halt_can_be_left_backwards_and_continue_finishes():
    editor = launched("nm.dism", input=[7, 2])
    assert editor.output("stdout") == "7\n7\n"
    assert (editor.stop["reason"], editor.line) == ("halt", 9)
    assert editor.press("stepBack", "stepBack", "reverseContinue") == [9, 5, 2]
    assert "before the last 2 values printed" in editor.output()
    assert editor.press("continue") == [9]
    editor.ask("continue")
    assert editor.news == ["exited", "terminated"]
    assert editor.events("exited") == [{"exitCode": 0}]


def test_without_debugging_nothing_stops_but_a_read():
    editor = launched("nm.dism", [6], noDebug=True, stopOnEntry=True, input=[7])
    assert editor.stop["reason"] == "input"
    editor.type("2")
    assert editor.news == ["continued", "exited", "terminated"]
    assert editor.output("stdout") == "7\n7\n"


def test_steps_in_over_and_out_of_machine_code():
    editor = launched("factorial.dism", [9], input=[3])
    assert editor.press("next", "stepBack", "reverseContinue", "stepIn") == [10, 30, 9, 14]
    assert [(frame["name"], frame["line"]) for frame in editor.frames] == [("#FACT", 14), ("main", 9)]
    assert editor.press("stepOut", "stepOut") == [10, 11]
    assert editor.stop["reason"] == "halt"


def test_pl0_steps_by_line():
    editor = launched("fibonacci.pl0", [19], input=[3])
    assert editor.press("next", "reverseContinue", "stepIn", "next", "next") == [20, 19, 5, 6, 7]
    assert editor.press("next", "next", "next", "stepOut") == [9, 10, 11, 20]
    steps = int(editor.value("steps"))
    editor.press("stepIn", granularity="instruction")
    assert editor.value("steps") == str(steps + 1)
    assert editor.press("stepBack") == [20]


def test_a_breakpoint_inside_a_call_stops_a_step_over_it():
    editor = launched("fibonacci.pl0", [19, 6], input=[3])
    assert (editor.press("next"), editor.stop["reason"]) == ([6], "breakpoint")


def test_a_read_asks_in_the_console_and_the_move_goes_on():
    editor = launched("nm.dism")
    assert (editor.stop["reason"], editor.line) == ("input", 2)
    assert "type it here" in editor.output()
    assert "not a whole number" in editor.refusal("evaluate", expression="3.5", context="repl")
    assert editor.type("print R1") == "R1 = 0"
    editor.ask("pause")
    editor.type("7")
    assert (editor.news, editor.line) == (["continued", "stopped"], 3)
    editor.type("2")
    assert (editor.output("stdout"), editor.stop["reason"]) == ("7\n7\n", "halt")
    assert "input 5" in editor.refusal("evaluate", expression="5", context="repl")


def test_a_number_typed_at_a_read_is_read_even_with_no_move_waiting():
    editor = launched("nm.dism")
    assert editor.type("why R1").startswith("R1: 0")
    editor.type("7")
    assert (editor.line, editor.value("R1")) == (3, "7")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [("mov 1 1\nlod 2 0 -5\nhlt 0", 2, "outside memory"), ("mov 1 9\njmp 1 0\nhlt 0", 2, "no instruction 9")],
)
def test_a_fault_is_an_exception_on_its_line(write, text, line, cause):
    editor = launched(write("bad.dism", text))
    assert (editor.stop["reason"], editor.line) == ("exception", line)
    assert cause in editor.stop["text"] and cause in editor.ask("exceptionInfo")["description"]
    assert f"Fault on line {line}" in editor.output("stderr")
    assert cause in editor.type("why")
    editor.press("stepBack")
    assert "not stopped at a fault" in editor.refusal("exceptionInfo")
    assert editor.press("continue") == [line]
    editor.ask("continue")
    assert editor.events("exited") == [{"exitCode": 1}]
    assert "has ended" in editor.refusal("stepBack")


def test_an_endless_loop_stops_once(write):
    editor = launched(write("loop.dism", "#a: jmp 0 #a"))
    assert editor.stop["description"] == "Endless loop"
    editor.send("continue")
    editor.adapter.work()
    assert editor.adapter.busy


def test_a_printing_loop_pauses_and_does_not_flood(write):
    editor = Client()
    editor.ask("launch", program=write("flood.dism", FLOOD))
    editor.send("configurationDone")
    while int(editor.response(editor.send("evaluate", expression="steps"))["body"]["result"]) < 20_000:
        editor.adapter.work()
    assert "The output goes on" in editor.output()
    editor.ask("pause")
    assert editor.stop["reason"] == "pause"
    printed, last = list(map(int, editor.output("stdout").split())), (int(editor.value("steps"))) // 3
    assert printed == [*range(1, 5001), *range(last - 19, last + 1)]
    assert f"{last - 5020:,} values left out" in editor.output()


def test_text_is_printed_as_text_and_escape_codes_are_not_obeyed(write):
    stores = "".join(f"20{code:02X}\n30FF\n" for code in b"Hi\x1b[2J")
    editor = launched(write("hi.sml", f"{stores}C000\n"), screen="0xFF")
    assert editor.output("stdout") == "Hi␛[2J"


def test_the_editor_follows_the_console():
    editor = launched("marks.dism", input=[50, 60, 70, 80, 90, 95])
    assert "ptn 4" in editor.type("why") and not editor.news
    editor.type("origin R2")
    assert (editor.news, editor.line) == (["continued", "stopped"], 12)
    editor.type("set PC = 3")
    assert (editor.news, editor.line) == (["stopped"], 7)
    editor.type("set R1 = 3")
    assert editor.news == ["invalidated"]
    editor.type("restart")
    assert (editor.news, editor.line) == (["stopped"], 4)
    editor.type("quit")
    assert editor.news == ["terminated"]


def test_a_question_gets_its_reply_each_time():
    editor = launched("leak.dism")
    first = editor.type("diagnose")
    assert "finding" in first and editor.type("diagnose") == first


def test_a_search_that_is_dropped_is_still_answered():
    editor = launched("nm.dism", input=[7, 2])
    question = editor.send("evaluate", expression="why", context="repl")
    assert editor.response(editor.send("threads"))["success"]
    editor.send("stepBack")
    assert editor.response(question)["body"]["result"] == "Search stopped."


def test_in_the_console_a_variable_hides_a_short_form_but_not_a_command():
    editor = launched("fibonacci.pl0", [19], input=[3])
    assert (editor.type("n"), editor.type("n * 2"), editor.line) == ("3", "6", 19)
    editor.type("next")
    assert editor.line == 20
    assert "Did you mean `why`" in editor.refusal("evaluate", expression="whyy", context="repl")


@pytest.mark.parametrize(
    ("text", "label", "length"), [("reverse-c", "reverse-continue", 9), ("p res", "result", 3)]
)
def test_completions(text, label, length):
    editor = launched("fibonacci.pl0", [19], input=[3])
    targets = editor.ask("completions", text=text, column=len(text) + 1)["targets"]
    assert targets == [{"label": label, "length": length}]


def test_giving_up_a_read_brings_no_advice_that_is_for_line_mode(cli):
    assert "queue it" in cli("debug", PROGRAMS / "nm.dism", "-x", "continue").out
    editor = launched("nm.dism")
    assert "queue it" not in editor.type("pause") + editor.output()
