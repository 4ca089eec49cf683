"""The designs of the views that were asked for last, so that a next frame costs little."""

from functools import lru_cache, partial

from graphcomics_api.storage.v1.records_pb2 import ComicRecord
from graphcomics_api.v1.scene_pb2 import Style
from graphcomics_services.comic.transition import Transition
from graphcomics_services.recent import Recent
from graphcomics_services.sessions.cache import Cache
from graphcomics_services.sessions.records import read_comic, tellings_of
from graphcomics_services.store.blobs import key_of
from graphcomics_services.views.design import Design
from graphcomics_services.views.panel import PanelView

_BUDGET, _OVERHEAD = 1_000_000, 5000  # in nodes and edges


class PanelViews:
    def __init__(self, design: Design, key: str) -> None:
        self.key = key
        self.design, self.panel = design, lru_cache(4)(partial(PanelView, design))
        self.size = len(design.labels) + len(design.transition.edges) + _OVERHEAD


class Designs:
    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._recent: Recent[PanelViews] = Recent(_BUDGET, lambda views: views.size)

    def of(self, record: ComicRecord, style: Style) -> PanelViews:
        def make() -> PanelViews:
            transition = self._cache.get(record.transition_key, Transition)
            design = Design(transition, read_comic(record), style)
            design.tellings = tellings_of(record, self._cache, design.schedule)
            return PanelViews(design, key)

        key = key_of("design", record, style)
        return self._recent.get(key, make)
