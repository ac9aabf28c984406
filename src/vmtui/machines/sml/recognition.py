"""Telling SML files from others, and one assembly language from another."""

import re

from vmtui.machines.language import sample, share
from vmtui.machines.sml import machine_code, syntax
from vmtui.machines.sml.dialects import DIALECTS, HANDOUT, SIMPSIM, SUSSEX, Dialect
from vmtui.protocol import Source

_STATEMENT = re.compile(r"(?:[\w#~]+\s*:\s*)*+(.*)")
_TELLTALES = {
    HANDOUT.name: r"[lsmaonxrjgbd][\s,]|[he]$|(?:load#?|store|move|addf?|or|and|xor|ror|jeq|jgt)[\s,]+\d",
    SIMPSIM.name: (
        r"(?!.*(?:->|→))(?:load|store|move|add[if]|or|and|xor|ror)\s+r[0-9a-f]\b"
        r"|jmp(?:eq|le)\s+r\w\s*[<=≤]|org\s|db\s*[\"']|db\s+[^\s,]+\s*(?:,|$)"
    ),
    SUSSEX.name: (
        r"(?:mov|add[if]|or|and|xor)\b.*(?:->|→)|rot\s+r\w\s*,|nop$|const\s+[^=]*$"
        r"|jmp(?:eq|ne|ge|le|gt|lt)\s[^=]*,\s*r\w$|data\s+(?![0-9]\w*[\s,]+[0-9]\w*$)"
    ),
}
"""Statements that only one of the languages has."""


def resemblance(source: Source) -> float:
    return max(_assembly_resemblance(source), machine_code.resemblance(source))


def is_machine_code(source: Source) -> bool:
    return machine_code.resemblance(source) > _assembly_resemblance(source)


def assembly_dialect(source: Source) -> Dialect | None:
    """The one with the most telltale statements. None if all that is there, such as `halt`, tells nothing."""
    statements = _statements(source)
    votes = {
        name: sum(bool(re.match(telltale, statement)) for statement in statements)
        for name, telltale in _TELLTALES.items()
    }
    votes[SUSSEX.name] += sum(bool(re.match(r"(?i)\d\w\s*:\s*(?:data|$)", line)) for line in sample(source))
    name = max(votes, key=votes.__getitem__)
    return DIALECTS[name] if votes[name] else None


def _assembly_resemblance(source: Source) -> float:
    as_handout = syntax.resemblance(source)
    # Most files are spared the closer look.
    if not re.search(r"(?i)\b(?:r[0-9a-f]|db|data|nop)\b", source.code[:20_000]):
        return as_handout
    dialect = assembly_dialect(source)
    if dialect is None or dialect is HANDOUT:
        return as_handout
    known = "|".join({opcode.mnemonic.lower() for opcode in dialect.opcodes})
    pattern = rf"(?:{known}|db|org|data|const)\b|$"
    return max(as_handout, share(_statements(source), lambda line: bool(re.match(pattern, line))))


def _statements(source: Source) -> list[str]:
    """The first lines in lower case, without their labels and Sussex's `#` comments."""
    matches = (_STATEMENT.match(line.lower()) for line in sample(source) if not re.match("#[^:]*$", line))
    return [re.sub(r"(?<=r\w)\s*#.*", "", match[1]) for match in matches if match]
