"""Requests for scenes and frames. Workers draw the outlines; all else is computed here."""

import asyncio
from collections.abc import AsyncIterator, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from graphcomics_api.storage.v1 import records_pb2 as stored
from graphcomics_api.v1 import staging_pb2 as api
from graphcomics_api.v1.network_pb2 import Edge
from graphcomics_api.v1.scene_pb2 import Frame, Scene, View
from graphcomics_services.comic.model import END, START
from graphcomics_services.sessions.records import find_comic
from graphcomics_services.staging.backend import Backend
from graphcomics_services.staging.checks import within
from graphcomics_services.staging.designs import Designs, PanelViews
from graphcomics_services.store.blobs import key_of
from graphcomics_services.views.design import Design
from graphcomics_services.views.panel import PanelView, Rings, Wanted
from graphcomics_services.views.scene import build_scene

Shot = tuple[PanelView, float]
_BATCH = 32  # frames whose outlines make one job


@dataclass(frozen=True)
class _Staged:
    session: stored.SessionRecord
    record: stored.ComicRecord
    views: PanelViews

    @property
    def design(self) -> Design:
        return self.views.design

    def scene(self) -> Scene:
        return build_scene(self.design, self.session.title, self.session.revision)


class FrameRequests:
    def __init__(self, backend: Backend) -> None:
        self._backend, self._designs = backend, Designs(backend.cache)

    def _stage(self, view: View) -> _Staged:
        session = self._backend.workspace.sessions.at(view.session_id, view.revision)
        record = find_comic(session, view.comic_id)
        return _Staged(session, record, self._designs.of(record, view.style))

    def scene(self, request: api.GetSceneRequest) -> api.GetSceneResponse:
        return api.GetSceneResponse(scene=self._stage(request.view).scene())

    def facts(self, request: api.ListFactsRequest) -> api.ListFactsResponse:
        design = self._stage(request.view).design
        design.comic.panel(request.panel_id)
        answer, ids, ends = api.ListFactsResponse(), design.transition.ids, design.transition.edges
        for fact, sentence in design.tellings[request.panel_id].facts:
            made = answer.facts.add(
                kind=fact.kind, text=sentence, before=fact.before, after=fact.after
            )
            for group in fact.groups:
                made.groups.add(nodes=[ids[node] for node in group.tolist()])
            for field, rows in ((made.removed, fact.removed), (made.added, fact.added)):
                field.extend(Edge(source=ids[u], target=ids[v]) for u, v in ends[rows].tolist())
        return answer

    async def frame(self, request: api.GetFrameRequest) -> api.GetFrameResponse:
        progress = within("progress", request.progress, 0, 1)

        def prepare() -> tuple[_Staged, PanelView]:
            staged = self._stage(request.view)
            return staged, staged.views.panel(request.panel_id)

        staged, panel = await asyncio.to_thread(prepare)
        rings = await self._rings(staged, [(panel, progress)])
        frame = await asyncio.to_thread(panel.frame, progress, rings)
        return api.GetFrameResponse(frame=frame, revision=staged.session.revision)

    async def stream(
        self, request: api.StreamFramesRequest
    ) -> AsyncIterator[api.StreamFramesResponse]:
        rate = within("frames_per_second", request.frames_per_second or 30, 1, 120)
        seconds = within("seconds_per_panel", request.seconds_per_panel or 2, 0.1, 60)
        count = 1 if request.stills else max(round(rate * seconds), 2)
        staged = await asyncio.to_thread(self._stage, request.view)
        comic = staged.design.comic
        panel_ids = request.panel_ids or [START, *(panel.id for panel in comic.panels), END]
        for panel_id in set(request.panel_ids) - {START, END}:
            comic.panel(panel_id)
        yield api.StreamFramesResponse(scene=await asyncio.to_thread(staged.scene))
        async for frame in self._frames(staged, _shots(staged.views, panel_ids, count)):
            yield api.StreamFramesResponse(frame=frame)

    async def _frames(self, staged: _Staged, shots: Iterable[Shot]) -> AsyncIterator[Frame]:
        """While one batch is sent, a worker draws the outlines of the next."""
        remaining = iter(shots)

        async def prepare() -> tuple[list[Shot], Rings]:
            batch = await asyncio.to_thread(lambda: list(islice(remaining, _BATCH)))
            return batch, await self._rings(staged, batch)

        coming = asyncio.create_task(prepare())
        try:
            while (ready := await coming)[0]:
                coming = asyncio.create_task(prepare())
                for panel, progress in ready[0]:
                    yield await asyncio.to_thread(panel.frame, progress, ready[1])
        finally:
            coming.cancel()

    async def _rings(self, staged: _Staged, shots: Sequence[Shot]) -> Rings:
        wanted = sorted({key for panel, progress in shots for key in panel.outlines(progress)})
        if not wanted:
            return {}
        order, blobs = _order(staged, wanted), self._backend.workspace.blobs
        await self._backend.result(
            order.result_key, stored.JobRecord(job=api.Job(description="Outlining"), outlines=order)
        )
        batch = stored.OutlineBatch.FromString(await asyncio.to_thread(blobs.get, order.result_key))
        return {key: mark.rings for key, mark in zip(wanted, batch.outlines, strict=True)}


def _shots(views: PanelViews, panel_ids: Iterable[str], count: int) -> Iterable[Shot]:
    for panel_id in panel_ids:
        panel = views.panel(panel_id)
        for index in range(1 if panel.is_slice else count):
            yield panel, index / max(count - 1, 1)


def _order(staged: _Staged, wanted: list[Wanted]) -> stored.OutlineOrder:
    order = stored.OutlineOrder(
        transition_key=staged.record.transition_key,
        parts=[stored.PartRecord(nodes=part.nodes) for part in staged.record.parts],
        style=staged.design.style.outline,
        places=[place for place, _, _ in wanted],
        stages=[stage for _, stage, _ in wanted],
        shares=[share for _, _, share in wanted],
    )
    order.result_key = key_of("outlines1", order)
    return order
