"""What the handlers share: the store, the job queue and the way to wait for a job."""

import asyncio
import logging
import secrets
from collections.abc import AsyncGenerator
from contextlib import aclosing, suppress

from kombu.exceptions import OperationalError

from graphcomics_api.storage.v1.records_pb2 import JobRecord
from graphcomics_api.v1.staging_pb2 import JOB_STATE_FAILED, Job
from graphcomics_services.errors import NotFound, error_from
from graphcomics_services.sessions.cache import Cache
from graphcomics_services.settings import StagingSettings
from graphcomics_services.store.blobs import key_of
from graphcomics_services.store.jobs import has_ended
from graphcomics_services.store.queue import TASK, celery_app
from graphcomics_services.store.signals import Signals
from graphcomics_services.store.workspace import Workspace

_log = logging.getLogger(__name__)


def id_for(kind: str, request_id: str, *context: str) -> str:
    """The same id for every retry of a request, and a random one if it has no request id."""
    return key_of(kind, kind, request_id or secrets.token_hex(16), *context)[-16:]


class Backend:
    """Methods that are not async block, and run in threads."""

    def __init__(self, settings: StagingSettings) -> None:
        self.workspace = Workspace(settings)
        self.cache = Cache(self.workspace.blobs)
        self.signals = Signals(settings.redis_url)
        self._celery = celery_app(settings.redis_url)

    def submit(self, record: JobRecord, *, again: bool = False) -> Job:
        job, new = self.workspace.jobs.add(record, again=again)
        if new:
            self.send(job.id)
        return job

    def send(self, job_id: str) -> None:
        try:
            self._celery.send_task(TASK, (self.workspace.name, job_id))
        except OperationalError:
            _log.warning("Job %s could not be queued; it will be when its lease ends", job_id)

    async def follow(self, job_id: str) -> AsyncGenerator[Job, None]:
        """The job's states, up to its last."""
        last = None
        async with aclosing(self.signals.changes(self.workspace.jobs.topic(job_id))) as changes:
            async for _ in changes:
                job = (await asyncio.to_thread(self.workspace.jobs.get, job_id)).job
                if job != last:
                    yield (last := job)
                if has_ended(job):
                    return

    async def result(self, key: str, record: JobRecord) -> None:
        """Waits until a blob is stored. Clients that want the same one share its job."""
        record.job.id = key
        while not await asyncio.to_thread(self.workspace.blobs.renew, key):
            await asyncio.to_thread(self.submit, record, again=True)
            async for job in self.follow(key):
                if job.state == JOB_STATE_FAILED:
                    raise error_from(job.error_code, job.error_message)

    def sweep(self) -> int:
        """Requeues lost jobs and deletes old temporary sessions. Counts the unfinished jobs."""
        for job_id in self.workspace.jobs.recover():
            self.send(job_id)
        for session_id in self.workspace.sessions.overdue():
            with suppress(NotFound):  # another replica was quicker
                self.workspace.sessions.delete(session_id)
        return self.workspace.jobs.unfinished()
