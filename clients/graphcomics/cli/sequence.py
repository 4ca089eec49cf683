"""The flags of the timeline, the tiles and the flip-book."""

import re
from dataclasses import dataclass, fields
from typing import Annotated, Any, get_args

from graphcomics.cli.flags import LayoutFlags, option
from graphcomics.cli.shown import ViewFlags
from graphcomics.errors import InvalidInputError
from graphcomics.flipbook import Aggregation, ColorScale, Comparison, Flipbook, Metaphor
from graphcomics.options import listed, one_of
from graphcomics.session import Session
from graphcomics.tiles import TileKind, Tiles
from graphcomics.timeline import Timeline
from graphcomics.views import Views
from graphcomics_api.text import quoted

_CHANGES = ("removed", "added", "unchanged")


def _match(pattern: str, text: str, flag: str, example: str) -> re.Match[str]:
    if found := re.fullmatch(pattern, text.strip(), re.ASCII | re.DOTALL):
        return found
    raise InvalidInputError(f"{flag} has {quoted(text)}. Write it like {example}.")


def _range(text: str, flag: str) -> tuple[int, int]:
    found = _match(r"(\d{1,9})(?:-(\d{1,9}))?", text, flag, "3-7")
    return int(found[1]), int(found[2] or found[1])


@dataclass(frozen=True)
class TimelineFlags:
    query: Annotated[
        list[str] | None,
        option("Timeline", "Nodes inside a polygon. May be repeated.", metavar="NAME=ID,..."),
    ] = None
    track: Annotated[
        list[str] | None,
        option("Timeline", "A further track of these slices. May be repeated.", metavar="I,J,..."),
    ] = None
    show: Annotated[
        str | None,
        option("Timeline", "In thumbnails, any of: removed, added, unchanged.", metavar="NAME,..."),
    ] = None
    speed: Annotated[
        float | None, option("Timeline", "Of a video. At 1, a step takes 1.2 s.", metavar="X")
    ] = None

    def apply(self, timeline: Timeline) -> None:
        for text in self.query or ():
            name, nodes = _match(r"([^=]+)=(.+)", text, "--query", "team=Ada,Bo").groups()
            timeline.set_query(name, listed(nodes))
        for number, text in enumerate(self.track or (), 1):
            ranges = (_range(part, "--track") for part in listed(text))
            timeline.set_track(
                number,
                [
                    i
                    for first, last in ranges
                    for i in range(first, min(last, first + timeline.slice_count) + 1)
                ],
            )
        if self.show is not None:
            shown = [
                _match("|".join(_CHANGES), name, "--show", "removed,added")[0]
                for name in listed(self.show)
            ]
            timeline.configure(**{name: name in shown for name in _CHANGES})
        if self.speed is not None:
            timeline.configure(speed=self.speed or -1)  # zero would mean the default


@dataclass(frozen=True)
class TilesFlags:
    tiles: Annotated[
        str | None,
        option(
            "Tiles",
            "Such as diff:0-3,animation:3-7,slice:8. "
            "`diffs` is one for each step; a kind alone covers all slices.",
            metavar="KIND:I-J,...",
        ),
    ] = None

    def apply(self, tiles: Tiles) -> None:
        for text in listed(self.tiles or ""):
            name, _, span = text.partition(":")
            kind: Any = one_of(
                TileKind,
                name.removesuffix("s") if name.removesuffix("s") in get_args(TileKind) else name,
                "kind of tile",
            )
            first, last = _range(span, "--tiles") if span else (0, tiles.slice_count - 1)
            tiles.convert(first, last, kind, each_step=name.endswith("s"))


@dataclass(frozen=True)
class FlipbookFlags:
    grid: Annotated[
        str | None, option("Flip-book", "The cells on a page, such as 4x6.", metavar="ROWSxCOLUMNS")
    ] = None
    metaphor: Annotated[
        Metaphor | None, option("Flip-book", "How cells are drawn. Default: radial.")
    ] = None
    cell: Annotated[
        list[str] | None,
        option("Flip-book", "One cell's own metaphor. May be repeated.", metavar="SLICE=METAPHOR"),
    ] = None
    order: Annotated[
        str | None,
        option("Flip-book", "Of the nodes: cluster, name or an attribute.", metavar="BY"),
    ] = None
    splat: Annotated[
        bool | None,
        option("Flip-book", "Shade edges by density. Default: on.", "--splat/--no-splat"),
    ] = None
    color_scale: Annotated[ColorScale | None, option("Flip-book", "The colours of weights.")] = None
    span: Annotated[int | None, option("Flip-book", "Slices in each cell.", metavar="N")] = None
    ranges: Annotated[
        str | None, option("Flip-book", "Slices that are one cell each.", metavar="I-J,...")
    ] = None
    aggregate: Annotated[
        Aggregation | None, option("Flip-book", "An edge's weight in a cell of several slices.")
    ] = None
    compare: Annotated[
        Comparison | None, option("Flip-book", "Show only what a cell has gained or lost.")
    ] = None
    weights: Annotated[
        str | None,
        option("Flip-book", "Keep these weights. Either end may be left out.", metavar="LOW:HIGH"),
    ] = None
    path: Annotated[
        str | None, option("Flip-book", "Mark the shortest path in each cell.", metavar="ID,ID")
    ] = None
    rate: Annotated[
        float | None, option("Flip-book", "Pages a second, in a video.", metavar="N")
    ] = None

    def apply(self, book: Flipbook) -> None:
        given: dict[str, Any] = {
            name: getattr(self, name) for name in ("metaphor", "order", "splat", "span")
        }
        given |= {
            "scale": self.color_scale,
            "aggregation": self.aggregate,
            "comparison": self.compare,
        }
        given |= {
            "path": self.path and listed(self.path),
            "rate": -1 if self.rate == 0 else self.rate,
        }
        if self.grid is not None:
            given["rows"], given["columns"] = map(
                int, _match(r"(\d{1,9})[x×](\d{1,9})", self.grid.lower(), "--grid", "4x6").groups()
            )
        if self.weights is not None:
            number = r"(-?\d*\.?\d+(?:e[-+]?\d{1,2})?)?"
            ends = _match(f"{number}:{number}", self.weights, "--weights", "2:10 or 2:").groups()
            given["min_weight"], given["max_weight"] = (end and float(end) for end in ends)
        if given := {name: value for name, value in given.items() if value is not None}:
            book.configure(**given)
        for text in listed(self.ranges or ""):
            book.aggregate(*_range(text, "--ranges"))
        for text in self.cell or ():
            found: Any = _match(r"(\d{1,9})=(\w+)", text, "--cell", "3=matrix")
            book.set_metaphor(int(found[1]), found[2])


def refuse_strays(shown: ViewFlags, *groups: TimelineFlags | TilesFlags | FlipbookFlags) -> None:
    """A flag of another view would do nothing."""
    for name, group in zip(("timeline", "tiles", "flipbook"), groups, strict=True):
        for field in fields(group):
            if name != shown.view and getattr(group, field.name) is not None:
                raise InvalidInputError(
                    f"--{field.name.replace('_', '-')} is for --view {name}. "
                    "Add that, or leave it out."
                )
    for flag in ("split", "panels", "chapters") if shown.view != "comic" else ():
        if getattr(shown, flag) is not None:
            raise InvalidInputError(f"--{flag} is for --view comic. Leave one of them out.")


def view_of(
    session: Session,
    shown: ViewFlags,
    layout: LayoutFlags,
    timeline: TimelineFlags,
    tiles: TilesFlags,
    book: FlipbookFlags,
) -> Views:
    views = {"timeline": session.timeline, "tiles": session.tiles}.get(
        shown.view, session.flipbook
    )()
    if layout.over(views.layout) != views.layout:
        views.set_layout(layout.over(views.layout))
    if shown.highlight is not None:
        views.highlight(filter(None, listed(shown.highlight)))
    if isinstance(views, Timeline):
        timeline.apply(views)
    elif isinstance(views, Tiles):
        tiles.apply(views)
    elif isinstance(views, Flipbook):
        book.apply(views)
    return views
