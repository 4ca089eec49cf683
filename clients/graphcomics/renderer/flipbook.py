"""The flip-book as pages or a film."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from typing import Any

from graphcomics.drawing.canvas import INK, Canvas, Pen
from graphcomics.drawing.poster import Block, placed
from graphcomics.flipbook import cell_ranges
from graphcomics.renderer.reels import Reel, Section
from graphcomics.renderer.view_subject import ViewSubject
from graphcomics_api.v1 import pictures_pb2 as api


class FlipbookSubject(ViewSubject):
    def _cell(self, index: int) -> int:
        return bisect_right(self.plan.cells, index) - 1

    def _spreads(
        self, spreads: list[tuple[int, int]], overview: bool, doing: str
    ) -> Iterator[Block]:
        """Each is the first cell of a page, and the cell of the large single beside it."""
        shots = [
            shot
            for first, cell in spreads
            for shot in (
                api.Shot(page=api.PageShot(first_cell=first, overview=overview)),
                api.Shot(single=cell),
            )
        ]
        pictures = self._pictures(shots, doing)
        for (first, cell), page, single in zip(spreads, pictures, pictures, strict=False):
            left, top, width, height = page.cell_box(cell - first)
            border = Pen(INK, 1.2)
            mark = Block(0, 0, partial(_frame_around, width=width, height=height, pen=border))
            blocks = [
                (0.0, 0.0, self._block(page)),
                (left, top, mark),
                (page.scene.width + 16, 0.0, self._block(single)),
            ]
            yield self._poster(placed(blocks), page.scene.legend)

    def _pages(self, plan: api.Plan) -> list[tuple[int, int]]:
        """The large single is the current slice if the page has it, or else its busiest cell."""
        first, last = map(self._cell, self.ends)
        size, current = plan.rows * plan.columns, self._cell(self.views.current)
        chosen = self.views.visited or self.views.current
        spreads = []
        for start in range(first, last + 1, size):
            cells = range(start, min(start + size, len(plan.cells)))
            busiest = max(cells, key=plan.cell_edges.__getitem__)
            spreads.append((start, current if chosen and current in cells else busiest))
        return spreads

    def sheets(self, doing: str, paged: bool) -> Iterator[Block]:
        overview = not paged and self.page.arrangement != "grid"
        spreads = self._pages(self.views.plan(self.style, overview=overview))
        if not paged and len(spreads) > 1 and self.start is None:
            self.warnings.append(
                f"This is page 1 of {len(spreads):,}. "
                "A PDF has them all, and --from chooses the first slice."
            )
        return self._spreads(spreads if paged else spreads[:1], overview, doing)

    def film(self, doing: str, fps: float) -> Iterator[tuple[Block, int]]:
        """Page by page. If there is only one, the large single goes through its cells."""
        spreads, (first, last) = self._pages(self.plan), map(self._cell, self.ends)
        if len(spreads) == 1:
            spreads = [(first, cell) for cell in range(first, last + 1)]
        frames = max(round(fps / (self.views.state.flipbook.rate or 1)), 1)
        return ((block, frames) for block in self._spreads(spreads, False, doing))

    def sections(self, doing: str) -> list[Section]:
        """One slider flips the pages. The other goes through up to 100 large singles."""
        spreads, (first, last) = self._pages(self.plan), map(self._cell, self.ends)
        cells = range(first, last + 1) if last - first < 100 else [cell for _, cell in spreads]
        rate, reels = self.views.state.flipbook.rate or 1, []
        for shots, alt in (
            (
                [api.Shot(page=api.PageShot(first_cell=start)) for start, _ in spreads],
                self.plan.subtitle,
            ),
            (
                [api.Shot(single=cell) for cell in cells[:: math.ceil(len(cells) / 100)]],
                "One cell, large",
            ),
        ):
            frames = list(self._pictures(shots, doing))
            reels.append(Reel(frames[0], alt, frames, len(frames) / rate, blends=False))
        return [Section(reels)]

    def _details(self) -> dict[str, Any]:
        order = next(self._pictures([api.Shot(single=0)])).scene.node_ids
        cells = cell_ranges(self.plan, self.views.slice_count)
        return {"order": list(order), "cells": [[cell[0], cell[-1]] for cell in cells]}


def _frame_around(canvas: Canvas, width: float, height: float, pen: Pen) -> None:
    canvas.rectangle(0, 0, width, height, 0, pen)
