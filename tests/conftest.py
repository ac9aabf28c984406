import gc
import io
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from tests.support import set_constants
from vmtui.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# An app is many objects and little garbage: at Python's own pace, collecting takes a third of the time.
gc.set_threshold(1_000_000)


def pytest_runtest_logfinish():
    """Collect each test's garbage once, and never look again at what outlives it, not even at exit."""
    gc.collect(0)
    gc.freeze()


@pytest.fixture(autouse=True)
def own_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("VMTUI_STATE", str(tmp_path / "state"))
    monkeypatch.setenv("COLORTERM", "truecolor")
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.delenv("VISUAL", raising=False)


@pytest.fixture
def tiny_history(monkeypatch):
    """So that short runs cross slices, search windows and both kinds of checkpoint, and thin them."""
    set_constants(
        monkeypatch,
        "vmtui.debugger",
        SLICE=8,
        _LEAST_SPACING=16,
        _NEAR_SPACING=2,
        _MOST_CHECKPOINTS=6,
        _MOST_NEAR=5,
        _LOOK_BEHIND=3,
        _FIRST_WINDOW=4,
    )
    set_constants(monkeypatch, "vmtui.machines.engine", HOT=2)


@pytest.fixture
def write(tmp_path):
    def write(name, contents):
        path = tmp_path / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return str(path)

    return write


class Result(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    def cli(*arguments, stdin="", entry=main):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            code = entry(list(map(str, arguments)))
        except SystemExit as exit:
            code = exit.code
        return Result(code, *capsys.readouterr())

    return cli
