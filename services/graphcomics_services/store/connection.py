"""A Redis connection, and atomic steps on it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from graphcomics_services.errors import Unavailable

Result = TypeVar("Result")
# redis-py annotates each reply as one of many types, awaitable ones among them.
Commands = Any


def connect(url: str) -> Commands:
    # No hidden retries: a write that is sent twice would be applied twice.
    pool = redis.BlockingConnectionPool.from_url(
        url, max_connections=64, socket_timeout=30, retry=Retry(NoBackoff(), 0), protocol=2
    )
    return redis.Redis(connection_pool=pool)


@contextmanager
def store_errors() -> Iterator[None]:
    """Turns the failures of Redis that pass into a retryable error."""
    try:
        yield
    except redis.OutOfMemoryError as error:
        raise Unavailable(
            "The store is full. Delete sessions, or give Redis more memory."
        ) from error
    except (redis.ConnectionError, redis.TimeoutError, redis.ReadOnlyError) as error:
        raise Unavailable("The service cannot reach its store (Redis). Try again soon.") from error


class Transaction:
    """Reads, then writes that happen together, and only if nothing that was read has changed."""

    def __init__(self, pipeline: Commands) -> None:
        self._pipeline = pipeline

    def reading(self, *keys: str) -> Commands:
        """The connection to read these keys with."""
        self._pipeline.watch(*keys)
        return self._pipeline

    @property
    def writes(self) -> Commands:
        """Queues writes. All reading must come first."""
        if not self._pipeline.explicit_transaction:
            self._pipeline.multi()
        return self._pipeline


def atomically(connection: Commands, step: Callable[[Transaction], Result]) -> Result:
    """Runs `step` until no other writer gets in between. If it raises, nothing is written."""
    while True:
        with connection.pipeline() as pipeline:
            try:
                result = step(Transaction(pipeline))
                pipeline.execute()
            except redis.WatchError as error:
                # redis-py reports a lost connection so too, and then the writes may have happened.
                if isinstance(error.__context__, redis.RedisError):
                    raise error.__context__ from None
            else:
                return result
