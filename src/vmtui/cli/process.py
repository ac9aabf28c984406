"""Being a well-behaved process: exit codes, closed pipes and Ctrl+C."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from vmtui.cli.streams import flush_or_discard, is_closed_pipe, prepare_streams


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
    prepare_streams()
    try:
        try:
            return int(main())
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except OSError as error:
        if is_closed_pipe(error):
            return Exit.PIPE_CLOSED
        cause = error.strerror or str(error)
    except MemoryError:
        cause = "out of memory"  # It is told after this block, which holds on to the memory.
    finally:
        flush_or_discard(sys.stdout)
        flush_or_discard(sys.stderr)
    with suppress(OSError):
        print(f"vmtui: error: {cause}", file=sys.stderr)
    flush_or_discard(sys.stderr)
    return Exit.FAILED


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
