"""The standard streams, made to behave alike on every system."""

import codecs
import errno
import io
import os
import sys
from typing import TextIO

from vmtui.cli.stand_ins import stand_in

_STAND_INS = "vmtui-stand-ins"


def prepare_streams() -> None:
    """Files and pipes get UTF-8. A terminal gets its own encoding, with ASCII for what that lacks."""
    codecs.register_error(_STAND_INS, stand_in)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8", errors="replace"))  # noqa: SIM115
        elif not isinstance(stream, io.TextIOWrapper):
            continue
        elif mode == "r":
            stream.reconfigure(errors="replace")
        elif is_terminal(stream):
            stream.reconfigure(errors=_STAND_INS)
        else:
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def is_terminal(stream: TextIO) -> bool:
    if sys.platform == "win32" and stream.isatty():  # There, `isatty` is true of any device, even NUL.
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return stream.isatty()


def is_closed_pipe(error: OSError) -> bool:
    """Windows calls writing to one an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def flush_or_discard(stream: TextIO) -> None:
    """Python flushes the streams as it exits, and one that has failed must not fail a second time."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
