"""The timeline: staged transitions between any two slices, thumbnails, tracks and queries."""

from collections.abc import Iterable, Iterator

from graphcomics.comic import node_ids
from graphcomics.options import Style, whole
from graphcomics.views import Picture, Views, settings
from graphcomics_api.v1 import pictures_pb2 as api
from graphcomics_api.v1.comic_pb2 import Edit
from graphcomics_api.v1.views_pb2 import EditQuery, EditTrack


def thumbnail_shots(track: Iterable[int]) -> list[api.Shot]:
    """Each is compared with the one before it on its track."""
    slices = list(track)
    pairs = zip(slices, [*slices[:1], *slices], strict=False)
    return [
        api.Shot(thumbnail=api.ThumbnailShot(slice=index, previous=before))
        for index, before in pairs
    ]


def transition_shots(start: int, end: int, count: int) -> list[api.Shot]:
    steps = (
        api.TransitionShot(start_slice=start, end_slice=end, progress=i / (count - 1))
        for i in range(count)
    )
    return [api.Shot(transition=step) for step in steps]


class Timeline(Views):
    kind = api.VIEW_KIND_TIMELINE

    @property
    def tracks(self) -> dict[int, tuple[int, ...]]:
        """Track 0 has every slice."""
        further = sorted(self.state.timeline.tracks.items())
        return {0: tuple(range(self.slice_count))} | {
            number: tuple(track.slices) for number, track in further
        }

    @property
    def queries(self) -> dict[str, tuple[str, ...]]:
        return {
            name: tuple(query.nodes) for name, query in sorted(self.state.timeline.queries.items())
        }

    def configure(
        self,
        *,
        removed: bool | None = None,
        added: bool | None = None,
        unchanged: bool | None = None,
        speed: float | None = None,
        loop: bool | None = None,
        animated: bool | None = None,
    ) -> None:
        """The first three say what thumbnails show. What is not given stays as it is."""
        shown = {
            "hide_removed": removed,
            "hide_added": added,
            "hide_unchanged": unchanged,
            "animation_off": animated,
        }
        values = {"speed": speed, "loop": loop} | {
            name: not on for name, on in shown.items() if on is not None
        }
        self.apply(settings({f"timeline.{name}": x for name, x in values.items() if x is not None}))

    def set_query(self, name: str, nodes: Iterable[object]) -> None:
        """With no nodes, the query is removed."""
        self.apply(Edit(edit_query=EditQuery(query=name, add=node_ids(nodes), clear=True)))

    def refine_query(
        self, name: str, add: Iterable[object] = (), remove: Iterable[object] = ()
    ) -> None:
        self.apply(
            Edit(edit_query=EditQuery(query=name, add=node_ids(add), remove=node_ids(remove)))
        )

    def set_track(self, number: int, slices: Iterable[int]) -> None:
        """A track from 1 to 9. With no slices, it is removed."""
        wanted = {whole(index, "A slice") for index in slices}
        others = set(self.tracks.get(number, ())) - wanted
        self.apply(
            Edit(edit_track=EditTrack(track=whole(number, "The track"), add=wanted, remove=others))
        )

    def frames(
        self, start: int, end: int, fps: float = 30, style: Style | None = None
    ) -> Iterator[Picture]:
        """The staged transition from any slice to any other."""
        seconds = sum(stage.seconds for stage in self.plan(style).stages) / (
            self.state.timeline.speed or 1
        )
        shots = transition_shots(
            whole(start, "--from"), whole(end, "--to"), max(round(fps * seconds), 1) + 1
        )
        return self.pictures(shots, style)

    def thumbnails(self, track: int = 0, style: Style | None = None) -> Iterator[Picture]:
        return self.pictures(thumbnail_shots(self.tracks.get(track, ())), style)
