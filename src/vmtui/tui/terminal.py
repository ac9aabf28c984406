"""What Textual leaves undone on a POSIX terminal: job control, and keys that are not UTF-8."""

import codecs
import errno
import os
import signal
import sys
from functools import partial

from textual.app import App


def stop_job(app: App[None]) -> None:
    """Do what Ctrl+Z does elsewhere: stop `make`, or whatever else started us, too. Returns at `fg`."""
    if sys.platform == "win32" or app.is_headless:
        return
    with app.suspend():
        previous = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        os.killpg(os.getpgrp(), signal.SIGTSTP)
        wait_for_foreground()
        signal.signal(signal.SIGTSTP, previous)


def wait_for_foreground() -> None:
    import termios

    while os.tcgetpgrp(0) != os.getpgrp():
        try:
            termios.tcdrain(0)  # After `bg`, this stops the job again.
        except termios.error as error:
            # The signal that wakes the job may interrupt it, and Python does not retry this call.
            if error.args[0] != errno.EINTR:
                raise


def decode_keys_leniently() -> None:
    """Textual takes the keyboard for strict UTF-8, dies of any other byte, and has no setting for it."""
    if sys.platform != "win32" and sys.__stdin__:
        from textual.drivers import linux_driver

        decoder = partial(codecs.getincrementaldecoder(sys.__stdin__.encoding), errors="replace")
        vars(linux_driver)["getincrementaldecoder"] = lambda _: decoder
