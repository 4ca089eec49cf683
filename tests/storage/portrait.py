"""All that a user stored in a session, as plain data. Automatic captions are left out, since a
later version may word them better."""

from itertools import islice

from google.protobuf.json_format import MessageToDict


def portrait(call, session_id):
    session = call("GetSession", session_id=session_id).session
    own, comics = {"session_id": session_id}, {}
    for name in session.comic_ids:
        comic = call("GetComic", **own, comic_id=name).comic
        for panel in comic.panels:
            panel.caption *= panel.written
        chunks = call.start("ExportComic", **own, comic_id=name)
        comics[name] = [*map(MessageToDict, [comic, *chunks])]
    watch = call.start("Watch", **own)
    changes = [each.change for each in islice(watch, session.revision)]
    watch.cancel()
    return {
        "title": session.title,
        "slicing": MessageToDict(session.slicing),
        "layout": MessageToDict(session.layout),
        "network": [*map(MessageToDict, call.start("ExportNetwork", **own))],
        "comics": comics,
        "views": MessageToDict(call("GetViews", **own).state),
        "history": [[c.revision, c.author, MessageToDict(c.edit)] for c in changes],
    }


def holds(found, expected):
    """Whether all that is expected is there. A later version may add keys."""
    if isinstance(expected, dict):
        return all(key in found and holds(found[key], x) for key, x in expected.items())
    if isinstance(expected, list):
        return len(found) == len(expected) and all(map(holds, found, expected))
    return found == expected
