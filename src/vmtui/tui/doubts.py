"""Asking which reading of the file is the course's, when the result hangs on it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from textual.app import App

from vmtui.debugger.doubt import Candidate, Doubt
from vmtui.protocol import Reading
from vmtui.tui.controller import Controller
from vmtui.tui.dialogs.chooser import Chooser

Attempt = Callable[[Callable[[], None]], None]


def ask(app: App[object], doubt: Doubt, controller: Controller, attempt: Attempt) -> None:
    indexes = doubt.telling_instructions()
    text = "The result depends on how this file is read, and the file does not say."
    text += "".join(f"\n{doubt.question(index)}?" for index in indexes)
    text += (
        "\nYour handout's table of instructions tells. If you cannot check, Escape goes on with the first."
    )
    readings = {candidate.name: candidate.reading for candidate in doubt.candidates}
    choices = {candidate.name: _describe(doubt, candidate, indexes) for candidate in doubt.candidates}

    def choose(name: str) -> None:
        _offer_to_keep(app, name, readings[name], controller, attempt)

    waive = partial(attempt, controller.waive_doubts)
    app.push_screen(Chooser("Which is your course's?", choices, choose, text=text, cancel=waive))


def _describe(doubt: Doubt, candidate: Candidate, indexes: list[int]) -> str:
    dialect = candidate.reading.dialect
    term = doubt.program.describe_dialect(dialect) if dialect else ""
    meanings = (candidate.meanings[index] for index in indexes)
    return "; ".join(filter(None, (*meanings, doubt.outcome(candidate), term)))


def _offer_to_keep(
    app: App[object], name: str, reading: Reading, controller: Controller, attempt: Attempt
) -> None:
    def settle(answer: str) -> None:
        attempt(partial(controller.settle_doubt, reading, for_course=answer == "yes"))

    if not (course_file := controller.course_file):
        settle("no")
        return
    path = Path(course_file.path(controller.workspace.path))
    choices = {
        "yes": "for all files in its folder, and for `vmtui run` too",
        "no": "only for this file, and only in the app",
    }
    title, text = f"Keep {name} in {path.name}?", str(path)
    app.push_screen(Chooser(title, choices, settle, text=text, cancel=partial(settle, "no")))
