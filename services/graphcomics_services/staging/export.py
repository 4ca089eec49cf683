"""A network, or the data behind a comic, in chunks that fit a gRPC message."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from graphcomics_api.v1 import staging_pb2 as api
from graphcomics_api.v1.network_pb2 import Edge
from graphcomics_services.arrays import Ints
from graphcomics_services.comic.schedule import Schedule, beats_of
from graphcomics_services.comic.transition import Transition
from graphcomics_services.errors import InvalidInput
from graphcomics_services.network.model import Network
from graphcomics_services.network.placement import Placement
from graphcomics_services.network.slices import Slicer, SliceTable, Windows
from graphcomics_services.sessions.records import find_comic, read_comic
from graphcomics_services.staging.backend import Backend

_CHUNK_BYTES = 2 << 20


def _chunks(ids: list[str]) -> Callable[..., Iterator[slice]]:
    """Cuts lists of the given sizes so that a row of each fits, however long the ids are."""
    rows = max(_CHUNK_BYTES // (16 * max(map(len, ids), default=0) + 64), 1)
    return lambda *sizes: (slice(at, at + rows) for at in range(0, max(*sizes, 1), rows))


def _slices(
    network: Network, windows: Windows, numbers: Iterable[int], placement: Placement | None
) -> Iterator[api.SliceChunk]:
    slicer, ids = Slicer(network, windows), network.nodes.ids
    chunks = _chunks(ids)
    for place, index in enumerate(numbers):
        piece = slicer[index]
        for chunk in chunks(len(piece.nodes), len(piece.edges)):
            yield api.SliceChunk(
                index=index,
                label=windows.labels[index],
                nodes=[ids[node] for node in piece.nodes[chunk].tolist()],
                positions=placement.positions[place][chunk].ravel().tolist() if placement else (),
                edges=_named(piece.edges[chunk], ids),
                weights=piece.weights[chunk].tolist(),
            )


def export_network(
    backend: Backend, request: api.ExportNetworkRequest
) -> Iterator[api.ExportNetworkResponse]:
    session = backend.workspace.sessions.at(request.session_id, request.revision)
    network = backend.cache.get(session.network_key, Network)
    windows, table = backend.cache.get(session.slices_key, SliceTable).windows, network.nodes
    if (last := max(request.slices, default=0)) >= len(windows):
        raise InvalidInput(f"There is no slice {last}. Choose from 0 to {len(windows) - 1}.")
    chunk, size = api.NodeChunk(), 0
    for number, node_id in enumerate(table.ids):
        attributes = {
            name: column[number] for name, column in table.attributes.items() if column[number]
        }
        node = chunk.nodes.add(id=node_id, label=table.labels[number], attributes=attributes)
        if len(network.given) and np.isfinite(network.given[number]).all():
            node.position.extend(network.given[number])
        if (size := size + node.ByteSize() + 8) > _CHUNK_BYTES or number == len(table.ids) - 1:
            yield api.ExportNetworkResponse(nodes=chunk)
            chunk, size = api.NodeChunk(), 0
    for piece in _slices(network, windows, request.slices or range(len(windows)), None):
        yield api.ExportNetworkResponse(slice=piece)


def export_comic(
    backend: Backend, request: api.ExportComicRequest
) -> Iterator[api.ExportComicResponse]:
    session = backend.workspace.sessions.at(request.session_id, request.revision)
    record, cache = find_comic(session, request.comic_id), backend.cache
    network, windows = (
        cache.get(session.network_key, Network),
        cache.get(record.slices_key, SliceTable).windows,
    )
    for piece in _slices(network, windows, record.slices, cache.get(record.layout_key, Placement)):
        yield api.ExportComicResponse(slice=piece)
    transition = cache.get(record.transition_key, Transition)
    schedule = Schedule(transition, [part.nodes for part in record.parts])
    chunks = _chunks(transition.ids)
    for panel in read_comic(record).panels:
        removed = transition.edges[schedule.removed_in(beats_of(panel))]
        added = transition.edges[schedule.added_in(beats_of(panel))]
        for chunk in chunks(len(removed), len(added)):
            yield api.ExportComicResponse(
                panel=api.PanelChunk(
                    panel_id=panel.id,
                    removed=_named(removed[chunk], transition.ids),
                    added=_named(added[chunk], transition.ids),
                )
            )


def _named(edges: Ints, ids: list[str]) -> list[Edge]:
    return [Edge(source=ids[source], target=ids[target]) for source, target in edges.tolist()]
