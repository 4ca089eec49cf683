"""A comic as a page, a film or data."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby, islice
from pathlib import Path

from graphcomics.drawing.poster import Block, poster
from graphcomics.drawing.sheet import Sheet, choose_columns
from graphcomics.errors import InvalidInputError
from graphcomics.options import Page
from graphcomics.renderer.data import comic_document, write_json
from graphcomics.renderer.gexf import write_gexf
from graphcomics.renderer.reels import Album, Reel, Section
from graphcomics.renderer.save import reported
from graphcomics.view import ComicView
from graphcomics.views import Picture
from graphcomics_api.v1.comic_pb2 import PHASE_UNSPECIFIED
from graphcomics_api.v1.scene_pb2 import Frame, Scene

_HTML_MARKS = 400_000  # nodes and edges in all frames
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
    def scene(self) -> Scene:
        return self._view.scene()

    @property
    def _shown(self) -> list[str]:
        return self._chosen or [card.id for card in self.scene.panels]

    def title(self) -> str:
        return self.scene.title if self.page.title is None else self.page.title

    def texts(self) -> Iterable[str]:
        scene = self.scene
        captions = (card.caption for card in scene.panels)
        return [
            self.title(),
            scene.subtitle,
            *scene.node_labels,
            *captions,
            *(e.text for e in scene.legend),
        ]

    def _poster(self, body: Block) -> Block:
        return poster(body, self.title(), self.scene.subtitle, self.scene.legend, self.page.theme)

    def _at_its_progress(self, still: Frame) -> Frame:
        progress = self.page.progress.get(still.panel_id)
        return self._view.frame(still.panel_id, progress) if progress else still

    def body(self, doing: str) -> Block:
        self.scene, stills = self._view.stills(self._chosen)
        page, cells = self.page, [[name] for name in self._shown]
        columns = choose_columns(self.scene, len(cells), page.arrangement)
        if page.columns and page.arrangement != "strip":
            columns = page.columns
        frames = reported(
            self._view.connection, map(self._at_its_progress, stills), len(cells), doing
        )
        return Sheet(self.scene, cells, columns).showing(frames)

    def sheets(self, doing: str, paged: bool) -> Iterator[Block]:
        yield self._poster(self.body(doing))

    def film_sheet(self) -> Sheet:
        return Sheet(self.scene, [self._shown], 1)

    def reel(self, doing: str, fps: float) -> Iterator[tuple[Block, int]]:
        """Progress 0 shows all changes at once, which would flash; the next frame stands in."""
        self.scene, frames = self._view.play(self._chosen, fps, self.page.seconds)
        count = (len(self._chosen) or len(self._shown) - 2) * fps * self.page.seconds
        sheet, owed = self.film_sheet(), 0
        for frame in reported(self._view.connection, frames, count, doing):
            if frame.phase == PHASE_UNSPECIFIED:
                yield sheet.showing([frame]), round(HOLD_SECONDS * fps)
            elif frame.progress == 0:
                owed = 1
            else:
                yield sheet.showing([frame]), 1 + owed
                owed = 0

    def film(self, doing: str, fps: float) -> Iterator[tuple[Block, int]]:
        return ((self._poster(block), repeats) for block, repeats in self.reel(doing, fps))

    def sample_bodies(self) -> Iterator[Block]:
        sheet = self.film_sheet()
        return (sheet.showing([frame]) for frame in islice(self._view.stills(self._chosen)[1], 16))

    def samples(self) -> Iterator[Block]:
        return map(self._poster, self.sample_bodies())

    def album(self, doing: str) -> Album:
        """Large graphs get fewer frames. Their number leaves one on each border of a phase."""
        scene, view, shown = self.scene, self._view, self._shown
        marks = (len(scene.node_ids) + len(scene.edge_ends) // 8) * len(shown)
        count = 1 + 3 * min(max(_HTML_MARKS // (3 * marks + 1), 1), 6)
        frames = reported(
            view.connection, view.play(self._chosen, count, 1)[1], count * len(shown), doing
        )
        cards, reels = {card.id: card for card in scene.panels}, []
        for name, own in groupby(frames, lambda frame: frame.panel_id):
            card, (still, *moving) = cards[name], (Picture(scene, frame) for frame in own)
            start = [Picture(scene, view.frame(name, 1e-9))] if moving else []
            alt = f"{card.heading}: {card.summary}. {card.caption}".strip()
            track = [(color, 1.0) for color in card.phase_colors]
            reels.append(Reel(still, alt, start + moving, self.page.seconds, card, track))
        section = Section(reels, zoom=min(max(400 / scene.width, 0.85), 1.4))
        return Album(self.title(), scene.subtitle, scene.legend, [section], self.page.theme)

    def write_data(self, kind: str, path: Path) -> None:
        if kind == "json":
            write_json(comic_document(self._view), path)
        else:
            write_gexf(self._view.connection, self._view.network(), path)
