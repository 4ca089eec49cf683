"""A row of small multiples, diffs and animations that covers all slices."""

from dataclasses import dataclass
from typing import Literal, get_args

from graphcomics.options import Style, enum_name, whole
from graphcomics.views import Picture, Views
from graphcomics_api.v1 import pictures_pb2 as api
from graphcomics_api.v1 import views_pb2 as state
from graphcomics_api.v1.comic_pb2 import Edit

TileKind = Literal["slice", "diff", "animation"]


@dataclass(frozen=True)
class Tile:
    kind: TileKind
    first: int
    last: int

    @classmethod
    def of(cls, message: state.Tile) -> "Tile":
        return cls(get_args(TileKind)[message.kind - 1], message.first, message.last)

    def message(self) -> state.Tile:
        return state.Tile(
            kind=enum_name("TILE_KIND", TileKind, self.kind),
            first=whole(self.first, "A slice"),
            last=whole(self.last, "A slice"),
        )

    def shot(self, time: float | None = None) -> api.Shot:
        return api.Shot(
            tile=api.TileShot(tile=self.message(), time=time if self.kind == "animation" else None)
        )

    def conversion(self, each_step: bool = False) -> Edit:
        return Edit(convert_tiles=state.ConvertTiles(tile=self.message(), each_step=each_step))


class Tiles(Views):
    kind = api.VIEW_KIND_TILES

    def tiles(self) -> list[Tile]:
        """At first: diffs where nodes move little, and animations where they move much."""
        return [*map(Tile.of, self.plan().tiles)]

    def convert(self, first: int, last: int, kind: TileKind, *, each_step: bool = False) -> None:
        """Shows a range as small multiples, as one diff or animation, or as one for each step."""
        self.apply(Tile(kind, first, last).conversion(each_step))

    def picture(self, tile: Tile, time: float | None = None, style: Style | None = None) -> Picture:
        """An animation is shown at a `time` from its first slice to its last, or with trails."""
        return next(self.pictures([tile.shot(time)], style))
