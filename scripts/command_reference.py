"""Writes the tables in `docs/commands.md` from the command table."""

from collections.abc import Iterator
from pathlib import Path

from vmtui.debugger.commands.table import GROUPS

PAGE = Path(__file__).parent.parent / "docs" / "commands.md"
MARKER = "<!-- `make docs` writes the rest of this page from the command table. -->\n"


def refreshed(page: str) -> str:
    return page.partition(MARKER)[0] + MARKER + "\n".join([*_tables(), ""])


def _tables() -> Iterator[str]:
    for title, commands in GROUPS.items():
        yield from ("", f"## {title}", "", "| Keys | Command | Short forms | Does |", "|---|---|---|---|")
        for command in commands:
            keys, aliases = (
                " ".join(f"`{w}`" for w in words) for words in (command.keys.split(), command.aliases)
            )
            only = "" if command.action else " (app only)"
            yield f"| {keys} | `{command.form}` | {aliases} | {command.summary}{only} |"


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text("utf-8")), "utf-8")
