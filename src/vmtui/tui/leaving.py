"""The ways out of the app that are not a key: signals, and a terminal that has gone."""

import asyncio
import os
import signal
import threading
import time
from functools import partial

from textual.app import App

_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")
_POLL_SECONDS = 1


def leave_on_signals(app: App[None]) -> None:
    """By default a signal would leave the terminal in raw mode."""
    leave = partial(asyncio.get_running_loop().call_soon_threadsafe, app.exit, None)
    for known in signal.Signals:
        if known.name in _ENDING_SIGNALS:
            signal.signal(known, lambda number, _: leave(128 + number))


def leave_on_hang_up() -> None:
    """Textual spins on a dead terminal, or blocks for ever writing to it, so this needs its own thread.

    There is nothing left to restore or to save: state is written as it changes.
    """

    def watch() -> None:
        while os.isatty(0):
            time.sleep(_POLL_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, name="hang-up", daemon=True).start()
