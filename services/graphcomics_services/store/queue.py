"""The Celery application that carries job ids from the staging service to the workers."""

import logging

from celery import Celery
from kombu.exceptions import OperationalError

from graphcomics_api.storage.v1.records_pb2 import JobRecord
from graphcomics_services.settings import Settings
from graphcomics_services.store.connection import url_of
from graphcomics_services.store.jobs import queue_of
from graphcomics_services.store.keys import BULK, QUEUE_PREFIX

TASK = "graphcomics.run_job"
_log = logging.getLogger(__name__)


def send_job(app: Celery, workspace: str, record: JobRecord) -> None:
    try:
        app.send_task(TASK, (workspace, record.job.id), queue=queue_of(record))
    except OperationalError:
        _log.warning("Job %s could not be queued; it will be when its lease ends", record.job.id)


def celery_app(settings: Settings) -> Celery:
    redis_url = url_of(settings)
    url = redis_url.replace("unix://", "redis+socket://", 1)
    if url != redis_url:
        url = url.replace("?db=", "?virtual_host=").replace("&db=", "&virtual_host=")
    app = Celery("graphcomics", set_as_current=False, fixups=[])
    app.conf.update(
        # Unlike broker_url, these two cannot be overridden by another program's CELERY_BROKER_URL.
        broker_read_url=url,
        broker_write_url=url,
        # The job's lease brings a lost message back, so Celery need not store acknowledgements.
        broker_transport_options={"global_keyprefix": QUEUE_PREFIX, "ack_emulation": False},
        broker_channel_error_retry=True,  # or a full Redis would end the worker
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        task_default_queue=BULK,
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_publish_retry=False,
        # Together: a busy process reserves no message that an idle one could take.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
    )
    return app
