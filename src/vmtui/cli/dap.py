"""`vmtui dap`: the Debug Adapter Protocol, on standard input and output."""

import os
import sys
from argparse import Namespace
from functools import partial

from vmtui.cli.process import Exit, complain
from vmtui.cli.streams import is_terminal
from vmtui.dap.adapter import Adapter
from vmtui.dap.server import serve
from vmtui.machines.course import course_of
from vmtui.machines.language import Options
from vmtui.machines.registry import LANGUAGES, load_file
from vmtui.protocol import Program, Reading, Refusal
from vmtui.protocol.text import quoted

_LONGEST_READ = 1 << 16


def main(arguments: Namespace) -> int:
    if is_terminal(sys.stdin):
        complain("vmtui dap: this is for an editor to start. To debug here, try `vmtui FILE`.")
        return Exit.USAGE
    incoming, outgoing = _take_streams()
    serve(Adapter(load, partial(_write, outgoing)), partial(os.read, incoming, _LONGEST_READ))
    return Exit.OK


def load(path: str, machine: str | None, reading: Reading) -> Program:
    names = [language.name for language in LANGUAGES]
    if machine and machine not in names:
        raise Refusal(f"`machine` must be one of {', '.join(names)}, not {quoted(machine)}.")
    return load_file(path, Options(machine, *reading, course=course_of(path)))


def _take_streams() -> tuple[int, int]:
    """From here on, nothing else can read the editor's messages or write among ours."""
    incoming, outgoing = os.dup(sys.stdin.fileno()), os.dup(sys.stdout.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if sys.platform == "win32":  # Text mode would change line ends, and take Ctrl-Z for the end.
        import msvcrt

        msvcrt.setmode(incoming, os.O_BINARY)
        msvcrt.setmode(outgoing, os.O_BINARY)
    return incoming, outgoing


def _write(descriptor: int, data: bytes) -> None:
    while data:
        data = data[os.write(descriptor, data) :]
