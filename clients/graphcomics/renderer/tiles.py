"""The tiles as a page or a film."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from graphcomics.drawing.poster import Block, flowed
from graphcomics.renderer.reels import Reel, Section
from graphcomics.renderer.view_subject import GAP, ViewSubject, alt_of, time_bar
from graphcomics.tiles import Tile


class TilesSubject(ViewSubject):
    def _tiles(self) -> list[Tile]:
        (first, last), tiles = self.ends, [*map(Tile.of, self.plan.tiles)]
        inside = [
            t
            for t in tiles
            if (t.last > first and t.first < last) or first <= t.first <= t.last <= last
        ]
        return inside or [Tile("slice", first, first)]

    def sheets(self, doing: str, paged: bool) -> Iterator[Block]:
        shots = [tile.shot(self.page.progress.get(f"tile {tile.first}")) for tile in self._tiles()]
        yield self._poster(
            flowed(self._blocks(shots, doing), self._columns(len(shots), self.plan.size), GAP)
        )

    def film(self, doing: str, fps: float) -> Iterator[tuple[Block, int]]:
        """Each tile in turn: a still for --seconds, and an animation with half that for a step."""
        shots, frames, hold = (
            [],
            max(round(fps * self.page.seconds / 2), 1),
            max(round(fps * self.page.seconds), 1),
        )
        for tile in self._tiles():
            count = (tile.last - tile.first) * frames * (tile.kind == "animation")
            shots += [
                (tile.shot(tile.first + step / frames), 1 if count else hold)
                for step in range(count + 1)
            ]
        blocks, done, total = (
            self._blocks([shot for shot, _ in shots], doing),
            0,
            sum(n for _, n in shots),
        )
        legend = [entry for entry in self.plan.legend if not entry.still_only]
        for block, (_, repeats) in zip(blocks, shots, strict=True):
            bar = time_bar(block.width, (done := done + repeats) / total)
            yield self._poster(flowed([block, bar], 1, 4), legend), repeats

    def sections(self, doing: str) -> list[Section]:
        reels = []
        for tile in self._tiles():
            steps = (tile.last - tile.first) * (tile.kind == "animation")
            times = [tile.first + part / 4 for part in range(4 * steps + 1)] if steps else []
            still, *frames = self._pictures([*map(tile.shot, [None, *times])], doing)
            reels.append(Reel(still, alt_of(still), frames, steps * self.page.seconds / 2))
        return [Section(reels, zoom=1.4)]

    def _details(self) -> dict[str, Any]:
        return {"tiles": [*map(asdict, self._tiles())]}
