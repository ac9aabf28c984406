"""Being a well-behaved process: exit codes, the standard streams, closed pipes and Ctrl+C."""

import io
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    USAGE = 2
    NOT_LOADED = 3
    UNFINISHED = 4
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def complain(text: str) -> None:
    sys.stdout.flush()  # So that the two streams read in order when they share a terminal or a file.
    print(text, file=sys.stderr)


def guarded(main: Callable[[], int]) -> int:
    _prepare_streams()
    try:
        try:
            return int(main())
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except OSError as error:
        # Python flushes again as it exits, which must not fail a second time.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return Exit.PIPE_CLOSED
        print(f"vmtui: error: {error.strerror or error}", file=sys.stderr)
        return Exit.FAILED


def _prepare_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace" if mode == "r" else "backslashreplace")


class Interruption:
    requested = False


@contextmanager
def deferring_ctrl_c() -> Iterator[Interruption]:
    """Ctrl+C only sets a flag, for the caller to look at between slices, when the machine is consistent."""
    interruption = Interruption()

    def note(*_: object) -> None:
        interruption.requested = True

    previous = signal.signal(signal.SIGINT, note)
    try:
        yield interruption
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def allowing_ctrl_c() -> Iterator[None]:
    """For waiting on the user, inside `deferring_ctrl_c`."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
