"""A comic played in one panel, as MP4, WebM or GIF."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import av
import numpy as np

from graphcomics.drawing.sheet import Sheet
from graphcomics.renderer.outputs import format_of
from graphcomics.renderer.pages import image_of
from graphcomics_api.v1.comic_pb2 import PHASE_UNSPECIFIED
from graphcomics_api.v1.scene_pb2 import Frame

HOLD_SECONDS = 1  # on the start and end panels
_CODECS = {
    "mp4": ("libx264", {"crf": "18", "preset": "veryfast", "tune": "animation"}),
    "webm": ("libvpx-vp9", {"crf": "26", "b": "0", "deadline": "realtime", "cpu-used": "6"}),
    "gif": ("gif", {}),
}
_LONGEST_SIDE = 4096


def frame_rate(kind: str, fps: float) -> Fraction:
    """A GIF counts in hundredths of a second, and browsers slow down one that is too fast."""
    if kind == "gif":
        return Fraction(100, max(round(100 / fps), 4))
    return Fraction(fps).limit_denominator(1001)


def write_video(
    sheet: Sheet, frames: Iterable[Frame], fps: Fraction, scale: float, path: Path
) -> None:
    kind, scale = format_of(path), min(scale, _LONGEST_SIDE / max(sheet.width, sheet.height))
    codec, options = _CODECS[kind]
    container_options = {"movflags": "faststart"} if kind == "mp4" else {}
    with av.open(str(path.absolute()), "w", kind, container_options=container_options) as container:
        stream: Any = container.add_stream(codec, fps, options)
        stream.pix_fmt = "pal8" if kind == "gif" else "yuv420p"
        number = 0
        for frame, repeats in _timed(frames, fps):
            picture = _picture(sheet, frame, scale)
            picture = (
                _with_palette(picture) if kind == "gif" else picture.reformat(format="yuv420p")
            )
            if not number:
                stream.width, stream.height = picture.width, picture.height
            for _ in range(repeats):
                picture.pts, picture.time_base, number = number, 1 / fps, number + 1
                container.mux(stream.encode(picture))
        container.mux(stream.encode(None))


def _timed(frames: Iterable[Frame], fps: Fraction) -> Iterator[tuple[Frame, int]]:
    """Each frame to show, and for how many ticks.

    Progress 0 shows all changes at once, which would flash; the next frame takes its place.
    """
    owed = 0
    for frame in frames:
        if frame.phase == PHASE_UNSPECIFIED:
            yield frame, round(HOLD_SECONDS * fps)
        elif frame.progress == 0:
            owed = 1
        else:
            yield frame, 1 + owed
            owed = 0


def _picture(sheet: Sheet, frame: Frame, scale: float) -> av.VideoFrame:
    image = image_of(sheet, [frame], scale)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)
    return av.VideoFrame.from_ndarray(pixels.copy(), "bgra")


def _with_palette(picture: av.VideoFrame) -> av.VideoFrame:
    """The picture in the 256 colours that suit it best."""
    picture.pts = 0
    graph: Any = av.filter.Graph()
    source = graph.add_buffer(
        width=picture.width, height=picture.height, format="bgra", time_base=Fraction(1)
    )
    split, choose = graph.add("split"), graph.add("palettegen", "reserve_transparent=0")
    use, sink = graph.add("paletteuse", "dither=none"), graph.add("buffersink")
    source.link_to(split)
    split.link_to(use, 0, 0)
    split.link_to(choose, 1, 0)
    choose.link_to(use, 0, 1)
    use.link_to(sink)
    graph.configure()
    source.push(picture)
    source.push(None)
    result: av.VideoFrame = sink.pull()
    return result
