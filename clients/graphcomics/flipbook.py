"""The flip-book: small multiples on pages, beside one large single."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Literal, TypedDict, Unpack, get_args

from graphcomics.comic import node_ids
from graphcomics.errors import InvalidInputError
from graphcomics.options import Style, one_of, whole
from graphcomics.views import Picture, Views, setting, settings
from graphcomics_api.text import quoted
from graphcomics_api.v1 import pictures_pb2 as api
from graphcomics_api.v1 import views_pb2 as state

Metaphor = Literal["radial", "bipartite", "matrix", "list", "force"]
ColorScale = Literal["green", "heat", "grey"]
Aggregation = Literal["sum", "mean", "max", "min"]
Comparison = Literal["all", "added", "removed"]
_CHOICES: dict[str, Any] = {
    "scale": ColorScale,
    "aggregation": Aggregation,
    "comparison": Comparison,
}


class FlipbookSettings(TypedDict, total=False):
    """None gives a setting its default again."""

    rows: int | None
    columns: int | None
    metaphor: Metaphor | None
    order: str | None  # "cluster", "name" or an attribute
    splat: bool | None
    scale: ColorScale | None
    span: int | None  # slices in each cell
    aggregation: Aggregation | None
    comparison: Comparison | None
    min_weight: float | None
    max_weight: float | None
    path: Sequence[object] | None  # two nodes
    rate: float | None  # pages a second


def _metaphor(name: str) -> int:
    return get_args(Metaphor).index(one_of(Metaphor, name, "metaphor")) + 1


def fields_of(name: str, value: Any) -> dict[str, Any]:
    """One setting as fields of the views."""
    if name not in FlipbookSettings.__annotations__:
        known = ", ".join(FlipbookSettings.__annotations__)
        raise InvalidInputError(f"A flip-book has no setting {quoted(name)}. Choose from {known}.")
    if name == "order":
        kind = {None: 0, "cluster": 0, "name": state.VERTEX_ORDER_NAME}.get(
            value, state.VERTEX_ORDER_ATTRIBUTE
        )
        return {
            "flipbook.order": kind,
            "flipbook.order_attribute": value if kind == state.VERTEX_ORDER_ATTRIBUTE else "",
        }
    if name == "splat":
        return {"flipbook.plain_lines": value is False}
    if value is None:
        pass
    elif name in _CHOICES:
        value = get_args(_CHOICES[name]).index(one_of(_CHOICES[name], value, name))
    elif name == "metaphor":
        value = _metaphor(value)
    elif name == "path":
        value = node_ids(value)
    elif name in ("rows", "columns", "span"):
        value = whole(value, f"The number of {name.replace('span', 'slices in a cell')}", 1)
    return {f"flipbook.{name}": value}


def cell_ranges(plan: api.Plan, slice_count: int) -> list[range]:
    return [range(first, stop) for first, stop in pairwise([*plan.cells, slice_count])]


class Flipbook(Views):
    kind = api.VIEW_KIND_FLIPBOOK

    def configure(self, **changes: Unpack[FlipbookSettings]) -> None:
        """What is not given stays as it is."""
        self.apply(
            settings(
                {
                    path: x
                    for name, value in changes.items()
                    for path, x in fields_of(name, value).items()
                }
            )
        )

    def set_metaphor(self, first_slice: int, metaphor: Metaphor | None) -> None:
        """For the one cell that starts at a slice. None: as all the others."""
        self.apply(
            setting(
                f"flipbook.metaphors.{whole(first_slice, 'The slice')}",
                metaphor and _metaphor(metaphor),
            )
        )

    def aggregate(self, first: int, last: int) -> None:
        """Makes one cell of a range of slices, in place of any ranges that it meets."""
        self.apply(
            settings(
                self._freed(first, last)
                | {f"flipbook.ranges.{whole(first, 'A slice')}": whole(last, "A slice")}
            )
        )

    def separate(self, first: int, last: int) -> None:
        """Takes back `aggregate` for the ranges that meet this one."""
        self.apply(settings(self._freed(first, last)))

    def _freed(self, first: int, last: int) -> dict[str, Any]:
        ranges = self.state.flipbook.ranges.items()
        return {
            f"flipbook.ranges.{start}": None
            for start, end in ranges
            if start <= last and end >= first
        }

    def cells(self) -> list[range]:
        """The slices of each cell."""
        return cell_ranges(self.plan(), self.slice_count)

    def page(
        self, first_cell: int = 0, style: Style | None = None, *, overview: bool = False
    ) -> Picture:
        """With `overview`, and no grid set, up to 2,500 cells are on the one page."""
        shot = api.PageShot(first_cell=whole(first_cell, "The cell"), overview=overview)
        return next(self.pictures([api.Shot(page=shot)], style))

    def single(self, cell: int, style: Style | None = None) -> Picture:
        """One cell, large. The node ids of its scene are in the order that all cells use."""
        return next(self.pictures([api.Shot(single=whole(cell, "The cell"))], style))
