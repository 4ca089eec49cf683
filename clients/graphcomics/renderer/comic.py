"""A comic as a page, a film or data."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from pathlib import Path

from graphcomics.drawing.poster import Block, poster
from graphcomics.drawing.sheet import Sheet, choose_columns
from graphcomics.errors import InvalidInputError
from graphcomics.options import Page
from graphcomics.renderer.data import comic_document, write_json
from graphcomics.renderer.gexf import write_gexf
from graphcomics.renderer.save import reported
from graphcomics.view import ComicView
from graphcomics_api.v1.comic_pb2 import PHASE_UNSPECIFIED
from graphcomics_api.v1.scene_pb2 import Frame, Scene

HOLD_SECONDS = 1  # on the start and end panels


class ComicSubject:
    def __init__(self, view: ComicView, page: Page) -> None:
        self._view, self.page, self.warnings = view, page, list[str]()
        self._chosen: list[str] = []  # empty means all
        if page.panel is not None:
            panels = view.comic().panels
            if not 1 <= page.panel <= len(panels):
                raise InvalidInputError(
                    f"There is no panel {page.panel}. Choose from 1 to {len(panels)}."
                )
            self._chosen = [panels[page.panel - 1].id]

    @cached_property
    def _scene(self) -> Scene:
        return self._view.scene()

    @property
    def _shown(self) -> list[str]:
        return self._chosen or [card.id for card in self._scene.panels]

    def title(self) -> str:
        return self._scene.title if self.page.title is None else self.page.title

    def texts(self) -> Iterable[str]:
        scene = self._scene
        captions = (card.caption for card in scene.panels)
        return [
            self.title(),
            scene.subtitle,
            *scene.node_labels,
            *captions,
            *(e.text for e in scene.legend),
        ]

    def _poster(self, body: Block) -> Block:
        return poster(body, self.title(), self._scene.subtitle, self._scene.legend, self.page.theme)

    def _at_its_progress(self, still: Frame) -> Frame:
        progress = self.page.progress.get(still.panel_id)
        return self._view.frame(still.panel_id, progress) if progress else still

    def sheets(self, doing: str, paged: bool) -> Iterator[Block]:
        self._scene, stills = self._view.stills(self._chosen)
        page, cells = self.page, [[name] for name in self._shown]
        columns = choose_columns(self._scene, len(cells), page.arrangement)
        if page.columns and page.arrangement != "strip":
            columns = page.columns
        frames = reported(
            self._view.connection, map(self._at_its_progress, stills), len(cells), doing
        )
        yield self._poster(Sheet(self._scene, cells, columns).showing(frames))

    def film(self, doing: str, fps: float) -> Iterator[tuple[Block, int]]:
        """Progress 0 shows all changes at once, which would flash; the next frame stands in."""
        self._scene, frames = self._view.play(self._chosen, fps, self.page.seconds)
        count = (len(self._chosen) or len(self._shown) - 2) * fps * self.page.seconds
        sheet, owed = Sheet(self._scene, [self._shown], 1), 0
        for frame in reported(self._view.connection, frames, count, doing):
            if frame.phase == PHASE_UNSPECIFIED:
                yield self._poster(sheet.showing([frame])), round(HOLD_SECONDS * fps)
            elif frame.progress == 0:
                owed = 1
            else:
                yield self._poster(sheet.showing([frame])), 1 + owed
                owed = 0

    def samples(self) -> Iterator[Block]:
        sheet = Sheet(self._scene, [self._shown], 1)
        for frame in islice(self._view.stills(self._chosen)[1], 16):
            yield self._poster(sheet.showing([frame]))

    def write_data(self, kind: str, path: Path) -> None:
        if kind == "json":
            write_json(comic_document(self._view), path)
        else:
            write_gexf(self._view.connection, self._view.network(), path)
