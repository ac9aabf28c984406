"""Advice on an unknown mnemonic. Taking it must never make a program that does something else."""

import re
from collections.abc import Collection

from vmtui.machines.sml.dialects import Dialect
from vmtui.protocol import Report

_HALTS = ("hlt", "stop")
_FOREIGN = re.compile(
    r"(?:add|and|or|xor|sub|load|store|mov|rot)\w?|j\w*|b(?:eq|ne|[gl][te])|l[dirw]\w?|st[aor]?|sw|ro[lt]\w*"
    r"|call|cmp|const|co?py|dat|d[bw]|dec|div|equ|inc|mul|nand|neg|no[prt]|ret|sh[lr]|xnor",
    re.IGNORECASE,
)
"""Other assemblers' instructions, which only look like slips for ours. One letter changes a jump's test."""


def on_unknown_mnemonic(mnemonic: str, known: Collection[str], dialect: Dialect, report: Report) -> str:
    if mnemonic.lower() in _HALTS:  # It has no operands that could differ.
        halt = next(opcode for opcode in dialect.opcodes if opcode.name == "halt")
        return f"Did you mean `{halt.letter or halt.mnemonic}`?"
    listing = f"This is read as {dialect.language}, which has {_listed(known, dialect)}."
    if _FOREIGN.fullmatch(mnemonic):
        return f"{listing} If it is for another assembler, give its machine code: operands differ too."
    slips = [name for name in known if len(name) > 1 and not name.lower().startswith("j")]
    return report.suggest(mnemonic, slips, listing)


def _listed(known: Collection[str], dialect: Dialect) -> str:
    """A letter has its long name beside it."""
    long_names = {opcode.letter: opcode.mnemonic for opcode in dialect.opcodes if opcode.letter}
    return ", ".join(
        f"{name} ({long_names[name]})" if name in long_names else name
        for name in known
        if name not in long_names.values()
    )
