"""The data behind a comic, in chunks that fit a gRPC message."""

from collections.abc import Iterator

from graphcomics_api.v1 import staging_pb2 as api
from graphcomics_api.v1.network_pb2 import Edge
from graphcomics_services.arrays import Ints
from graphcomics_services.comic.schedule import Schedule, beats_of
from graphcomics_services.comic.transition import Transition
from graphcomics_services.network.model import Network
from graphcomics_services.network.placement import Placement
from graphcomics_services.network.slices import Slicer, SliceTable
from graphcomics_services.sessions.records import find_comic, read_comic
from graphcomics_services.staging.backend import Backend

_CHUNK_BYTES = 2 << 20


def export_comic(
    backend: Backend, request: api.ExportComicRequest
) -> Iterator[api.ExportComicResponse]:
    session = backend.workspace.sessions.at(request.session_id, request.revision)
    record, cache = find_comic(session, request.comic_id), backend.cache
    network = cache.get(session.network_key, Network)
    windows, ids = cache.get(record.slices_key, SliceTable).windows, network.nodes.ids
    rows = max(_CHUNK_BYTES // (16 * max(map(len, ids), default=0) + 64), 1)

    def chunks(*sizes: int) -> Iterator[slice]:
        return (slice(start, start + rows) for start in range(0, max(*sizes, 1), rows))

    slicer, placement = Slicer(network, windows), cache.get(record.layout_key, Placement)
    for index, positions in zip(record.slices, placement.positions, strict=True):
        piece = slicer[index]
        for chunk in chunks(len(piece.nodes), len(piece.edges)):
            yield api.ExportComicResponse(
                slice=api.SliceChunk(
                    index=index,
                    label=windows.labels[index],
                    nodes=[ids[node] for node in piece.nodes[chunk].tolist()],
                    positions=positions[chunk].ravel().tolist(),
                    edges=_named(piece.edges[chunk], ids),
                    weights=piece.weights[chunk].tolist(),
                )
            )
    transition = cache.get(record.transition_key, Transition)
    schedule = Schedule(transition, [part.nodes for part in record.parts])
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
