"""Dialects' names, as people say them."""

import pytest

from tests.support import load

HALT = "6 0 4\n9 0 3\n"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("2025fa", "Fall 2025"),
        ("2021su-b", "Summer 2021, second form"),
        ("2020sp", "Spring 2020, register machine"),
        ("2024fa", "Fall 2024 and Summer 2024"),
        ("2017r", "2017, register machine"),
        ("ours", ""),
    ],
)
def test_a_dialect_is_described_by_its_terms(name, words):
    assert load(HALT).describe_dialect(name) == words


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("fall2024", "2024fa"),
        ("Spring 2025", "2025sp"),
        ("F25", "2025fa"),
        ("2023-summer", "2023su"),
        ("fall2016", "2016"),
    ],
)
def test_a_term_spelt_another_way_is_suggested(cli, write, typed, meant):
    program = write("p.pm0", HALT)
    assert f"Did you mean `{meant}`?" in cli("run", program, "--dialect", typed).err
    write("vmtui.toml", f'[pm0]\ndialect = "{typed}"\n')
    assert f"Did you mean `{meant}`?" in cli("run", program).err
