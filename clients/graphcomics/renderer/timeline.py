"""The timeline as a page or a film."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from graphcomics.drawing.poster import Block, flowed, heading
from graphcomics.renderer.reels import Reel, Section
from graphcomics.renderer.view_subject import GAP, ViewSubject, alt_of, time_bar
from graphcomics.timeline import thumbnail_shots, transition_shots
from graphcomics_api.v1 import pictures_pb2 as api

_HOLD_SECONDS = 0.5


class TimelineSubject(ViewSubject):
    def _pair(self) -> tuple[int, int]:
        """As for a comic, one number names a slice and its neighbour."""
        last, current = self.views.slice_count - 1, self.views.current
        if self.start is not None:
            return self.start, min(self.start + 1, last) if self.end is None else self.end
        end = min(max(current, 1), last) if self.end is None else self.end
        return max(end - 1, 0), end

    def _tracks(self) -> dict[int, list[int]]:
        further = sorted(self.views.state.timeline.tracks.items())
        return {0: [*range(self.views.slice_count)]} | {
            n: list(track.slices) for n, track in further
        }

    def sheets(self, doing: str, paged: bool) -> Iterator[Block]:
        start, end = self._pair()
        shot = api.TransitionShot(
            start_slice=start, end_slice=end, progress=self.page.progress.get("transition")
        )
        large, small = next(self._blocks([api.Shot(transition=shot)])), self.plan.other_size
        tracks = self._tracks()
        beside = sum(map(len, tracks.values())) <= 24 and self.page.arrangement == "auto"
        if beside:
            columns = self.page.columns or math.ceil(
                len(tracks[0]) / max(large.height // (small.height + 5), 1)
            )
        else:
            columns = max(self._columns(len(tracks[0]), small), int(large.width // small.width))
        rows: list[Block] = []
        for number, slices in tracks.items():
            rows += [heading(f"Track {number}", 60)] * bool(number)
            rows.append(flowed(self._blocks(thumbnail_shots(slices), doing), columns, 5))
        yield self._poster(flowed([large, flowed(rows, 1, 8)], 2 if beside else 1, GAP))

    def film(self, doing: str, fps: float) -> Iterator[tuple[Block, int]]:
        """From --from straight to --to, or else through every slice."""
        settings, whole = self.views.state.timeline, self.start is None and self.end is None
        speed, slices = settings.speed or 1, range(self.views.slice_count)
        steps = list(pairwise(slices)) if whole and len(slices) > 1 else [self._pair()]
        count = (
            2
            if settings.animation_off
            else max(round(fps * sum(s.seconds for s in self.plan.stages) / speed), 1) + 1
        )
        shots = [
            api.Shot(transition=api.TransitionShot(start_slice=steps[0][0], end_slice=steps[0][0]))
        ]
        shots += [shot for step in steps for shot in transition_shots(*step, count)[1:]]
        hold = max(round(fps * _HOLD_SECONDS * (1 + settings.animation_off) / speed), 1)
        for number, block in enumerate(self._blocks(shots, doing)):
            bar = time_bar(block.width, number / (len(shots) - 1))
            yield self._poster(flowed([block, bar], 1, 4)), 1 if number % (count - 1) else hold

    def sections(self, doing: str) -> list[Section]:
        """Eight frames a step leave one on each border of a stage."""
        (first, last), stages = self.ends, self.plan.stages
        steps, count = list(pairwise(range(first, last + 1))), 8 if last - first <= 200 else 4
        shots = [api.Shot(transition=api.TransitionShot(start_slice=first, end_slice=first))]
        shots += [shot for step in steps for shot in transition_shots(*step, count + 1)[1:]]
        frames = list(self._pictures(shots, doing))
        seconds = (
            len(steps)
            * sum(stage.seconds for stage in stages)
            / (self.views.state.timeline.speed or 1)
        )
        track = (
            [(stage.color, stage.seconds) for stage in stages] * len(steps)
            if len(steps) <= 60
            else []
        )
        sections = [
            Section([Reel(frames[0], self.plan.subtitle, frames, seconds, track=track)], zoom=1.3)
        ]
        for number, all_slices in self._tracks().items():
            slices = [index for index in all_slices if first <= index <= last]
            pictures = zip(slices, self._pictures(thumbnail_shots(slices), doing), strict=True)
            reels = [
                Reel(p, alt_of(p), leads_to=(i - first) / max(last - first, 1)) for i, p in pictures
            ]
            sections.append(Section(reels, f"Track {number}" * bool(number), zoom=1.1))
        return sections

    def _details(self) -> dict[str, Any]:
        queries = sorted(self.views.state.timeline.queries.items())
        return {
            "tracks": list(self._tracks().values()),
            "queries": {name: list(q.nodes) for name, q in queries},
        }
