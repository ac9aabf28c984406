"""A file that is being edited and debugged: loaded again when it changes, and remembered between sessions."""

import os
from collections.abc import Callable, Sequence
from hashlib import sha256
from pathlib import Path

from vmtui.debugger.debugger import Debugger
from vmtui.debugger.workspace import remembered
from vmtui.debugger.workspace.store import Record, Store, field
from vmtui.protocol import LoadError, Program, Refusal

Loader = Callable[[str, str | None, tuple[str, ...]], Program]
"""Takes a path, the chosen dialect if any, and the dialects that break ties. Raises `LoadError`."""

_SETTINGS = "settings.json"


class Settings:
    """What is remembered for the user, whatever the file."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.theme, self._dialects = store.load(_SETTINGS, _decode_settings) or ("", {})

    @property
    def preferred_dialects(self) -> tuple[str, ...]:
        return tuple(self._dialects.values())

    def prefer_dialect(self, machine_name: str, dialect: str) -> None:
        self._dialects[machine_name] = dialect
        self.store.save(_SETTINGS, {"dialects": self._dialects})

    def choose_theme(self, theme: str) -> None:
        self.theme = theme
        self.store.save(_SETTINGS, {"theme": theme})


def _decode_settings(record: Record) -> tuple[str, dict[str, str]]:
    record = {"theme": "", "dialects": {}} | record
    dialects = field(record, "dialects", dict)
    return field(record, "theme", str), {machine: field(dialects, machine, str) for machine in dialects}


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
        }
        self._saved = settings.store.load(self._name, self._validated) or self._blank
        self._record = dict(self._saved)
        self._dialect = _lasting(dialect) if dialect else self._saved["dialect"]
        self._dialect_is_remembered = not dialect
        self._loaded_stamp = self._seen_stamp = self._stamp()

    def move_to(self, copy: str) -> None:
        """Go on with a copy of the file, keeping the breakpoints and the run."""
        self.path = copy
        self._record["file"], self._name = _record_of(copy)
        self._loaded_stamp = self._seen_stamp = self._stamp()

    def _validated(self, record: Record) -> Record:
        record = self._blank | record
        field(record, "dialect", str)
        remembered.decode(record)
        return record

    def load(self) -> list[str]:
        """Load the file as it now is, into `debugger` or else `error`. Returns what the user must be told."""
        self.remember()
        self._loaded_stamp = self._seen_stamp = self._stamp()
        news = self._ended_watches()
        try:
            program = self._load_program(news)
        except LoadError as error:
            self.debugger, self.error = None, error
            return news
        self.debugger, self.error = Debugger(program, self._accepted_inputs(program, news)), None
        news += remembered.reinstate(remembered.decode(self._record), self.debugger)
        self.remember()
        return news

    def _ended_watches(self) -> list[str]:
        if not self.debugger:
            return []
        self.debugger.restart()
        return list(self.debugger.retire_watchpoints())

    def _load_program(self, news: list[str]) -> Program:
        preferred = self._settings.preferred_dialects
        try:
            return self._loader(self.path, self._dialect or None, preferred)
        except LoadError:
            if not (self._dialect and self._dialect_is_remembered):
                raise
        program = self._loader(self.path, None, preferred)
        news.append(f"The file does not load in its remembered dialect, {self._dialect}, so that is dropped.")
        self._dialect = ""
        return program

    def _accepted_inputs(self, program: Program, news: list[str]) -> list[int]:
        try:
            return [program.accept_input(number) for number in self._inputs]
        except Refusal as problem:
            news.append(f"--input is not used. {problem}")
            return []

    def choose_dialect(self, dialect: str | None) -> None:
        """Takes effect at the next load. Raises `Refusal` if it would break the file."""
        try:
            program = self._loader(self.path, dialect, self._settings.preferred_dialects)
        except LoadError as error:
            if self.debugger:
                raise Refusal(str(error)) from None
        else:
            if dialect and program.dialect in program.dialects:
                self._settings.prefer_dialect(program.machine_name, program.dialect or dialect)
        self._dialect, self._dialect_is_remembered = _lasting(dialect) if dialect else "", False

    def remember(self) -> None:
        if self.debugger:
            self._record |= remembered.encode(self.debugger) | {"dialect": self._dialect}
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
        return (
            (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
            if Path(self.path).is_file()
            else None
        )


def _record_of(path: str) -> tuple[str, str]:
    """A file's full path, and the name of its record in the store."""
    real_path = os.path.normcase(Path(path).resolve())
    return real_path, f"files/{sha256(os.fsencode(real_path)).hexdigest()[:32]}.json"


def _lasting(dialect: str) -> str:
    """A dialect's file must be found again from another folder."""
    return str(Path(dialect).resolve()) if os.path.isfile(dialect) else dialect
