"""Small JSON records in the user's state folder. A record that cannot be understood is never overwritten."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from platformdirs import user_state_path

from vmtui.protocol import Refusal
from vmtui.protocol.files import write_atomically

VERSION = 1
_LARGEST_RECORD = 16 << 20

Contents = TypeVar("Contents")
Record = dict[str, Any]


class Store:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or Path(
            os.environ.get("VMTUI_STATE") or user_state_path("vmtui", appauthor=False)
        )
        self._problems: list[str] = []
        self._left_alone: set[str] = set()
        self._unsaved: dict[str, Record] = {}

    def take_problems(self) -> list[str]:
        problems, self._problems = self._problems, []
        return problems

    def load(self, name: str, decode: Callable[[Record], Contents]) -> Contents | None:
        """`decode` rejects a record by raising `ValueError`, `TypeError`, `KeyError` or `Refusal`."""
        try:
            record = self._read(name)
            return decode(record) if record else None
        except OSError as error:  # To save later would be to overwrite what has not been seen.
            self._give_up(name, f"cannot be read ({error.strerror})")
            return None
        except (ValueError, TypeError, KeyError, Refusal):
            self._give_up(name, "is damaged")
            return None

    def save(self, name: str, changes: Record) -> None:
        """Merge into the record as it now is, since another vmtui may have written it."""
        path = self.folder / name
        changes = self._unsaved.get(name, {}) | changes
        try:
            record = self._read(name)
            if name not in self._left_alone:
                path.parent.mkdir(parents=True, exist_ok=True)
                text = json.dumps({"version": VERSION} | record | changes, indent=1)
                write_atomically(path, text, mode=0o600)
        except OSError as error:  # It may pass: on Windows, another program need only have the file open.
            if name not in self._unsaved and name not in self._left_alone:
                self._problems.append(
                    f"Saved state cannot be written ({error.strerror}); it will be tried again: {path}"
                )
            self._unsaved[name] = changes
        else:
            self._unsaved.pop(name, None)

    def retry_failed_saves(self) -> None:
        for name in list(self._unsaved):
            self.save(name, {})

    def _read(self, name: str) -> Record:
        try:
            with (self.folder / name).open("rb") as file:
                record = json.loads(file.read(_LARGEST_RECORD))
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except (ValueError, RecursionError):
            return self._give_up(name, "is damaged")
        version = record.get("version") if isinstance(record, dict) else None
        if type(version) is not int or version < 1:
            return self._give_up(name, "is damaged")
        return dict(record) if version <= VERSION else self._give_up(name, "was written by a newer vmtui")

    def _give_up(self, name: str, why: str) -> Record:
        if name not in self._left_alone:
            self._left_alone.add(name)
            self._problems.append(
                f"Saved state {why}, so it is left alone and changes are not kept: {self.folder / name}"
            )
        return {}


def field(record: Record, key: str, kind: type[Contents]) -> Contents:
    value = record[key]
    if type(value) is not kind:
        raise TypeError(key)
    return value


def texts(value: object) -> tuple[str, ...]:
    if not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
        raise TypeError(value)
    return tuple(value)
