"""Listening while the program runs."""

from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread

from vmtui.dap.adapter import Adapter
from vmtui.dap.wire import Decoder, Json, Malformed

_Inbox = SimpleQueue[Json | Malformed | None]


def serve(adapter: Adapter, read: Callable[[], bytes]) -> None:
    """Until the editor disconnects, or `read` gives nothing."""
    inbox: _Inbox = SimpleQueue()
    # A thread, because Windows cannot poll a pipe. It touches nothing but the inbox.
    Thread(target=_listen, args=(read, inbox), daemon=True).start()
    while adapter.is_connected:
        if not (adapter.busy and inbox.empty()):
            if (message := inbox.get()) is None:
                return
            adapter.receive(message)
        adapter.work()


def _listen(read: Callable[[], bytes], inbox: _Inbox) -> None:
    decoder = Decoder()
    try:
        with suppress(OSError):
            while data := read():
                for message in decoder.feed(data):
                    inbox.put(message)
    finally:
        inbox.put(None)
