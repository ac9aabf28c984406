"""Every word that the first release took still means what it did."""

import pytest

from tests.support import Debugging
from vmtui.debugger.commands.prefixes import meanings
from vmtui.debugger.commands.table import find_command
from vmtui.protocol import Refusal

# Each name, then its short forms. This records a release, so it never changes.
RELEASED = """step s si stepi, next n ni nexti, step-line sl, finish fin, continue c cont, until u, pause,
    reverse-step back rs rsi, reverse-next rn rni, reverse-step-line rsl, reverse-finish rf,
    reverse-continue rc, origin o, goto, toggle, break b br, tbreak tb, watch w, rwatch rw, delete d del,
    enable en, disable dis, ignore, print p, display disp, undisplay, backtrace bt where, up, down, frame f,
    info i, list l, memory x, set, input, forget, restart r, edit, dialect, animate, faster, slower, search,
    show, radix, counts, lists, window, zoom, theme, pane, prompt, palette, help h, quit q exit"""
SPELLINGS = {word: entry.split()[0] for entry in RELEASED.split(",") for word in entry.split()}
TOPICS = ["breakpoints", "watchpoints", "registers", "displays"]


def unique_prefixes(names):
    prefixes = {name[:end]: name for name in names for end in range(1, len(name) + 1)}
    return {p: name for p, name in prefixes.items() if sum(each.startswith(p) for each in names) == 1}


def test_every_released_word_for_a_command():
    words = unique_prefixes(set(SPELLINGS.values())) | SPELLINGS
    assert words["con"] == "continue"
    assert {word: find_command(word)[0].name for word in words} == words


def test_every_released_word_for_a_topic():
    session = Debugging("nm.dism")
    session("break 1", "display R1")
    for prefix, topic in unique_prefixes(TOPICS).items():
        assert session(f"info {prefix}") == session(f"info {topic}")


def test_a_later_name_gets_only_the_prefixes_that_were_free():
    assert meanings("dia", ["diagnose", "dialect"]) == ["dialect"]
    assert meanings("diag", ["diagnose", "dialect"]) == ["diagnose"]
    with pytest.raises(Refusal, match="could be continue or code or copy or counts or condition"):
        find_command("co")
