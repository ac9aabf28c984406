"""Terms whose machines vmtui does not have, but whose files pass for another term's."""

import re

from vmtui.machines.pm0.decoding import Decoding
from vmtui.machines.pm0.evidence import lowest_offset
from vmtui.protocol import Report

_CONSEQUENCE = "vmtui does not have that machine, so the results here may be wrong."
_DP_COLUMN = re.compile(r"\bpc[\s|]+bp[\s|]+sp[\s|]+dp\b", re.IGNORECASE)
_STARTS_BELOW_ZERO = re.compile(r"\s*(?:initial[a-z :]*\s*)?0\s+0\s+-1\s*$", re.IGNORECASE)
_MOST_LINES = 2000
_MOST_WIDTH = 200


def warn_of_code(decoding: Decoding, report: Report) -> None:
    dialect = decoding.dialect
    for decoded, written in zip(decoding.code, decoding.written, strict=True):
        if dialect.registers:
            if decoded.encoding == "11 0 0 0" and _numbered_as_in_2022(decoding):
                message = (
                    "this may be code for Spring 2022's register machine, which halts with `11 0 0 0`, "
                    "numbers its operations differently, and takes the M of `lod` and `sto` as a register"
                )
                report.warn(message, written.line, written.column, fix=_CONSEQUENCE)
                return
        elif decoded.name in ("lod", "sto") and decoded.m == 0 and dialect.code_in_memory:
            message = (
                "a variable at offset 0 suggests Fall 2021's machine, which keeps main's variables apart"
            )
            report.warn(message, written.line, written.column, fix=_CONSEQUENCE)
            return


def _numbered_as_in_2022(decoding: Decoding) -> bool:
    opcodes = {decoded.op for decoded in decoding.code}
    if max(opcodes) > 23:
        return False
    if any(decoded.name in ("lod", "sto") for decoded in decoding.code):
        return lowest_offset(decoding) != decoding.dialect.record
    return max(opcodes) >= 12


def warn_of_trace(report: Report) -> None:
    lines = report.source.code.split("\n", _MOST_LINES)[:_MOST_LINES]
    for number, line in enumerate(lines, 1):
        if _DP_COLUMN.search(line[:_MOST_WIDTH]):
            report.warn("a trace with a DP column is from Fall 2021's machine", number, fix=_CONSEQUENCE)
            return
        if _STARTS_BELOW_ZERO.match(line[:_MOST_WIDTH]):
            report.warn(
                "a trace that starts `0 0 -1` is from Spring 2021's machine", number, fix=_CONSEQUENCE
            )
            return
