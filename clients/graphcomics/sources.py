"""Turns what a caller passes to `Client.open` into files to upload. Workers do the reading."""

import json
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from graphcomics.errors import InvalidInputError
from graphcomics_api.text import printable

# A path, a networkx graph, or a list of them with one for each slice. A mapping labels its slices.
Sources = Any
_CHUNK = 1 << 20


@dataclass(frozen=True)
class Source:
    name: str
    content: Path | bytes
    label: str = ""

    @property
    def size(self) -> int:
        return len(self.content) if isinstance(self.content, bytes) else self.content.stat().st_size

    def chunks(self) -> Iterator[bytes]:
        if isinstance(self.content, bytes):
            yield from (self.content[at : at + _CHUNK] for at in range(0, self.size, _CHUNK))
        else:
            with self.content.open("rb") as file:
                yield from iter(lambda: file.read(_CHUNK), b"")


def gather(sources: Sources) -> list[Source]:
    """Checks every source before anything is sent."""
    if isinstance(sources, Mapping):
        items = enumerate(sources.items(), 1)
        return [replace(_one(item, place), label=str(label)) for place, (label, item) in items]
    several = isinstance(sources, Sequence | Iterator) and not isinstance(sources, str | bytes)
    return [_one(item, place) for place, item in enumerate(sources if several else [sources], 1)]


def _one(item: Any, place: int) -> Source:
    if isinstance(item, str | os.PathLike):
        return _file(Path(item))
    # The caller has imported networkx if it is passing a graph; others need not wait for that.
    if (networkx := sys.modules.get("networkx")) and isinstance(item, networkx.Graph):
        return Source(f"graph {place}.json", _node_link(item), str(item.name))
    raise InvalidInputError(
        f"Cannot open a value of type {type(item).__name__}. Pass paths or networkx graphs."
    )


def unreadable(name: str, error: OSError) -> InvalidInputError:
    missing = isinstance(error, FileNotFoundError)
    remedy = "Check the path." if missing else "Check the path and its permissions."
    return InvalidInputError(f"Cannot read {printable(name)}: {error.strerror}. {remedy}")


def _file(path: Path) -> Source:
    name = printable(str(path))[-1000:]
    try:
        with path.open("rb") as file:
            # A pipe can be read only once, and an upload may have to be repeated.
            return Source(name, path if path.is_file() else file.read())
    except OSError as error:
        raise unreadable(name, error) from None


def _node_link(graph: Any) -> bytes:
    if len({str(node).strip() for node in graph}) < len(graph):
        raise InvalidInputError(
            "Two nodes of the graph read the same as text, such as 1 and '1'. Rename one."
        )
    edges = graph.edges(data="weight", default=1)
    document = {
        "directed": graph.is_directed(),
        "nodes": [
            {str(name): value for name, value in data.items()} | {"id": str(node)}
            for node, data in graph.nodes(data=True)
        ],
        "edges": [{"source": str(u), "target": str(v), "weight": w} for u, v, w in edges],
    }
    return json.dumps(document, default=str).encode()
