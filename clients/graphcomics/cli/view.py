"""graphcomics view"""

from dataclasses import replace
from typing import Annotated

import typer

from graphcomics.cli import terminal
from graphcomics.cli.flags import InputFlags, LayoutFlags, OptionalInputs, Server
from graphcomics.cli.sequence import (
    FlipbookFlags,
    TilesFlags,
    TimelineFlags,
    refuse_strays,
    view_of,
)
from graphcomics.cli.shown import ViewFlags, subject_of
from graphcomics.client import Client
from graphcomics.errors import InvalidInputError
from graphcomics.options import Layout, Theme
from graphcomics.session import Session
from graphcomics.story import Story
from graphcomics.viewer.display import require_display


def view(
    *,
    inputs: OptionalInputs = None,
    session: Annotated[
        str | None, typer.Option(metavar="ID", help="Join a session. Flags edit it for everyone.")
    ] = None,
    name: Annotated[
        str, typer.Option(metavar="TEXT", help="What others call you. Default: your login.")
    ] = "",
    theme: Annotated[
        Theme | None, typer.Option(help="Default: as last chosen in the viewer.")
    ] = None,
    server: Server = None,
    read: InputFlags,
    layout: LayoutFlags,
    shown: ViewFlags,
    timeline: TimelineFlags,
    tiles: TilesFlags,
    book: FlipbookFlags,
) -> None:
    """Explore and edit in a window. INPUT files become a new session."""
    if inputs and session:
        raise InvalidInputError("Give either INPUT files or --session ID.")
    if not (inputs or session) and (read, layout, shown) != (
        InputFlags(),
        LayoutFlags(),
        ViewFlags(),
    ):
        raise InvalidInputError("These flags need a network. Give INPUT files or --session ID.")
    style, comic_id = shown.style(), ""
    refuse_strays(shown, timeline, tiles, book)
    require_display()
    with terminal.connected(server) as client:  # so that bad input ends here, as in any command
        if inputs or session:
            opened = _session(client, inputs, session or "", read, layout)
            session, plain = (
                opened.id,
                replace(
                    shown,
                    first=None,
                    last=None,
                    split=None,
                    highlight=None,
                    panels=None,
                    chapters=None,
                ),
            )
            try:
                if shown.view != "comic":
                    views = view_of(opened, shown, layout, timeline, tiles, book)
                    if shown.first is not None or shown.last is not None:
                        views.visit((shown.last if shown.first is None else shown.first) or 0)
                elif (
                    (inputs and opened.slice_count > 1)
                    or shown != plain
                    or layout != LayoutFlags()
                    or style.color
                ):
                    subject = subject_of(opened, shown, layout)
                    comic = subject.chapters[0].comic if isinstance(subject, Story) else subject
                    comic.scene(style)
                    comic_id = comic.id
            except BaseException:
                if inputs:
                    opened.delete()
                raise
    if inputs:
        terminal.describe_reading(opened)
        terminal.say(f"Others can join with --session {session}.")
    from graphcomics.viewer.app import run

    run(
        server,
        name,
        theme or "",
        session or "",
        comic_id,
        style,
        "" if shown.view == "comic" else shown.view,
    )


def _session(
    client: Client, inputs: list[str] | None, session_id: str, read: InputFlags, layout: LayoutFlags
) -> Session:
    if inputs:
        return read.open(client, inputs, layout=layout.over(Layout()))
    read.refuse_reading()
    session = client.session(session_id)
    if read.slicing != InputFlags().slicing:
        session.reslice(read.slicing)
    return session
