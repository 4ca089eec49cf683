"""Undo and redo. Each editor takes back their own edits, and those of others stay."""

from dataclasses import replace

from graphcomics_api.storage.v1.records_pb2 import ComicRecord, SessionRecord, StepRecord
from graphcomics_api.text import edit_name, quoted
from graphcomics_services.comic import edits
from graphcomics_services.comic.revert import Conflict, reverted
from graphcomics_services.comic.transition import Transition
from graphcomics_services.errors import Refused
from graphcomics_services.sessions.cache import Cache
from graphcomics_services.sessions.records import find_comic, read_comic, take_layout, write_comic
from graphcomics_services.store.sessions import Sessions

DEPTH = 200


def remember(record: ComicRecord, session: SessionRecord) -> None:
    """Notes the session's latest edit, which has just changed this comic."""
    kind = session.edit.WhichOneof("kind")
    record.undo.add(revision=session.revision, editor=session.editor, kind=kind)
    others = [step for step in record.redo if step.editor != session.editor]
    del record.undo[:-DEPTH], record.redo[:]
    record.redo.extend(others)


class History:
    """`session` is the revision in the making, whose edit is an Undo or a Redo."""

    def __init__(self, sessions: Sessions, cache: Cache, session: SessionRecord) -> None:
        self._sessions, self._cache, self._session = sessions, cache, session
        self._verb = "undo" if session.edit.HasField("undo") else "redo"

    def step(self, now: ComicRecord) -> ComicRecord:
        session, undoing = self._session, self._verb == "undo"
        steps = now.undo if undoing else now.redo
        own = [place for place, step in enumerate(steps) if step.editor == session.editor]
        if not own:
            raise Refused(f"You have nothing to {self._verb} in this comic.")
        step = steps[own[-1]]
        before, after = (self._comic_at(step.revision - back) for back in (1, 0))
        try:
            record = self._without(before, after, now)
        except Conflict:
            raise Refused(self._explain(step, before, after)) from None
        source, other = (record.undo, record.redo) if undoing else (record.redo, record.undo)
        del source[own[-1]]
        other.add(revision=session.revision, editor=step.editor, kind=step.kind)
        del other[:-DEPTH]
        return record

    def _comic_at(self, revision: int) -> ComicRecord:
        return find_comic(
            self._sessions.at(self._session.id, revision), self._session.edit.comic_id
        )

    def _without(self, before: ComicRecord, after: ComicRecord, now: ComicRecord) -> ComicRecord:
        record = ComicRecord()
        record.CopyFrom(now)
        old, new, comic = map(read_comic, (before, after, now))
        if before.layout == after.layout:
            comic = reverted(old, new, comic)
        elif now.layout == after.layout:
            take_layout(record, before)
            comic = replace(comic, parts=old.parts) if comic.parts == new.parts else comic
        else:
            raise Conflict
        write_comic(record, edits.refit(comic, self._cache.get(record.transition_key, Transition)))
        return record

    def _explain(self, step: StepRecord, before: ComicRecord, after: ComicRecord) -> str:
        """Names the edit since which the step could not be taken back."""
        session, cause = self._session, "a later edit"
        later = self._sessions.at(session.id, session.revision - 1)
        while later.revision > max(step.revision, session.revision - DEPTH):
            earlier = self._sessions.at(session.id, later.revision - 1)
            try:
                self._without(before, after, find_comic(earlier, before.id))
            except Conflict:
                later = earlier
            else:
                by = quoted(later.author) if later.author else "someone else"
                cause = f"a later {edit_name(later.edit.WhichOneof('kind') or '')} by {by}"
                break
        return (
            f"Cannot {self._verb} your {edit_name(step.kind)}: {cause} builds on it. "
            "Have that taken back first, or change the panels by hand."
        )
