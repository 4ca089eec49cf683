"""graphcomics-worker"""

import logging
import os
from contextlib import suppress
from functools import cache

from graphcomics_services.errors import Unavailable
from graphcomics_services.settings import WorkerSettings, start_program


def main() -> None:
    settings = start_program(WorkerSettings, "graphcomics-worker")
    # One BLAS thread: a sum's rounding, and so a layout, must not depend on the number of cores.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[name] = "1"
    os.environ["GRAPHCOMICS_THREADS"] = str(settings.threads)

    # Imported once, before the fork, which is safe because no thread pool has started yet.
    from graphcomics_services.store.connection import store_errors
    from graphcomics_services.store.queue import TASK, celery_app
    from graphcomics_services.store.workspace import Workspace
    from graphcomics_services.workers.attempt import Attempt
    from graphcomics_services.workers.work import Work

    @cache
    def work_in(workspace: str) -> Work:
        return Work(Workspace(settings, workspace))

    app = celery_app(settings.redis_url)

    @app.task(name=TASK)
    def run_job(workspace: str, job_id: str) -> None:
        work = work_in(workspace)
        with suppress(Unavailable), store_errors():
            if claim := work.workspace.jobs.claim(job_id):
                attempt = Attempt(work.workspace.jobs, claim)
                attempt.run(work)
                if attempt.wants_another_turn:
                    app.send_task(TASK, (workspace, job_id))

    for name in ("celery.app.trace", "celery.worker.strategy"):
        logging.getLogger(name).setLevel(logging.WARNING)
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.set_current()
    app.worker_main(["--quiet", "worker", f"--concurrency={settings.processes}", *quiet])


if __name__ == "__main__":
    main()
