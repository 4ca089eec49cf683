"""Writes the fixtures of a new format: python -m tests.storage.make_fixtures

Those of a released format are never written again.
"""

import json
import shutil
from contextlib import chdir
from pathlib import Path

import graphcomics
from graphcomics import AddEdge, AddNode, Layout, RemoveEdge, Slicing
from graphcomics_services.store.keys import FORMAT
from tests.storage.portrait import portrait
from tests.support.deployment import Deployment
from tests.support.graphs import drifting
from tests.support.rpcs import Caller


def edited(client, folder):
    (folder / "ring.csv").write_text(drifting(6))
    (folder / "nodes.csv").write_text("id,label,team\nn0,Zoë <0>,red\nn1,一,blue\n")
    session = client.open("ring.csv", nodes="nodes.csv", layout=Layout(seed=3), title="Ring")
    session.reslice(Slicing(every="2"))
    session.comic(0, 1).set_caption("start", "In twos")
    session.reslice(Slicing())
    comic = session.comic(0, 3)
    first, rest = comic.panels[0].split(["n0", "n1", "n2"])
    first.split_phases()[0].set_caption("The ring opens.")
    rest.auto_split("communities")
    comic.pin("n4", (1, 2))
    comic.highlight(["n5"])
    comic.set_caption("end", "Taken back")
    comic.undo()
    session.timeline().set_query("pair", ["n0", "n1"])
    session.timeline().set_track(1, [0, 2, 4])
    session.tiles().convert(1, 3, "animation")
    session.flipbook().aggregate(0, 1)
    return session


def fed(client):
    session = client.open(title="Live")
    session.feed([AddNode("a", "Alpha", {"team": "red"}), AddEdge("a", "b")])
    for number in range(12):
        session.feed([AddEdge("b", number, 2), RemoveEdge("b", number - 3)])
    session.settle()
    session.comic(2, 9)
    return session


def main():
    (target := Path(__file__).parent / f"format{FORMAT}").mkdir()
    with Deployment() as deployment, chdir(deployment.folder):
        with graphcomics.connect(address := deployment.start_all()) as operator:
            token = operator.create_token("fixture", "admin", "archive")[1]
        with (
            graphcomics.connect(address, token=token, author="fixture") as client,
            Caller(address, token) as call,
        ):
            expected = {"token": token, "ids": {}, "sessions": {}}
            for name, session in (
                ("comic", edited(client, deployment.folder)),
                ("live", fed(client)),
            ):
                session.dump(target / f"{name}.gcsession")
                expected["ids"][name] = session.id
                expected["sessions"][name] = portrait(call, session.id)
            deployment.kill("worker")
            (busy := client.session(expected["ids"]["live"]).copy()).feed(
                [AddEdge("a", "late")], wait=False
            )
            opening = call("EditSession", session_id=busy.id, edit={"open_comic": {}})
            expected["unfinished"] = {"session": busy.id, "job": opening.job.id}
        deployment.redis().save()
        shutil.copy(deployment.folder / "dump.rdb", target)
    (target / "expected.json").write_text(json.dumps(expected) + "\n")


if __name__ == "__main__":
    main()
