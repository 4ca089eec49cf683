"""Nodes and edges that come with named values, whose names say which is a label, time or weight."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from graphcomics_services.readers import vocabulary
from graphcomics_services.readers.draft import FUTURE, LABEL, PAST, X, Y
from graphcomics_services.readers.graph_file import GraphFile, When


class Record(NamedTuple):
    key: str | None  # a node's id, or an edge's source
    target: str | None
    line: int
    values: Mapping[str, str]
    directed: bool | None = None


class _Names:
    def __init__(self, records: Sequence[Record]) -> None:
        self._names = dict(enumerate(list({name: 0 for r in records for name in r.values})[:200]))

    def named(self, *names: str) -> str:
        return self.one(lambda headings: vocabulary.column_named(headings, *names))

    def one(self, find: Callable[[dict[int, str]], int | None]) -> str:
        index = find(self._names)
        return "" if index is None else self._names.pop(index)

    def first(self, find: Callable[[dict[int, str]], list[int]]) -> str:
        return self.one(lambda headings: next(iter(find(headings)), None))


def names_as_ids(nodes: Sequence[Record]) -> dict[str, str]:
    """Where ids only count the nodes of one file, their names are what lasts from file to file."""
    column = _Names(nodes).named("name", "label")
    ids = {node.key or "": node.values.get(column, "").strip() for node in nodes}
    return ids if len(set(ids.values()) - {""}) == len(nodes) else {}


def add_nodes(file: GraphFile, nodes: Sequence[Record], ids: Mapping[str, str]) -> None:
    names = _Names(nodes)
    special = {names.named("label", "name"): LABEL, names.named("x"): X, names.named("y"): Y}
    names.named("first"), names.named("last")  # of a person, these are names
    start, end = names.one(vocabulary.start_column), names.one(vocabulary.end_column)
    for key, _, line, values, _ in nodes:
        node = ids.get(key or "") or file.checked_id(key, line)
        bounds = values.get(start), values.get(end)
        file.node(
            node,
            line,
            [When(bounds[0] or PAST, bounds[1] or FUTURE, None) if any(bounds) else When()],
        )
        for name, value in values.items():
            if name not in (start, end):
                file.fact(node, special.get(name, name), value)


def add_edges(file: GraphFile, edges: Sequence[Record], ids: Mapping[str, str]) -> str:
    """Gives the name of their time."""
    names = _Names(edges)
    time = names.one(vocabulary.start_column) or names.first(vocabulary.time_columns)
    end, weight = names.one(vocabulary.end_column), names.first(vocabulary.weight_columns)
    for source, target, line, values, directed in edges:
        when = When(values.get(time) or None)
        if end:
            when = When(when.start or PAST, values.get(end) or FUTURE, None)
        ends = ids.get(source or "", source), ids.get(target or "", target)
        file.edge(*ends, line, weight=values.get(weight), spells=[when], directed=directed)
    return time
