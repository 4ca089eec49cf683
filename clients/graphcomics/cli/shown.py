"""The flags that say what to show, for `render` and `view`."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args

from graphcomics.cli.flags import LayoutFlags, option
from graphcomics.comic import Comic
from graphcomics.errors import InvalidInputError
from graphcomics.options import (
    Annotation,
    Outline,
    Palette,
    Style,
    listed,
)
from graphcomics.session import Session
from graphcomics.story import Story


@dataclass(frozen=True)
class ViewFlags:
    view: Annotated[
        Literal["comic", "timeline", "tiles", "flipbook"], option("View", "What to draw.")
    ] = "comic"
    first: Annotated[
        int | None,
        option(
            "View",
            "The start slice, from 0. Default: a chapter for each turning point.",
            "--from",
            metavar="I",
        ),
    ] = None
    last: Annotated[
        int | None,
        option(
            "View",
            "The end slice. Default: the next after --from.",
            "--to",
            metavar="J",
        ),
    ] = None
    split: Annotated[
        Literal["none", "phases", "islands", "communities", "story"] | None,
        option("View", "How to split a transition into panels. Default: story."),
    ] = None
    panels: Annotated[
        int | None, option("View", "So many, instead of the story's own choice.", metavar="N")
    ] = None
    chapters: Annotated[
        int | None, option("View", "So many turning points. Default: 1 to 4.", metavar="N")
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
    strike_outs: Annotated[
        bool, option("View", "One stroke through each bundle of removed edges.", "--strike-outs")
    ] = False

    def style(self) -> Style:
        style = Style(
            self.outline, tuple(listed(self.hide)), self.palette, self.color, self.strike_outs
        )
        style.message()  # refuses a wrong name before the work starts
        return style


def _arranged(comic: Comic, shown: ViewFlags, layout: LayoutFlags, is_split: bool) -> None:
    """`is_split` says that it was split as it was opened."""
    if layout.over(comic.layout) != comic.layout:
        comic.set_layout(layout.over(comic.layout))
    split = shown.split or (shown.panels and "story")
    if not split or (is_split and split not in ("none", "phases")):
        return
    while len(comic.panels) > 1:
        comic.panels[0].merge(comic.panels[1])
    if split == "phases":
        comic.panels[0].split_phases()
    elif split != "none":
        comic.panels[0].auto_split(split, seed=comic.layout.seed, panels=shown.panels)


def subject_of(session: Session, shown: ViewFlags, layout: LayoutFlags) -> Comic | Story:
    """With no slices named: the comic that was last edited, or else the whole story."""
    if shown.panels is not None and shown.split not in (None, "story"):
        raise InvalidInputError("--panels is for --split story. Leave one of them out.")
    named, known = shown.first is not None or shown.last is not None, set(session.comic_ids)
    if named and shown.chapters is not None:
        raise InvalidInputError(
            "--from and --to give one transition. Leave them out for --chapters."
        )
    split: Any = None if shown.split in ("none", "phases") else shown.split or "story"
    subject: Comic | Story
    if known and not named and shown.chapters is None:
        subject = session.comic_by_id(session.comic_ids[-1])
    elif named or session.slice_count <= 2:
        subject = session.comic(shown.first, shown.last, split=split, panels=shown.panels)
    else:
        subject = session.story(shown.chapters, split=split, panels=shown.panels)
    comics = [subject] if isinstance(subject, Comic) else [each.comic for each in subject.chapters]
    for comic in comics:
        _arranged(comic, shown, layout, comic.id not in known)
    if shown.highlight is not None:
        _highlight(comics, [*filter(None, listed(shown.highlight))])
    return subject


def _highlight(comics: list[Comic], nodes: list[str]) -> None:
    """A node need not be in every chapter. If it is in none, the service says why."""
    present = [set(comic.scene().node_ids) for comic in comics] if len(comics) > 1 else [set(nodes)]
    nowhere = set(nodes).difference(*present)
    for comic, own in zip(comics, present, strict=True):
        comic.highlight(node for node in nodes if node in own or node in nowhere)
