"""What was made last, kept within a budget so that the next request for it costs little."""

import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Recent(Generic[Value]):
    def __init__(self, budget: int, size: Callable[[Value], int]) -> None:
        self._budget, self._size, self._used = budget, size, 0
        self._values: OrderedDict[str, Value] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, key: str) -> Value | None:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key)

    def get(self, key: str, make: Callable[[], Value]) -> Value:
        if (known := self.find(key)) is not None:
            return known
        value = make()
        with self._lock:
            if key not in self._values:
                self._values[key] = value
                self._used += self._size(value)
            value = self._values[key]
            while self._used > self._budget and len(self._values) > 1:
                self._used -= self._size(self._values.popitem(last=False)[1])
        return value
