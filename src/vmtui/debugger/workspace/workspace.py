"""A file that is being edited and debugged: loaded again when it changes, and remembered between sessions."""

import os
from collections.abc import Callable, Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.workspace import remembered
from vmtui.debugger.workspace.carry_over import CarryOver
from vmtui.debugger.workspace.settings import Settings
from vmtui.debugger.workspace.store import Record, field
from vmtui.protocol import LoadError, Program, Reading, Refusal


class Choices(NamedTuple):
    """The user's say in how a file is read, the strongest first."""

    insisted: Reading = Reading()
    remembered: Reading = Reading()
    """For this very file. It gives way to what the file itself settles."""
    preferred_dialects: tuple[str, ...] = ()


Loader = Callable[[str, Choices], Program]
"""Raises `LoadError`."""


class Workspace:
    def __init__(
        self,
        path: str,
        loader: Loader,
        settings: Settings,
        dialect: str | None = None,
        inputs: Sequence[int] = (),
    ) -> None:
        self.path = path
        self.debugger: Debugger | None = None
        self.error: LoadError | None = None
        self._loader = loader
        self._settings = settings
        self._inputs = inputs
        real_path, self._name = _record_of(path)
        self._blank: Record = {
            "file": real_path,
            "dialect": "",
            "breakpoints": [],
            "watchpoints": [],
            "displays": [],
            "outline": "",
            "origin": None,
            "screen": None,
        }
        self._saved = settings.store.load(self._name, self._validated) or self._blank
        self._record = dict(self._saved)
        self._insisted = Reading(dialect and _lasting(dialect))
        self._remembered = Reading(
            self._saved["dialect"] or None, self._saved["origin"], self._saved["screen"]
        )
        self._carry_over: CarryOver | None = None
        self._loaded_stamp = self._seen_stamp = self._stamp()

    def move_to(self, copy: str) -> None:
        """Go on with a copy of the file, keeping the breakpoints and the run."""
        self.path = copy
        self._record["file"], self._name = _record_of(copy)
        self._loaded_stamp = self._seen_stamp = self._stamp()

    def _validated(self, record: Record) -> Record:
        record = self._blank | record
        field(record, "dialect", str)
        for key in ("origin", "screen"):
            if record[key] is not None:
                field(record, key, int)
        remembered.decode(record)
        return record

    def load(self) -> list[str]:
        """Load the file as it now is, into `debugger` or else `error`. Returns what the user must be told."""
        self.remember()
        self._loaded_stamp = self._seen_stamp = self._stamp()
        if self.debugger:
            self._carry_over = CarryOver.of(self.debugger)
        news = self._ended_watches()
        try:
            program = self._load_program(news)
        except LoadError as error:
            self.debugger, self.error = None, error
            return news
        self.debugger, self.error = Debugger(program, self._accepted_inputs(program, news)), None
        news += remembered.reinstate(remembered.decode(self._record), self.debugger)
        if self._carry_over:
            news += self._carry_over.apply(self.debugger)
        self.remember()
        return news

    def _ended_watches(self) -> list[str]:
        if not self.debugger:
            return []
        self.debugger.restart()
        return list(self.debugger.retire_watchpoints())

    def _load_program(self, news: list[str]) -> Program:
        choices = Choices(self._insisted, self._remembered, self._settings.preferred_dialects)
        try:
            return self._loader(self.path, choices)
        except LoadError:
            if self._remembered == Reading():
                raise
        program = self._loader(self.path, choices._replace(remembered=Reading()))
        news.append(
            f"The file does not load with {self._remembered}, which was remembered, so that is dropped."
        )
        self._remembered = Reading()
        return program

    def _accepted_inputs(self, program: Program, news: list[str]) -> list[int]:
        try:
            return [program.accept_input(number) for number in self._inputs]
        except Refusal as problem:
            news.append(f"--input is not used. {problem}")
            return []

    def choose(self, reading: Reading) -> None:
        """For this file, from the next load. Raises `Refusal` if it would break the file."""
        insisted = reading._replace(dialect=reading.dialect and _lasting(reading.dialect)).over(
            self._insisted
        )
        try:
            program = self._loader(self.path, Choices(insisted, self._remembered))
        except LoadError as error:
            if self.debugger:
                raise Refusal(str(error)) from None
        else:
            if reading.dialect and (name := program.dialect or reading.dialect) in program.dialects:
                self._settings.prefer_dialect(program.machine_name, name)
        self._insisted = insisted

    def drop_choices(self) -> None:
        self._insisted = self._remembered = Reading()

    def remember(self) -> None:
        if self.debugger:
            reading = self._insisted.over(self._remembered)
            self._record |= (
                remembered.encode(self.debugger) | reading._asdict() | {"dialect": reading.dialect or ""}
            )
        if self._record != self._saved:
            self._saved = dict(self._record)
            self._settings.store.save(self._name, self._record)

    def differs(self) -> bool:
        return self._stamp() != self._loaded_stamp

    def has_changed(self) -> bool:
        """Poll this. It is true once a save has settled, so a half-written file is not loaded."""
        previous, self._seen_stamp = self._seen_stamp, self._stamp()
        return previous == self._seen_stamp != self._loaded_stamp

    def _stamp(self) -> tuple[int, ...] | None:
        try:
            status = Path(self.path).stat()
        except OSError:
            return None
        if not Path(self.path).is_file():
            return None
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _record_of(path: str) -> tuple[str, str]:
    """A file's full path, and the name of its record in the store."""
    real_path = os.path.normcase(Path(path).resolve())
    return real_path, f"files/{sha256(os.fsencode(real_path)).hexdigest()[:32]}.json"


def _lasting(dialect: str) -> str:
    """A dialect's file must be found again from another folder."""
    return str(Path(dialect).resolve()) if os.path.isfile(dialect) else dialect
