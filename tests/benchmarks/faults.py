"""The fault test with 100 faults, and the time until a killed worker's job runs again."""

import time

import graphcomics
from graphcomics_services.settings import Settings
from tests.faults.test_jobs import attempt_of, start_layout
from tests.support.deployment import Deployment
from tests.support.graphs import slow_to_lay_out
from tests.support.model import violations
from tests.support.processes import eventually
from tests.support.rpcs import Caller
from tests.support.storm import Storm


def recovery():
    with Deployment(lease_seconds=Settings().lease_seconds) as deployment:
        address = deployment.start_all()
        with graphcomics.connect(address) as client, Caller(address) as call:
            job = start_layout(call, client.open(slow_to_lay_out()))
            eventually(lambda: attempt_of(deployment, job))
            start = time.monotonic()
            deployment.kill("worker")
            deployment.start_worker()
            eventually(lambda: attempt_of(deployment, job) == 2)
            print(f"A killed worker's job runs again after {time.monotonic() - start:.1f} s")


def main(data):
    recovery()
    with Deployment() as deployment:
        storm, start = Storm(deployment, seed=100), time.monotonic()
        history = storm.run(faults=100)
    print(
        f"100 faults in {time.monotonic() - start:.0f} s: {len(history.edits):,} edits,",
        f"{history.fed.total():,} events, {storm.outages} outages noticed;",
        f"violations: {list(violations(history))}",
    )
