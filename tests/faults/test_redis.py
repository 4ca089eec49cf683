import pytest

import graphcomics
from tests.support.commands import OFFICE
from tests.support.deployment import Deployment, free_port
from tests.support.graphs import slow_to_lay_out
from tests.support.processes import eventually
from tests.support.rpcs import Caller, sample_requests

WRITES = ["Upload", "CreateSession", "CopySession", "EditSession", "Feed", "CreateToken"]


def test_while_redis_is_down_every_rpc_says_to_try_again(deployment, tmp_path):
    deployment.set(root_token=(token := "r" * 24))
    address = deployment.start_all()
    requests = sample_requests(address, token, tmp_path)
    deployment.kill("redis")
    with Caller(address, token) as call:
        assert {call.code(*each) for each in requests.items()} == {"UNAVAILABLE"}
        deployment.start_redis()
        assert {call.code(*each) for each in requests.items()} == {"OK"}


def test_a_full_redis_refuses_writes_whole_and_lets_sessions_be_saved_and_deleted(
    deployment, tmp_path
):
    deployment.set(root_token=(token := "r" * 24))
    address = deployment.start_all()
    requests, store = sample_requests(address, token, tmp_path), deployment.redis()
    eventually(lambda: not deployment.workspace().jobs.unfinished())
    store.config_set("maxmemory", 1)
    before = deployment.contents()
    with Caller(address, token) as call:
        assert {call.code(name, requests[name]) for name in WRITES} == {"UNAVAILABLE"}
        assert deployment.contents() == before
        for name in ("ListSessions", "GetComic", "SaveSession", "RevokeToken", "DeleteSession"):
            assert call.code(name, requests[name]) == "OK"
    with graphcomics.connect(address, token=token, patience=0.3) as client:
        with pytest.raises(graphcomics.UnavailableError, match="The store is full"):
            client.open(OFFICE)
        store.config_set("maxmemory", 0)
        assert client.open(OFFICE).comic().revision == 2


def test_a_job_that_meets_a_full_redis_gives_an_error_and_ends_when_there_is_room(deployment):
    address, store = deployment.start_all(), deployment.redis()

    def fill(doing, share):
        if doing == "Laying out" and share > 0:
            store.config_set("maxmemory", 1)

    with graphcomics.connect(address, patience=1, progress=fill) as client:
        session = client.open(slow_to_lay_out())
        with pytest.raises(graphcomics.UnavailableError, match="The store is full"):
            session.comic()
        assert session.comics() == []
        store.config_set("maxmemory", 0)
        (comic,) = eventually(session.comics)
        assert comic.revision == 2


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ([], None),
        (["--appendonly", "no"], "Set appendonly yes"),
        (["--appendfsync", "everysec"], "Set appendfsync always"),
        (["--maxmemory-policy", "volatile-lru"], "Set maxmemory-policy noeviction"),
        (["--rename-command", "CONFIG", "hidden"], "does not show its settings"),
    ],
    ids=["safe", "no log", "late fsync", "eviction", "hidden"],
)
def test_settings_that_can_lose_edits_are_warned_of_at_the_start(deployment, flags, warning):
    deployment.start_redis(*flags)
    deployment.start_staging()
    eventually(lambda: "Listening on" in deployment.log("staging"))
    found = [e["message"] for e in deployment.entries("staging") if e["level"] == "warning"]
    assert [warning in text for text in found] == ([True] if warning else [])


def test_a_replica_of_redis_is_warned_of(deployment):
    deployment.start_redis("--port", port := free_port(), "--bind", "127.0.0.1")
    with Deployment(forked=True) as other:
        other.start_redis("--replicaof", "127.0.0.1", port)
        eventually(lambda: deployment.redis().info()["connected_slaves"])
        deployment.start_staging()
        eventually(lambda: "a failover can lose" in deployment.log("staging"))
