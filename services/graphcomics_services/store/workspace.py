"""Everything stored for one workspace."""

from collections.abc import Callable

from graphcomics_services.settings import Settings
from graphcomics_services.store.blobs import Blobs
from graphcomics_services.store.connection import Result, Transaction, atomically, connect
from graphcomics_services.store.jobs import Jobs
from graphcomics_services.store.keys import DEFAULT_WORKSPACE, Keys
from graphcomics_services.store.live import Live
from graphcomics_services.store.people import People
from graphcomics_services.store.sessions import Sessions


class Workspace:
    def __init__(self, settings: Settings, name: str = DEFAULT_WORKSPACE) -> None:
        self.name, self.limits = name, settings.limits
        self._redis, keys = connect(settings), Keys(name)
        self.blobs = Blobs(self._redis, keys)
        self.sessions = Sessions(self._redis, keys, settings.history)
        self.live = Live(self._redis, keys)
        self.people = People(self._redis, keys)
        self.jobs = Jobs(self._redis, keys, settings.lease_seconds)

    def atomically(self, step: Callable[[Transaction], Result]) -> Result:
        return atomically(self._redis, step)

    def check_room(self, sessions: int = 0, size: int = 0) -> None:
        """Refuses what would take the workspace past its quotas."""
        count, stored = self.sessions.count() + sessions, self.blobs.stored_bytes() + size
        if sessions:
            self.limits.check(
                "sessions", count, f"The workspace would have {count:,} sessions", "Delete some"
            )
        self.limits.check(
            "stored_bytes", stored, f"The workspace would hold {stored:,} bytes", "Delete sessions"
        )
