"""One attempt at a job: its lease, its progress and its end."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from graphcomics_api.storage.v1.records_pb2 import JobRecord
from graphcomics_api.v1.staging_pb2 import JOB_STATE_QUEUED, JOB_STATE_SUCCEEDED, Job
from graphcomics_services.errors import OverLimit, ServiceError, Unavailable
from graphcomics_services.store.connection import Transaction, store_errors
from graphcomics_services.store.jobs import Jobs, Superseded, fail

# Stores a job's result. It runs in the transaction that ends the job, so a job that was
# cancelled or given to another worker changes nothing. To have another turn, it sets the job
# back to QUEUED.
Commit = Callable[[Transaction, Job], None]

_REPORT_SECONDS = 0.15
_log = logging.getLogger(__name__)


class Attempt:
    def __init__(self, jobs: Jobs, claim: JobRecord) -> None:
        self._jobs, self.claim = jobs, claim
        self._reported = time.monotonic()
        self.wants_another_turn = False

    def report(self, share: float) -> None:
        """Publishes progress now and then. Raises Superseded once the job is no longer ours."""
        if time.monotonic() - self._reported > _REPORT_SECONDS:
            self._jobs.update(self.claim, lambda _, job: setattr(job, "progress", share))
            self._reported = time.monotonic()

    def run(self, work: Callable[["Attempt"], Commit]) -> None:
        ended = threading.Event()
        threading.Thread(target=self._keep_lease, args=(ended,), daemon=True).start()
        # If the store is away, the lease runs out and the job starts again.
        try:
            with suppress(Superseded, Unavailable), store_errors():
                if error := self._try(work):
                    self._jobs.update(self.claim, lambda _, job: fail(job, error))
        finally:
            ended.set()

    def _try(self, work: Callable[["Attempt"], Commit]) -> ServiceError | None:
        def succeed(transaction: Transaction, job: Job) -> None:
            job.state, job.progress = JOB_STATE_SUCCEEDED, 1.0
            commit(transaction, job)
            self.wants_another_turn = job.state == JOB_STATE_QUEUED

        try:
            with store_errors():
                commit = work(self)
                self._jobs.update(self.claim, succeed)
        except (Superseded, Unavailable):
            raise
        except ServiceError as error:
            return error
        except MemoryError:
            return OverLimit("The worker ran out of memory. Try fewer slices or a smaller network.")
        except Exception:
            _log.exception("Job %s failed", self.claim.job.id)
            return ServiceError(
                f"A fault in Graph Comics stopped job {self.claim.job.id}. "
                "The worker's log has the details; please report it."
            )
        return None

    def _keep_lease(self, ended: threading.Event) -> None:
        while not ended.wait(self._jobs.lease_seconds / 4):
            with suppress(Unavailable), store_errors():
                self._jobs.renew(self.claim.job.id)
