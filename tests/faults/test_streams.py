from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import grpc
import networkx as nx
import psutil
import pytest

import graphcomics
from tests.support.commands import OFFICE
from tests.support.graphs import slow_to_lay_out
from tests.support.processes import assert_gone, eventually, family_of
from tests.support.rpcs import Caller, message_for


def test_a_watcher_behind_the_history_gets_a_snapshot_and_then_changes(deployment):
    deployment.set(history=5)
    address = deployment.start_all()
    with graphcomics.connect(address) as client, Caller(address) as call:
        comic = (session := client.open(OFFICE)).comic()
        edit = {"comic_id": comic.id, "set_caption": {"panel_id": "end", "text": "once"}}
        early = message_for("EditSession", session_id=session.id, edit=edit, request_id="early")
        call("EditSession", early)
        for number in range(10):
            comic.set_caption("end", str(number))
        call("EditSession", early)  # a retry, later than the history reaches
        watch = session.watch(after=2)
        views, state = islice(watch, 2)
        assert (views.kind, state.kind, state.revision) == ("snapshot", "snapshot", 13)
        assert state.comic.end_caption == "9"
        comic.undo()
        change = next(watch)
        assert (change.kind, change.revision, change.comic.end_caption) == ("undo", 14, "8")
        assert next(session.watch(after=9)).revision == 10


def test_sigterm_lets_calls_finish_and_moves_clients_to_another_replica(deployment):
    first, second = deployment.start_all(), deployment.start_staging("replica")
    with (
        graphcomics.connect(f"{first},{second}") as client,
        Caller(first) as call,
        ThreadPoolExecutor() as pool,
    ):
        comic = (session := client.open(OFFICE)).comic()
        watch, raw = session.watch(after=1), call.start("Watch", session_id=session.id)
        assert (next(watch).revision, next(raw).change.revision) == (2, 1)
        deployment.kill("worker")
        (upload,) = client.upload(OFFICE)
        waiting = pool.submit(call, "PreviewTable", input={"upload_id": upload.upload_id})
        eventually(deployment.workspace().jobs.unfinished)

        deployment.processes["staging"].terminate()
        with pytest.raises(grpc.RpcError, match="shutting down"):
            list(raw)
        comic.set_caption("end", "elsewhere")
        assert next(watch).revision == 3
        assert deployment.processes["staging"].poll() is None
        deployment.start_worker()
        assert len(waiting.result().columns) == 3
        assert deployment.processes["staging"].wait(20) == 0


def test_sigterm_lets_a_worker_finish_its_job(deployment):
    address, family = deployment.start_all(), []

    def stop_once(doing, share):
        if doing == "Laying out" and share > 0 and not family:
            family.extend(family_of(deployment.processes["worker"].pid))
            deployment.processes["worker"].terminate()

    with graphcomics.connect(address, progress=stop_once) as client:
        assert client.open(slow_to_lay_out()).comic().revision == 2
    assert deployment.processes["worker"].wait(20) == 0
    assert_gone(family)


def test_stalled_watchers_hold_no_memory_and_hold_up_nobody(deployment):
    address = deployment.start_all()
    server = psutil.Process(deployment.processes["staging"].pid)
    graphs = [nx.relabel_nodes(nx.cycle_graph(n), lambda x: f"{x:0900}") for n in (100, 120)]
    with graphcomics.connect(address) as client, Caller(address) as stalled:
        comic = (session := client.open(graphs)).comic()
        streams = [stalled.start("Watch", session_id=session.id) for _ in range(20)]
        watch, sizes = session.watch(after=comic.revision), []
        for _ in range(2):  # the first round fills the connection's buffers
            for number in range(150):
                comic.set_caption("end", str(number))
                assert next(watch).revision == comic.revision
            sizes.append(server.memory_info().rss)
        withheld = len(streams) * 150 * 900 * len(comic.panels[0].active)
        assert withheld > 150e6
        assert sizes[1] - sizes[0] < withheld / 10
        late = [each.change.revision for each in islice(streams[0], comic.revision)]
        assert late == list(range(1, comic.revision + 1))
