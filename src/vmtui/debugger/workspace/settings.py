"""What is remembered for the user, whatever the file."""

from functools import cached_property

from vmtui.debugger.workspace.store import Record, Store, field, texts

_SETTINGS = "settings.json"
_COMMANDS = "commands.json"
_MOST_COMMANDS = 200


class Settings:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.theme, self._dialects = store.load(_SETTINGS, _decode) or ("", {})

    @property
    def preferred_dialects(self) -> tuple[str, ...]:
        return tuple(self._dialects.values())

    def prefer_dialect(self, machine_name: str, dialect: str) -> None:
        self._dialects[machine_name] = dialect
        self.store.save(_SETTINGS, {"dialects": self._dialects})

    def choose_theme(self, theme: str) -> None:
        self.theme = theme
        self.store.save(_SETTINGS, {"theme": theme})

    @cached_property
    def typed_commands(self) -> list[str]:
        """Oldest first."""
        return list(self.store.load(_COMMANDS, lambda record: texts(record.get("lines", []))) or ())

    def note_command(self, line: str) -> None:
        others = [earlier for earlier in self.typed_commands if earlier != line]
        if (lines := [*others, line][-_MOST_COMMANDS:]) != self.typed_commands:
            self.typed_commands = lines
            self.store.save(_COMMANDS, {"lines": lines})


def _decode(record: Record) -> tuple[str, dict[str, str]]:
    record = {"theme": "", "dialects": {}} | record
    dialects = field(record, "dialects", dict)
    return field(record, "theme", str), {machine: field(dialects, machine, str) for machine in dialects}
