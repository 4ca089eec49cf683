"""Writes a comic to files. Like any client, this only arranges and paints what it is sent."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from graphcomics.drawing.sheet import Sheet, choose_columns
from graphcomics.drawing.svg import SvgCanvas
from graphcomics.errors import InvalidInputError
from graphcomics.options import Page
from graphcomics.renderer import outputs
from graphcomics.renderer.data import write_json
from graphcomics.renderer.gexf import write_gexf
from graphcomics.renderer.glyphs import missing_glyphs
from graphcomics.view import ComicView
from graphcomics_api.v1.scene_pb2 import Frame, Scene


def save(view: ComicView, targets: Sequence[str | os.PathLike[str]], page: Page) -> list[str]:
    paths = [*map(Path, targets)]
    outputs.check_outputs(paths)
    panel_ids, warnings = _chosen_panels(view, page), []
    with outputs.drafts(paths) as drafts:
        for path, draft in drafts.items():
            kind, doing = outputs.format_of(path), f"Writing {path.name}"
            with outputs.writing(path):
                if kind == "json":
                    write_json(view, draft)
                elif kind == "gexf":
                    write_gexf(view.connection, view.network(), draft)
                elif kind in outputs.VIDEOS:
                    _write_video(view, panel_ids, page, draft, doing)
                else:
                    warnings += _write_still(view, panel_ids, page, draft, doing)
    pictures = any(outputs.format_of(path) not in outputs.DATA for path in paths)
    return warnings + (missing_glyphs(view.scene(), page.title or "") if pictures else [])


def _chosen_panels(view: ComicView, page: Page) -> list[str]:
    """Empty means all."""
    if page.panel is None:
        return []
    panels = view.comic().panels
    if not 1 <= page.panel <= len(panels):
        raise InvalidInputError(f"There is no panel {page.panel}. Choose from 1 to {len(panels)}.")
    return [panels[page.panel - 1].id]


def _title(scene: Scene, page: Page) -> str:
    return scene.title if page.title is None else page.title


def _reported(
    view: ComicView, frames: Iterator[Frame], count: float, doing: str
) -> Iterator[Frame]:
    for number, frame in enumerate(frames):
        view.connection.progress(doing, min(number / count, 1))
        yield frame


def _at_its_progress(view: ComicView, page: Page, still: Frame) -> Frame:
    progress = page.progress.get(still.panel_id)
    return view.frame(still.panel_id, progress) if progress else still


def _write_still(
    view: ComicView, panel_ids: list[str], page: Page, path: Path, doing: str
) -> list[str]:
    view.connection.progress(doing, 0)
    scene, frames = view.stills(panel_ids)
    cells = [[name] for name in panel_ids or [card.id for card in scene.panels]]
    columns = choose_columns(scene, len(cells), page.arrangement)
    if page.columns and page.arrangement != "strip":
        columns = page.columns
    sheet, title = (
        Sheet(scene, _title(scene, page), cells, columns, page.theme),
        _title(scene, page),
    )
    frames = _reported(view, map(partial(_at_its_progress, view, page), frames), len(cells), doing)
    if outputs.format_of(path) == "svg":
        with path.open("w", encoding="utf-8") as file:
            canvas = SvgCanvas(file)
            with canvas.document(sheet.width, sheet.height, title):
                sheet.paint(canvas, frames)
        return []
    from graphcomics.renderer import pages

    if outputs.format_of(path) == "pdf":
        pages.write_pdf(sheet, frames, title, path)
        return []
    return pages.write_png(sheet, frames, page.scale, path)


def _write_video(view: ComicView, panel_ids: list[str], page: Page, path: Path, doing: str) -> None:
    from graphcomics.renderer.video import frame_rate, write_video

    fps = frame_rate(outputs.format_of(path), page.fps)
    scene, frames = view.play(panel_ids, float(fps), page.seconds)
    shown = panel_ids or [card.id for card in scene.panels]
    count = (len(panel_ids) or len(shown) - 2) * float(fps) * page.seconds
    sheet = Sheet(scene, _title(scene, page), [shown], 1, page.theme)
    frames = _reported(view, frames, count, doing)
    write_video(sheet, frames, lambda: view.stills(panel_ids)[1], fps, page.scale, path)
