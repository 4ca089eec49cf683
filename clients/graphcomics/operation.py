"""A stretch of SDK calls that another thread can follow and cancel."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Self

from graphcomics.errors import CancelledError

# Gets what is being done, and the share that is done, from 0 to 1.
Progress = Callable[[str, float], None]

_current: ContextVar["Operation | None"] = ContextVar("operation", default=None)


class Operation:
    """Calls inside `with Operation() as work:` raise CancelledError after `work.cancel()`.

    A job that they wait for is cancelled too. `progress` takes the place of the client's.
    """

    def __init__(self, progress: Progress | None = None) -> None:
        self.progress = progress
        self._cancelled, self._lock = threading.Event(), threading.Lock()
        self._stops: list[Callable[[], object]] = []

    def __enter__(self) -> Self:
        self._token = _current.set(self)
        return self

    def __exit__(self, *details: object) -> None:
        _current.reset(self._token)

    @staticmethod
    def current() -> "Operation":
        return _current.get() or Operation()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def cancel(self) -> None:
        with self._lock:
            self._cancelled.set()
            for stop in self._stops:
                stop()

    def pause(self, seconds: float = 0) -> None:
        """Waits, and raises CancelledError as soon as the operation is cancelled."""
        if self._cancelled.wait(seconds):
            raise CancelledError("The work was cancelled.")

    @contextmanager
    def stopping(self, stop: Callable[[], object]) -> Iterator[None]:
        """`stop` is called on cancelling, and at the end of the block."""
        with self._lock:
            self._stops.append(stop)
        try:
            self.pause()
            yield
        finally:
            with self._lock:
                self._stops.remove(stop)
            stop()
