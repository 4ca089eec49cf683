"""Edits under load, their delay, and many viewers of one animation."""

import asyncio
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, cycle
from pathlib import Path

import grpc
import numpy as np

import graphcomics
from graphcomics import Layout
from graphcomics_api.v1.staging_pb2 import JOB_STATE_RUNNING
from graphcomics_api.v1.staging_pb2_grpc import StagingServiceStub
from tests.benchmarks import networks
from tests.support.deployment import Deployment
from tests.support.processes import cpu_seconds, eventually, megabytes
from tests.support.rpcs import Caller, message_for

SESSIONS, EDITORS, WATCHERS, SECONDS = 200, 20, 200, 15


async def crowd(address, token, edited, watched):
    """Every editor and watcher has a connection of its own. Editors never pause."""
    options, metadata = (
        [("grpc.use_local_subchannel_pool", 1)],
        [("authorization", f"Bearer {token}")],
    )
    channels = [grpc.aio.insecure_channel(address, options) for _ in range(EDITORS + WATCHERS)]
    stubs, acknowledged = [*map(StagingServiceStub, channels)], {name: [] for name in edited}
    seen = [[] for _ in watched]

    async def watch(stub, session_id, into):
        request = message_for("Watch", session_id=session_id)
        async for response in stub.Watch(request, metadata=metadata):
            into.append((response.change.revision, response.change.request_id))

    async def edit(stub, own, until):
        for number, session_id in enumerate(cycle(own)):
            change = {"comic_id": "c1", "set_caption": {"panel_id": "end", "text": str(number)}}
            request = message_for(
                "EditSession", session_id=session_id, edit=change, request_id=f"r{number}"
            )
            answer = await stub.EditSession(request, metadata=metadata)
            acknowledged[session_id].append((answer.change.revision, request.request_id))
            if time.monotonic() > until:
                return

    async with asyncio.timeout(SECONDS + 120), asyncio.TaskGroup() as group:
        watchers = [
            group.create_task(watch(*each)) for each in zip(stubs, watched, seen, strict=False)
        ]
        while not all(seen):
            await asyncio.sleep(0.01)
        start = time.monotonic()
        await asyncio.gather(
            *(edit(stubs[-1 - n], edited[n::EDITORS], start + SECONDS) for n in range(EDITORS))
        )
        while any(
            got[-1] != acknowledged[name][-1] for name, got in zip(watched, seen, strict=True)
        ):
            await asyncio.sleep(0.01)
        took = time.monotonic() - start
        for task in watchers:
            task.cancel()
    for channel in channels:
        await channel.close()
    assert all(got[1:] == acknowledged[name] for name, got in zip(watched, seen, strict=True))
    return sum(map(len, acknowledged.values())) / took, sum(len(got) - 1 for got in seen) / took


def load(deployment, address, token, original):
    for name, spread in (
        ("one watcher of each session", SESSIONS),
        ("ten of each edited one", EDITORS),
    ):
        sessions = [original.copy() for _ in range(SESSIONS)]
        edited = [session.id for session in sessions[:spread]]
        rates = asyncio.run(crowd(address, token, edited, edited * (WATCHERS // spread)))
        sizes = [f"{key} {megabytes(each):.0f}" for key, each in deployment.processes.items()]
        print(
            f"{name}: {rates[0]:.0f} edits/s, {rates[1]:.0f} deliveries/s, none lost; MiB:", *sizes
        )
        for session in sessions:
            session.delete()


def delay(deployment, address, token, original, data):
    bare_address = f"unix:{deployment.folder}/bare.sock"
    script = Path(__file__).with_name("bare_server.py")
    deployment.start("bare", sys.executable, script, bare_address, deployment.url)
    with (
        graphcomics.connect(address, token=token) as other,
        grpc.insecure_channel(bare_address) as channel,
        Caller(address, token) as call,
        ThreadPoolExecutor(1) as listener,
    ):
        comic, bare = (session := original.copy()).comic(0, 1), channel.unary_unary("/Bare/Write")
        watch = other.session(session.id).watch()

        def measure(label):
            ours, theirs = [], []
            for number in range(400):
                arrival = listener.submit(lambda: next(watch) and time.perf_counter())
                time.sleep(0.005)
                start = time.perf_counter()
                comic.set_caption("end", str(number))
                ours.append(arrival.result() - start)
                time.sleep(0.005)
                start = time.perf_counter()
                bare(b"x" * 200, wait_for_ready=True)
                theirs.append(time.perf_counter() - start)
            ours, theirs = (np.percentile(each[20:], [50, 95]) * 1000 for each in (ours, theirs))
            print(
                f"{label}: edit to second client {ours[0]:.2f} ms (p95 {ours[1]:.2f}),",
                f"bare {theirs[0]:.2f} ms (p95 {theirs[1]:.2f}): {ours[0] / theirs[0]:.1f}×",
            )
            return ours[1]

        idle = measure("idle")
        large = other.open(
            sorted(data.glob(networks.LARGE["a2q"])), slicing=graphcomics.Slicing(cumulative=True)
        )
        large.comic(0, 1)  # compiles the kernels
        copies = [large.copy(layout=Layout(seed=seed)) for seed in range(1, 41)]
        opening = {"open_comic": {"start_slice": 25, "end_slice": 26}}
        jobs = [call("EditSession", session_id=each.id, edit=opening).job for each in copies]
        eventually(lambda: call("GetJob", job_id=jobs[0].id).job.state >= JOB_STATE_RUNNING)
        print(f"p95 is {measure('while a2q is laid out') / idle:.1f}× the idle one")
        assert call("GetJob", job_id=jobs[-1].id).job.state <= JOB_STATE_RUNNING
        for job in jobs:
            call("CancelJob", job_id=job.id)
    deployment.kill("bare")


def viewers(deployment, address, token, client, files):
    """Each round has a layout of its own, so nothing of it is cached."""
    seeds = count(1)

    def cost(many):
        session = client.open(files, layout=Layout(seed=next(seeds)))
        view = {"session_id": session.id, "comic_id": session.comic(0, 1, split="story").id}

        def play(_):
            with Caller(address, token) as call:
                return sum(1 for _ in call.start("StreamFrames", view=view))

        before = cpu_seconds(*deployment.processes.values())
        with ThreadPoolExecutor(many) as pool:
            (frames,) = set(pool.map(play, range(many)))
        return (cpu_seconds(*deployment.processes.values()) - before) / frames * 1000

    cost(1)
    one, fifty = np.median([[cost(1), cost(50)] for _ in range(3)], axis=0)
    print(
        f"server CPU for each frame: one viewer {one:.1f} ms,",
        f"fifty {fifty:.1f} ms ({fifty / one:.1f}×)",
    )


def main(data):
    files = sorted(data.glob("s50/s50-network[12].dat"))
    with Deployment(lease_seconds=8, root_token=(root := "r" * 24)) as deployment:
        deployment.start_redis()
        deployment.start_worker("worker", "--processes", 2, "--interactive-processes", 2)
        with graphcomics.connect(address := deployment.start_staging(), token=root) as operator:
            token = operator.create_token("benchmark", "editor", "team")[1]
        with graphcomics.connect(address, token=token) as client:
            (original := client.open(files)).comic(0, 1, split="story")
            load(deployment, address, token, original)
            viewers(deployment, address, token, client, files)
            delay(deployment, address, token, original, data)
