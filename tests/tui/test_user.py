"""The tests' own user notices what it should."""

import pytest

from tests.tui.user import opened


def crash(*_):
    raise ZeroDivisionError("the cause")


async def test_a_crash_fails_the_step_that_met_it_with_its_cause(monkeypatch):
    reached = []
    with pytest.raises(ZeroDivisionError, match="the cause"):
        async with opened("add.txt") as user:
            monkeypatch.setattr(user.screen.controller, "submit", crash)
            reached.append("the key")
            await user.press("s")
            reached.append("the next step")
    assert reached == ["the key"]


async def test_a_text_cannot_be_gone_before_it_was_there():
    async with opened("add.txt") as user:
        with pytest.raises(AssertionError, match="never seen"):
            await user.sees(without="Zebra")
