"""Who is in a session. An entry lasts only while its client keeps renewing it."""

from graphcomics_api.v1.presence_pb2 import Presence
from graphcomics_services.store.connection import Commands
from graphcomics_services.store.keys import Keys

SILENT_SECONDS = 15


class People:
    def __init__(self, connection: Commands, keys: Keys) -> None:
        self._redis, self._keys = connection, keys

    def topic(self, session_id: str) -> str:
        return self._keys("signal", "people", session_id)

    def _key(self, session_id: str) -> str:
        return self._keys("session", session_id, "people")

    def put(self, session_id: str, presence: Presence) -> None:
        key, entry = self._key(session_id), b"%d:" % self._redis.time()[0]
        steps = self._redis.pipeline()
        steps.hset(key, presence.editor, entry + presence.SerializeToString())
        steps.expire(key, 2 * SILENT_SECONDS).publish(self.topic(session_id), "").execute()

    def remove(self, session_id: str, editor: str) -> None:
        steps = self._redis.pipeline().hdel(self._key(session_id), editor)
        steps.publish(self.topic(session_id), "").execute()

    def present(self, session_id: str) -> list[Presence]:
        key = self._key(session_id)
        (now, _), entries = self._redis.pipeline(transaction=False).time().hgetall(key).execute()
        people = []
        for editor, entry in sorted(entries.items()):
            heard, _, data = entry.partition(b":")
            if now - int(heard) <= SILENT_SECONDS:
                people.append(Presence.FromString(data))
            else:
                self._redis.hdel(key, editor)
        return people
