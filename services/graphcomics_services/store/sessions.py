"""Sessions. Each is a log of its revisions, and holds the blobs that they refer to."""

import time

from graphcomics_api.storage.v1.records_pb2 import SessionRecord
from graphcomics_api.text import quoted
from graphcomics_services.errors import NotFound
from graphcomics_services.store.blobs import KEEP_SECONDS
from graphcomics_services.store.connection import Commands, Transaction, atomically
from graphcomics_services.store.keys import LIVE_PARTS, Keys

TEMPORARY_SECONDS = 24 * 3600
Entry = tuple[bytes, dict[bytes, bytes]]


def _record(entry: Entry) -> SessionRecord:
    return SessionRecord.FromString(entry[1][b"record"])


def _listing(record: SessionRecord) -> str:
    return f"{record.create_time.ToMicroseconds():020}:{record.id}"


def _blobs(record: SessionRecord) -> set[str]:
    comics = [(c.slices_key, c.layout_key, c.transition_key) for c in record.comics]
    return {record.network_key, record.slices_key}.union(*comics)


class Sessions:
    def __init__(self, connection: Commands, keys: Keys) -> None:
        self._redis, self._keys = connection, keys

    def topic(self, session_id: str) -> str:
        return self._keys("signal", "session", session_id)

    def _key(self, session_id: str, name: str) -> str:
        return self._keys("session", session_id, name)

    def exists(self, session_id: str, transaction: Transaction) -> bool:
        log = self._key(session_id, "log")
        return bool(transaction.reading(log).exists(log))

    def latest(self, session_id: str, transaction: Transaction | None = None) -> SessionRecord:
        log = self._key(session_id, "log")
        entries = (transaction.reading(log) if transaction else self._redis).xrevrange(log, count=1)
        if not entries:
            raise NotFound(
                f"There is no session {quoted(session_id)}. See `graphcomics sessions list`."
            )
        return _record(entries[0])

    def at(self, session_id: str, revision: int) -> SessionRecord:
        """The session at a revision; zero means the latest."""
        if revision == 0:
            return self.latest(session_id)
        if entries := self._redis.xrange(self._key(session_id, "log"), revision, revision):
            return _record(entries[0])
        raise self._not_yet(self.latest(session_id), revision)

    def after(self, session_id: str, revision: int, count: int) -> list[SessionRecord]:
        entries = self._redis.xrange(self._key(session_id, "log"), f"({revision}-0", "+", count)
        if not entries and (latest := self.latest(session_id)).revision < revision:
            raise self._not_yet(latest, revision)
        return [*map(_record, entries)]

    @staticmethod
    def _not_yet(latest: SessionRecord, revision: int) -> NotFound:
        return NotFound(f"There is no revision {revision}; the latest is {latest.revision}.")

    def revision_made_by(self, session_id: str, request_id: str) -> int:
        """Zero if no edit had this request id."""
        return int(self._redis.hget(self._key(session_id, "requests"), request_id) or 0)

    def append(
        self, transaction: Transaction, record: SessionRecord, previous: SessionRecord | None
    ) -> None:
        """Stores the next revision. `previous` must have been read in this transaction."""
        new = sorted(_blobs(record) - (_blobs(previous) if previous else set()))
        names = [self._keys("blob", key) for key in new]
        if names and transaction.reading(*names).exists(*names) < len(names):
            raise NotFound("A result expired before it was stored. Send the request again.")
        writes = transaction.writes
        entry = {"record": record.SerializeToString()}
        writes.xadd(self._key(record.id, "log"), entry, id=f"{record.revision}-0")
        if record.request_id:
            writes.hset(self._key(record.id, "requests"), record.request_id, record.revision)
        for key, name in zip(new, names, strict=True):
            writes.persist(name).sadd(self._keys("holders", key), record.id)
            writes.sadd(self._key(record.id, "blobs"), key)
        if previous is None and record.temporary:
            writes.zadd(self._keys("temporary"), {record.id: time.time() + TEMPORARY_SECONDS})
        elif previous is None:
            writes.zadd(self._keys("sessions"), {_listing(record): 0})
        writes.publish(self.topic(record.id), "")

    def page(self, after: str, size: int) -> tuple[list[SessionRecord], str]:
        """Listed sessions, oldest first, and the `after` of the next page."""
        names = self._redis.zrangebylex(self._keys("sessions"), f"({after}", "+", 0, size + 1)
        reads = self._redis.pipeline(transaction=False)
        for name in names[:size]:
            reads.xrevrange(self._key(name.decode().partition(":")[2], "log"), count=1)
        records = [_record(entries[0]) for entries in reads.execute() if entries]
        return records, names[size - 1].decode() if len(names) > size else ""

    def delete(self, session_id: str) -> None:
        """Blobs that no other session holds become cache entries, and expire."""

        def step(transaction: Transaction) -> None:
            record, held = self.latest(session_id, transaction), self._key(session_id, "blobs")
            blobs = [key.decode() for key in transaction.reading(held).smembers(held)]
            holders = {key: self._keys("holders", key) for key in blobs}
            reads = transaction.reading(*holders.values())
            alone = [key for key, name in holders.items() if reads.scard(name) == 1]
            writes = transaction.writes
            for name in holders.values():
                writes.srem(name, session_id)
            for key in alone:
                writes.expire(self._keys("blob", key), KEEP_SECONDS)
            writes.delete(
                held,
                *(
                    self._key(session_id, name)
                    for name in ("log", "requests", "people", *LIVE_PARTS)
                ),
            )
            writes.publish(self._keys("signal", "live", session_id), "")
            writes.zrem(self._keys("sessions"), _listing(record))
            writes.zrem(self._keys("temporary"), session_id)
            writes.publish(self.topic(session_id), "")

        atomically(self._redis, step)

    def overdue(self) -> list[str]:
        """Temporary sessions whose day is over."""
        names = self._redis.zrangebyscore(self._keys("temporary"), 0, time.time(), 0, 100)
        return [name.decode() for name in names]
