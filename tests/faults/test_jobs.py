import os
import signal

import pytest

import graphcomics
from graphcomics_api.v1 import staging_pb2 as api
from tests.support.commands import OFFICE
from tests.support.graphs import slow_to_lay_out
from tests.support.processes import eventually, family_of
from tests.support.rpcs import Caller


def start_layout(call, session):
    return call("EditSession", session_id=session.id, edit={"open_comic": {}}).job


def attempt_of(deployment, job):
    """The number of the attempt that is running, or zero."""
    record = deployment.workspace().jobs.get(job.id)
    return record.attempts * (record.job.state == api.JOB_STATE_RUNNING)


def test_a_job_that_keeps_killing_its_process_fails_with_a_reason(deployment):
    deployment.set(lease_seconds=0.8)
    address = deployment.start_all()
    with graphcomics.connect(address) as client, Caller(address) as call:
        job = start_layout(call, session := client.open(slow_to_lay_out()))
        for attempt in (1, 2, 3):
            eventually(lambda attempt=attempt: attempt_of(deployment, job) == attempt)
            parent, *others = family_of(deployment.processes["worker"].pid)
            (busy,) = [p for p in others if p.ppid() == parent.pid and not p.children()]
            os.kill(busy.pid, signal.SIGKILL)
        job = call.finished(job)
        assert job.state == api.JOB_STATE_FAILED
        assert "3 times" in job.error_message
        assert client.session(session.id).revision == 1
        assert client.open(OFFICE).comic().revision == 2


@pytest.mark.parametrize(
    ("flag", "value", "words"),
    [("--job-seconds", 0.5, "more than 0.5 seconds"), ("--job-megabytes", 30, "more than 30 MiB")],
)
def test_a_job_past_its_limit_fails_and_the_worker_goes_on(deployment, flag, value, words):
    address = deployment.start_all()
    with graphcomics.connect(address) as client:
        session = client.open(slow_to_lay_out())
        deployment.kill("worker")
        deployment.start_worker("worker", flag, value)
        for _ in range(2):
            with pytest.raises(graphcomics.LimitError, match=words):
                session.comic()
        assert client.session(session.id).revision == 1


def test_splits_do_not_wait_for_large_layouts_on_the_embedded_stack(client, home):
    comic = client.open(OFFICE).comic()
    large = client.open(slow_to_lay_out())
    with Caller(home.running().address) as call:
        layouts = [large.copy(layout=graphcomics.Layout(seed=100 + n)) for n in range(12)]
        jobs = [start_layout(call, session) for session in layouts]
        panels = comic.panels[0].auto_split("communities")
        assert panels[0].frame().outlines
        assert call("GetJob", job_id=jobs[-1].id).job.state == api.JOB_STATE_QUEUED
        for job in jobs:
            call("CancelJob", job_id=job.id)
