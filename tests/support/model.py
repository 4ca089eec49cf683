"""What clients saw during a run, and the simple model that it must agree with."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import count


@dataclass(frozen=True)
class Acknowledged:
    request_id: str
    edit: object
    revision: int
    sent: float
    answered: float


@dataclass
class History:
    first_revision: int
    edits: list = field(default_factory=list)
    watched: dict = field(default_factory=lambda: defaultdict(list))  # changes, for each watcher
    stored: list = field(default_factory=list)  # the changes, read from the store at the end
    fed: Counter = field(default_factory=Counter)  # the weight that each edge should have
    weights: dict = field(default_factory=dict)  # and the one that it has


@dataclass
class Model:
    captions: dict = field(default_factory=lambda: {"start": "", "end": ""})
    highlighted: set = field(default_factory=set)
    seed: int = 0

    @classmethod
    def of(cls, comic):
        captions = {"start": comic.start_caption, "end": comic.end_caption}
        return cls(captions, set(comic.highlighted_nodes), comic.layout.seed)

    def apply(self, edit):
        if edit.HasField("set_caption"):
            self.captions[edit.set_caption.panel_id] = edit.set_caption.text
        elif edit.HasField("set_layout"):
            self.seed = edit.set_layout.seed
        elif edit.highlight.mode == 1:
            self.highlighted |= set(edit.highlight.nodes)
        else:
            self.highlighted -= set(edit.highlight.nodes)


def violations(history):
    """Every broken promise, in words."""
    stored = {change.revision: change for change in history.stored}
    expected = zip(count(history.first_revision), history.stored)
    if any(revision != change.revision for revision, change in expected):
        yield "the stored revisions have a gap or a repeat"
    sent = Counter(edit.request_id for edit in history.edits)
    for name in Counter(change.request_id for change in history.stored) - sent:
        yield f"edit {name} was applied twice, or never acknowledged"
    for edit in history.edits:
        found = stored.get(edit.revision)
        if not found or (found.request_id, found.edit) != (edit.request_id, edit.edit):
            yield f"edit {edit.request_id} was acknowledged as {edit.revision}, and is lost"
    latest_start = float("-inf")
    for edit in sorted(history.edits, key=lambda edit: edit.revision):
        if edit.answered < latest_start:
            yield f"edit {edit.request_id} comes after one that was sent after its answer"
        latest_start = max(latest_start, edit.sent)
    model = Model()
    for change in history.stored:
        model.apply(change.edit)
        if Model.of(change.comic) != model:
            yield f"revision {change.revision} is not the result of its edits"
            break
    for name, seen in history.watched.items():
        if seen != history.stored:
            yield f"watcher {name} saw another history"
    if history.weights != history.fed:
        yield "a live event was lost, or applied twice"
