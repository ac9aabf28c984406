"""A file under the debugger, with what is remembered of it."""

from functools import partial

from vmtui.cli.app import load_with
from vmtui.debugger.commands.dispatch import execute
from vmtui.debugger.commands.session import Session
from vmtui.debugger.workspace.settings import Settings
from vmtui.debugger.workspace.store import Store
from vmtui.debugger.workspace.workspace import Workspace
from vmtui.machines.language import Options


def opened(path, *commands):
    workspace = Workspace(path, partial(load_with, Options()), Settings(Store()))
    workspace.load()
    for command in commands:
        session = Session(workspace.debugger, lambda *_: None)
        execute(session, command)
        while session.running:
            session.work()
    workspace.remember()
    return workspace


def listed(workspace):
    debugger = workspace.debugger
    points = [f"{p.number} {p.where(debugger.program)} {p.terms()}".strip() for p in debugger.breakpoints]
    return points + [expression.text for expression in debugger.displays.values()]


def record_path():
    (path,) = (Store().folder / "files").iterdir()
    return path
