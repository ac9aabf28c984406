"""A submission that brings its worker down fails alone."""

import json
import multiprocessing
import os
import signal
import sys
from pathlib import Path

import pytest

from tests.grading.classes import RIGHT, points
from vmtui.grading import parallel
from vmtui.machines.registry import read_program

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only forked workers inherit the sabotage")


def sabotaged(file, options):
    match Path(file).stem:
        case "killed":
            os.kill(os.getpid(), signal.SIGKILL)
        case "unlucky" if not Path(f"{file}.tried").exists():
            Path(f"{file}.tried").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        case "greedy":
            bytearray(1 << 60)
        case "baffling":
            raise RecursionError
    return read_program(file, options)


@pytest.fixture
def reasons(cli, write, monkeypatch):
    monkeypatch.setattr("vmtui.machines.registry.read_program", sabotaged)

    def reasons(*names):
        files = [write(f"{name}.dism", "hlt 0") for name in names]
        result = cli("check", "--json", write("c.toml", "[[case]]"), *files)
        programs = json.loads(result.out)["programs"]
        assert ([program["file"] for program in programs], result.err) == (files, "")
        return [program["cases"][0]["reason"] for program in programs]

    return reasons


@pytest.mark.parametrize("patience", [0, 1e9], ids=["shared", "one worker"])
@pytest.mark.parametrize(
    ("name", "told"), [("killed", "was killed"), ("greedy", "more memory"), ("baffling", "RecursionError")]
)
def test_it_fails_alone_wherever_it_comes(reasons, monkeypatch, patience, name, told):
    monkeypatch.setattr(parallel, "_WORTH_SHARING_SECONDS", patience)
    (reason,) = reasons(name)
    assert told in reason
    assert reasons(name, "a", "b") == [reason, None, None]
    assert reasons("a", "b", name, "c", "a", name) == [None, None, reason, None, None, reason]


def test_a_worker_killed_by_chance_costs_no_marks(reasons, tmp_path):
    assert reasons("a", "unlucky", "b") == [None, None, None]
    assert (tmp_path / "unlucky.dism.tried").exists()


def test_marking_goes_on_where_no_process_can_be_started(reasons, monkeypatch):
    def refused():
        raise BlockingIOError

    monkeypatch.setattr("os.fork", refused)
    assert [reason is None for reason in reasons("a", "greedy", "b")] == [True, False, True]


def test_workers_that_are_not_forked(mark, monkeypatch):
    spawning = multiprocessing.get_context("spawn")
    monkeypatch.setattr(multiprocessing, "get_context", lambda _: spawning)
    assert points(mark({"a/p": RIGHT}, "--json")) == [("a", 3)]


def test_a_submission_may_come_on_standard_input(cli, write):
    assert cli("check", write("c.toml", "[[case]]\nhalt_code = 0"), "-", stdin="hlt 0").code == 0
