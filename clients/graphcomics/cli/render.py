"""graphcomics render"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Annotated

import typer

from graphcomics.cli import terminal
from graphcomics.cli.flags import InputFlags, LayoutFlags, OptionalInputs, Server, option
from graphcomics.cli.sequence import (
    FlipbookFlags,
    TilesFlags,
    TimelineFlags,
    refuse_strays,
    view_of,
)
from graphcomics.cli.shown import ViewFlags, subject_of
from graphcomics.client import Client
from graphcomics.comic import Comic
from graphcomics.errors import InvalidInputError
from graphcomics.options import (
    Arrangement,
    Layout,
    Page,
    Theme,
)
from graphcomics.renderer.outputs import check_outputs, format_of
from graphcomics.session import Session
from graphcomics.story import Story
from graphcomics_api.text import counted

_MANY_PANELS = 24


@dataclass(frozen=True)
class PageFlags:
    arrange: Annotated[Arrangement, option("Page", "A grid repeats each row's last panel.")] = (
        "auto"
    )
    grid_columns: Annotated[
        int | None, option("Page", "Panels in a row of the grid.", metavar="N")
    ] = None
    title: Annotated[
        str | None, option("Page", "Default: from the file names.", metavar="TEXT")
    ] = None
    panel: Annotated[
        int | None, option("Page", "Draw or play only this panel, from 1.", metavar="N")
    ] = None
    theme: Annotated[Theme, option("Page", "A white or a dark page.")] = "light"
    scale: Annotated[float, option("Page", "Pixels for each point. Default: 2.", metavar="X")] = 2.0
    fps: Annotated[float, option("Page", "Frames a second. Default: 30.", metavar="N")] = 30.0
    seconds: Annotated[
        float, option("Page", "Seconds of video for each panel. Default: 2.", metavar="S")
    ] = 2.0

    def page(self) -> Page:
        return Page(
            self.arrange,
            self.grid_columns,
            self.title,
            self.scale,
            self.fps,
            self.seconds,
            self.panel,
            self.theme,
        )


def render(
    *,
    inputs: OptionalInputs = None,
    output: Annotated[
        list[Path],
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            readable=False,
            help="svg, png, pdf, mp4, webm, gif, html, json or gexf. May be repeated.",
        ),
    ],
    session: Annotated[
        str | None, typer.Option(metavar="ID", help="Draw a session, and leave it as it is.")
    ] = None,
    server: Server = None,
    read: InputFlags,
    layout: LayoutFlags,
    shown: ViewFlags,
    paged: PageFlags,
    timeline: TimelineFlags,
    tiles: TilesFlags,
    book: FlipbookFlags,
) -> None:
    """Draw what changed in a network: a comic, a timeline, tiles or a flip-book."""
    if bool(inputs) == bool(session):
        raise InvalidInputError("Give either INPUT files or --session ID.")
    refuse_strays(shown, timeline, tiles, book)
    check_outputs(output)
    for path in output:
        if path.exists() and any(
            Path(name).exists() and path.samefile(name)
            for name in [*(inputs or ()), *(read.nodes or ())]
        ):
            raise InvalidInputError(f"{path} is also an input. Give -o another name.")
    style = shown.style()
    page = paged.page()
    # The drawing code, with NumPy, loads while the workers are busy.
    Thread(target=import_module, args=["graphcomics.renderer.comic"]).start()
    with (
        terminal.connected(server) as client,
        _scratch(client, inputs, session, read, layout) as scratch,
    ):
        comic, warnings = None, []
        if shown.view != "comic":
            views = view_of(scratch, shown, layout, timeline, tiles, book)
            warnings = views.save(
                *output, style=style, page=page, start=shown.first, end=shown.last
            )
        elif shown.first is None and shown.last is None and {*map(format_of, output)} == {"gexf"}:
            scratch.save(*output)  # needs neither a layout nor a second slice
        else:
            comic = subject_of(scratch, shown, layout)
            warnings = comic.save(*output, style=style, page=page)
    # Only now, so that a failure is the one line on the screen.
    terminal.describe_reading(scratch)
    terminal.warn(warnings)
    terminal.say(f"Wrote {', '.join(map(str, output))}{_summary(comic, shown)}.")


def _summary(subject: Comic | Story | None, shown: ViewFlags) -> str:
    if subject is None:
        return ""
    if isinstance(subject, Story):
        spans = ", ".join(f"{each.comic.start} to {each.comic.end}" for each in subject.chapters)
        chapters = counted(len(subject.chapters), "chapter")
        return f": {chapters}, of slices {spans}. --from and --to choose one transition"
    text = (
        f": slice {subject.start} to slice {subject.end} in {counted(len(subject.panels), 'panel')}"
    )
    if len(subject.panels) > _MANY_PANELS and shown.split == "islands":
        text += ". --split story gives fewer panels"
    return text


def _scratch(
    client: Client,
    inputs: list[str] | None,
    session_id: str | None,
    read: InputFlags,
    layout: LayoutFlags,
) -> Session:
    """A temporary session to work in."""
    if inputs:
        return read.open(client, inputs, layout=layout.over(Layout()), temporary=True)
    read.refuse_reading()
    original = client.session(session_id or "")
    copy = original.copy(temporary=True, layout=layout.over(original.layout))
    try:
        if read.slicing != InputFlags().slicing:
            copy.reslice(read.slicing)
        if layout != LayoutFlags():  # for a story's JSON, which has the positions of all slices
            (views := copy.tiles()).set_layout(layout.over(views.layout))
    except BaseException:
        with copy:
            raise
    return copy
