from copy import deepcopy
from dataclasses import replace

import pytest

from tests.support.deployment import Deployment
from tests.support.model import violations
from tests.support.storm import Storm


@pytest.fixture(scope="module")
def history():
    with Deployment(forked=True) as deployment:
        storm = Storm(deployment, seed=1)
        history = storm.run(faults=6)
    assert storm.outages >= 6
    return history


def test_the_promises_hold_while_replicas_workers_and_redis_are_killed(history):
    assert list(violations(history)) == []
    assert len(history.edits) > 50
    assert history.fed.total() > 50


def lose_an_edit(history):
    history.stored.pop()


def apply_an_edit_twice(history):
    history.stored.append(deepcopy(history.stored[-1]))
    history.stored[-1].revision += 1


def skip_a_change(history):
    del history.watched[1][5]


def spoil_a_state(history):
    history.stored[7].comic.end_caption += "?"


def answer_too_early(history):
    history.edits[-1] = replace(history.edits[-1], answered=0)


def repeat_an_event(history):
    history.weights["Fay", "Gus"] += 1


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lose_an_edit, "is lost"),
        (apply_an_edit_twice, "applied twice, or never"),
        (skip_a_change, "watcher 1"),
        (spoil_a_state, "not the result"),
        (answer_too_early, "sent after its answer"),
        (repeat_an_event, "live event"),
    ],
)
def test_the_model_notices_a_broken_promise(history, damage, words):
    damage(damaged := deepcopy(history))
    assert any(words in violation for violation in violations(damaged))
