"""Node-link JSON, as D3, networkx, Cytoscape.js, Sigma and vis.js write it."""

import json
import re
from typing import Any

from graphcomics_services.readers import vocabulary
from graphcomics_services.readers.draft import FUTURE, LABEL, PAST, Context, Draft, Origin, X, Y
from graphcomics_services.readers.graph_file import GraphFile, When

Item = dict[str, Any]
_BLANK = re.compile(r"\s*")
_SHAPE = 'Write {"nodes": [...], "links": [{"source": ..., "target": ...}]}.'


class _Number(str):
    """A number as it was typed, so that the ids 1.0 and 1.00 or very long ones survive."""


def _parse(text: str, origin: Origin, context: Context) -> Any:
    brackets = re.sub(r'"(?:[^"\\]|\\.)*+"?|[^"\[\]{}]+', "", text)
    depth = 0
    for bracket in brackets:
        depth += 1 if bracket in "[{" else -1
        if depth > context.limits.nesting:
            context.limits.check("nesting", depth, f"{origin.name} is nested too deeply")
    decoder = json.JSONDecoder(
        parse_int=_Number, parse_float=_Number, parse_constant=_Number, strict=False
    )
    values, place = [], len(text) - len(text.lstrip())
    try:
        while place < len(text):  # several values are JSON Lines
            value, place = decoder.raw_decode(text, place)
            values.append(value)
            place = _BLANK.match(text, place).end()  # type: ignore[union-attr]
    except json.JSONDecodeError as error:
        problem = f"this is not valid JSON at column {error.colno} ({error.msg}). Correct it."
        raise origin.error(error.lineno, problem) from None
    return values[0] if len(values) == 1 else values


def _member(document: Item, *names: str) -> Any:
    lowered = {key.strip().lower(): value for key, value in document.items()}
    return next((lowered[name] for name in names if lowered.get(name) is not None), None)


def _flat(item: Any) -> Item:
    """With the members of "data", "attributes" and the like lifted to the top."""
    if isinstance(item, list):  # ["a", "b"] or ["a", "b", 2]
        return dict(zip(("source", "target", "weight"), item, strict=False))
    if not isinstance(item, dict):
        return {"id": item}
    nested = [item.get(name) for name in ("attributes", "metadata", "position", "data")]
    return {
        key: value
        for part in (*nested, item)
        if isinstance(part, dict)
        for key, value in part.items()
    }


def _text(value: Any) -> str | None:
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes themselves
        return _text(_member(value, "id", "name", "index"))
    if isinstance(value, list):
        return f"({', '.join(str(_text(each)) for each in value)})"
    if isinstance(value, bool):
        return str(value).lower()
    # Half a surrogate pair can be written in JSON, but not stored.
    return None if value is None else str(value).encode(errors="replace").decode()


def _keys(items: list[Item]) -> dict[int, str]:
    return dict(enumerate(list({key: 0 for item in items for key in item})[:200]))


def read_node_link(text: str, origin: Origin, context: Context) -> Draft:
    document = _parse(text, origin, context)
    while isinstance(document, dict) and _member(document, "nodes", "links", "edges") is None:
        document = _member(document, "graph", "elements", "data")
    document = {"links": document} if isinstance(document, list) else document
    if not isinstance(document, dict):
        raise origin.error(None, f"this JSON has no nodes or links. {_SHAPE}")
    nodes, links = (
        _member(document, "nodes", "vertices") or [],
        _member(document, "links", "edges") or [],
    )
    if isinstance(nodes, dict):
        nodes = [_flat(node) | {"id": key} for key, node in nodes.items()]
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise origin.error(None, f"its nodes and links are not lists. {_SHAPE}")
    file, nodes, links = (
        GraphFile(origin, context.limits),
        [*map(_flat, nodes)],
        [*map(_flat, links)],
    )
    if "adjacency" in document:
        raise origin.error(
            None, "this is networkx's adjacency format. Save it with node_link_data."
        )
    origin.unit = "node"
    ids = _add_nodes(file, nodes)
    origin.unit = "link"
    time_name = _add_links(
        file, links, ids, has_ids=any(_member(n, "id", "key") is not None for n in nodes)
    )
    directed = {"true": True, "false": False}.get(str(_member(document, "directed")).lower())
    draft = file.draft("node-link JSON", directed)
    draft.time_name = time_name
    return draft


def _when(item: Item, start: str | None, end: str | None) -> tuple[When]:
    first, last = (_text(item.get(key or "")) or None for key in (start, end))
    return (When(first or PAST, last or FUTURE, None) if end else When(first),)


def _add_nodes(file: GraphFile, nodes: list[Item]) -> list[str]:
    keys = _keys(nodes)
    found = [
        vocabulary.column_named(keys, *names)
        for names in (("id", "key", "name", "label"), ("label", "name"), ("x",), ("y",))
    ]
    key, label, x, y = (None if index is None else keys[index] for index in found)
    start, end = (
        None if i is None else keys[i]
        for i in (vocabulary.start_column(keys), vocabulary.end_column(keys))
    )
    start = start if start and start.lower() != "first" else None
    end = end if end and end.lower() != "last" else None
    ids = [_text(node.get(key or "")) or "" for node in nodes]
    # Without ids, names tell the nodes of different files apart, unless two have the same.
    if key is None or (key.lower() in ("name", "label") and len(set(ids) - {""}) < len(ids)):
        ids, key = [str(place) for place in range(len(nodes))], None
    special = {label: LABEL, x: X, y: Y}
    for number, (node, item) in enumerate(zip(ids, nodes, strict=True), 1):
        file.node(
            file.checked_id(node, number), number, _when(item, start, end or (start and "\0"))
        )
        for name, value in item.items():
            if name not in (key, start, end) and not isinstance(value, dict | list):
                file.fact(node, special.get(name) or _text(name) or "", _text(value))
    return ids


def _add_links(file: GraphFile, links: list[Item], ids: list[str], has_ids: bool) -> str:
    """Gives the name of the links' time."""
    keys = _keys(links)
    ends = vocabulary.find_ends(list(keys.values()))
    if ends is None:
        if links:
            raise file.origin.error(1, f"it has no source and target. {_SHAPE}")
        return ""
    source, target = (keys.pop(index) for index in ends)
    start, end = vocabulary.start_column(keys), vocabulary.end_column(keys)
    times = [start] if start is not None else vocabulary.time_columns(keys)
    time, stop = keys[times[0]] if times else None, keys.get(-1 if end is None else end)
    weights = [keys[i] for i in vocabulary.weight_columns(keys) if keys[i] != time]
    pairs = [(link.get(source), link.get(target)) for link in links]
    # D3 links count the nodes from 0. That is meant if the numbers are not the nodes' ids.
    known, places = set(ids), {str(place): node for place, node in enumerate(ids)}
    flat = [_text(end) for pair in pairs for end in pair]
    numeric = bool(ids) and all((end or "").isdecimal() for end in flat)
    if has_ids:
        by_index = numeric and not known.issuperset(flat) and places.keys() >= set(flat)
    else:
        by_index = numeric and (isinstance(pairs[0][0], _Number) or not known.issuperset(flat))
    for number, (link, pair) in enumerate(zip(links, pairs, strict=True), 1):
        first, second = map(_text, pair)
        if by_index:
            for index in (first, second):
                if index not in places:
                    raise file.origin.bad_value(
                        number,
                        str(index),
                        f"is not a node's place, from 0 to {len(ids) - 1}. Correct it.",
                    )
            first, second = places[first or ""], places[second or ""]
        weight = _text(link.get(weights[0])) if weights else None
        file.edge(first, second, number, weight=weight, spells=_when(link, time, stop))
    return time or ""
