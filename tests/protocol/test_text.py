import pytest

from vmtui.protocol import Diagnostic, Source
from vmtui.protocol.text import integer, nearest, spans, visible


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("\x1b[31mred", "␛[31mred"),
        ("a\x9bb\u202e", "a\ufffdb\ufffd"),
        ("M[sp] [/]", "M[sp] [/]"),
        ("ab\tc", "ab  c"),
        ("漢\tc", "漢  c"),
    ],
)
def test_text_is_made_harmless_and_keeps_its_columns(text, shown):
    assert visible(text) == shown


def test_the_caret_is_under_the_mistake_after_tabs_and_wide_characters():
    source = Source.from_text("f", "漢\tmov x")
    assert Diagnostic("error", "bad", 1, 7, 1, "Mend it.").render(source).split("\n") == [
        "f:1:7: error: bad",
        "    漢  mov x",
        "            ^",
        "    Mend it.",
    ]


def test_numbers_of_any_length():
    assert [integer(text) for text in ("010", "-0x1F", "+3", "9" * 5000)] == [10, -31, 3, 10**30]


def test_the_nearest_name():
    assert nearest("LOPO", ["#END", "#LOOP"]) == "#LOOP"
    assert nearest("zebra", ["#END", "#LOOP"]) is None


def test_runs_of_numbers():
    assert spans([7, 1, 2, 3, 2]) == "1-3, 7"
