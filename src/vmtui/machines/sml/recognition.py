"""Telling SML files from others."""

from vmtui.machines.sml import machine_code, syntax
from vmtui.protocol import Source


def resemblance(source: Source) -> float:
    return max(syntax.resemblance(source), machine_code.resemblance(source))
