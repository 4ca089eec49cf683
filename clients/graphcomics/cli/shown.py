"""The flags that say what to show, for `render` and `view`."""

from dataclasses import dataclass
from typing import Annotated, Literal, get_args

from graphcomics.cli.flags import LayoutFlags, option
from graphcomics.comic import Comic
from graphcomics.options import (
    Annotation,
    Outline,
    Palette,
    Style,
    listed,
)
from graphcomics.session import Session


@dataclass(frozen=True)
class ViewFlags:
    view: Annotated[
        Literal["comic", "timeline", "tiles", "flipbook"], option("View", "What to draw.")
    ] = "comic"
    first: Annotated[
        int | None,
        option("View", "The start slice, from 0. Default: the first.", "--from", metavar="I"),
    ] = None
    last: Annotated[
        int | None,
        option(
            "View",
            "The end slice. Default: the next after --from, or the last.",
            "--to",
            metavar="J",
        ),
    ] = None
    split: Annotated[
        Literal["none", "phases", "islands", "communities"] | None,
        option("View", "How to split the transition into panels."),
    ] = None
    color: Annotated[
        str, option("View", "Colour nodes by this attribute, or by energy.", metavar="ATTRIBUTE")
    ] = ""
    highlight: Annotated[
        str | None, option("View", "Nodes that stand out in every panel.", metavar="ID,...")
    ] = None
    outline: Annotated[Outline, option("View", "The shape around active nodes.")] = "kelp"
    hide: Annotated[
        str,
        option("View", f"Leave out any of: {', '.join(get_args(Annotation))}.", metavar="NAME,..."),
    ] = ""
    palette: Annotated[Palette, option("View", "'paper' has the thesis's colours.")] = "default"

    def style(self) -> Style:
        style = Style(self.outline, tuple(listed(self.hide)), self.palette, self.color)
        style.message()  # refuses a wrong name before the work starts
        return style


def comic_of(session: Session, shown: ViewFlags, layout: LayoutFlags) -> Comic:
    edited = session.comics() if shown.first is None and shown.last is None else []
    comic = edited[-1] if edited else session.comic(shown.first, shown.last)
    if layout.over(comic.layout) != comic.layout:
        comic.set_layout(layout.over(comic.layout))
    if shown.highlight is not None:
        comic.highlight(filter(None, listed(shown.highlight)))
    while shown.split and len(comic.panels) > 1:
        comic.panels[0].merge(comic.panels[1])
    if shown.split == "phases":
        comic.panels[0].split_phases()
    elif shown.split == "islands" or shown.split == "communities":
        comic.panels[0].auto_split(shown.split, seed=comic.layout.seed)
    return comic
