"""One HTML file that plays offline. Its pictures travel as one compressed block of data."""

import io
import json
import re
import zlib
from base64 import b64encode
from functools import partial
from hashlib import sha256
from html import escape
from importlib.resources import files
from typing import Any

import numpy as np
from google.protobuf.message import Message

from graphcomics.drawing.canvas import INK, WHITE
from graphcomics.drawing.dark import in_the_dark, themed
from graphcomics.drawing.legend import Legend
from graphcomics.drawing.poster import Block
from graphcomics.drawing.svg import SvgCanvas, png_of
from graphcomics.renderer.reels import Album, Reel, Section
from graphcomics.views import Picture
from graphcomics_api.arrays import COLOR, FLOAT, pack, unpack
from graphcomics_api.text import printable
from graphcomics_api.v1.scene_pb2 import ImageMark

_PLACES = {"positions", "destinations", "rings", "segments", "centres", "boxes"}
_COLORS = {"colors", "ring_colors", "fill", "stroke", "color"}
_SCENE = (
    "width",
    "height",
    "node_ids",
    "node_labels",
    "label_size",
    "edge_ends",
    "directed",
    "casing",
)


def _text(text: str) -> str:
    return escape(printable(text))


class _Packer:
    """Messages become JSON, in which each array is the number of a blob. Equal ones are shared."""

    def __init__(self, theme: str) -> None:
        self.color = in_the_dark if theme == "dark" else int
        self._blobs: dict[bytes, int] = {}
        self._scenes: dict[str, int] = {}
        self._known: dict[int, tuple[object, int]] = {}

    def _blob(self, data: bytes) -> int:
        return self._blobs.setdefault(data, len(self._blobs))

    def _value(self, name: str, value: Any) -> Any:
        if isinstance(value, ImageMark):
            levels = np.frombuffer(zlib.decompress(value.pixels), np.uint8).reshape(
                -1, value.columns
            )
            palette = [*map(self.color, unpack(value.palette, COLOR).tolist())]
            return {"box": list(value.box), "png": self._blob(png_of(levels, palette))}
        if isinstance(value, Message):
            return self.message(value)
        if not isinstance(value, bytes):
            return (
                self.color(value)
                if name in _COLORS
                else round(value, 3)
                if isinstance(value, float)
                else value
            )
        if name in _PLACES or name == "widths":  # to a sixteenth of a point, which compresses well
            value = pack(np.rint(unpack(value, FLOAT) * 16) / 16, FLOAT)
        elif name in _COLORS and self.color is not int:
            colors, places = np.unique(unpack(value, COLOR), return_inverse=True)
            value = pack(np.array([*map(self.color, colors.tolist())], np.int64)[places], COLOR)
        return self._blob(value)

    def message(self, message: Message, names: tuple[str, ...] = ()) -> dict[str, Any]:
        return {
            field.name: [self._value(field.name, x) for x in value]
            if field.is_repeated
            else self._value(field.name, value)
            for field, value in message.ListFields()
            if field.name in names or not names
        }

    def picture(self, picture: Picture) -> dict[str, Any]:
        if id(picture.scene) not in self._known:
            text = json.dumps(self.message(picture.scene, _SCENE))
            self._known[id(picture.scene)] = (
                picture.scene,
                self._scenes.setdefault(text, len(self._scenes)),
            )
        return self.message(picture.frame) | {"scene": self._known[id(picture.scene)][1]}

    def block(self, reels: list[dict[str, Any]]) -> str:
        """The length of the JSON, the JSON, and the blobs, each from a multiple of four bytes."""
        head = {
            "scenes": [*map(json.loads, self._scenes)],
            "reels": reels,
            "blobs": [*map(len, self._blobs)],
        }
        text = json.dumps(head | {"paper": self.color(WHITE)}, separators=(",", ":")).encode()
        parts = [len(text).to_bytes(4, "little"), text, *self._blobs]
        return b64encode(
            zlib.compress(b"".join(p + b"\0" * (-len(p) % 4) for p in parts), 6)
        ).decode()


def _svg(block: Block, theme: str, label: str, number: int) -> str:
    file = io.StringIO()
    canvas = SvgCanvas(file, prefix=f"s{number}")
    with canvas.document(block.width, block.height, label):
        block.paint(themed(canvas, theme))
    return file.getvalue().partition("\n")[2]


def _band(text: str, color: int, packer: _Packer, kind: str) -> str:
    red, green, blue, _ = (shown := packer.color(color)).to_bytes(4)
    ink = WHITE if 0.3 * red + 0.59 * green + 0.11 * blue < 150 else INK
    return (
        f'<div class="{kind}" style="background:#{shown:08x};color:#{ink:08x}">{_text(text)}</div>'
    )


def _slider(reel: Reel, packer: _Packer) -> str:
    total, at, stops = sum(length for _, length in reel.track), 0.0, []
    for color, length in reel.track:
        stops.append(
            f"#{packer.color(color):08x} {at:.3f}% {(at := at + 100 * length / total):.3f}%"
        )
    style = f' style="--track:linear-gradient(90deg,{",".join(stops)})"' if stops else ""
    steps = 1000 if reel.blends else len(reel.frames) - 1
    return (
        '<div class="controls"><button class="play" aria-label="Play"></button>'
        f'<input type="range" min="0" max="{steps}" value="0" aria-label="Progress"{style}></div>'
    )


def _figure(reel: Reel, section: Section, packer: _Packer) -> str:
    scene, card = reel.still.scene, reel.card
    alt, shape = _text(reel.alt), f"aspect-ratio:{scene.width:g}/{scene.height:g}"
    canvas = f'<canvas role="img" aria-label="{alt}" style="{shape}">{alt}</canvas>'
    if card:
        top, bottom = (
            _band(card.heading, card.top_color, packer, "top"),
            _band(card.summary, card.bottom_color, packer, "bottom"),
        )
        canvas = f'<div class="card{" slice" * card.is_slice}">{top}{canvas}{bottom}</div>'
    caption = f"<figcaption>{_text(card.caption)}</figcaption>" if card and card.caption else ""
    slider = _slider(reel, packer) if len(reel.frames) > 1 else ""
    size = f"--width:{scene.width * section.zoom:.0f}px;--aspect:{scene.width / scene.height:.3f}"
    return f'<figure tabindex="0" style="{size}">{canvas}{slider}{caption}</figure>\n'


def html_of(album: Album) -> str:
    packer, sections, reels = _Packer(album.theme), [], []
    for section in album.sections:
        heading = f"<h2>{_text(section.heading)} <small>{_text(section.note)}</small></h2>" * bool(
            section.heading
        )
        figures = "".join(_figure(reel, section, packer) for reel in section.reels)
        sections.append(f'<section>{heading}<div class="row">\n{figures}</div></section>\n')
        reels += [
            {"still": packer.picture(r.still), "frames": [*map(packer.picture, r.frames)]}
            | {"seconds": r.seconds, "blends": r.blends, "leadsTo": r.leads_to}
            for r in section.reels
        ]
    keys = [Legend([entry], 600) for entry in album.legend]
    legend = "".join(
        _svg(Block(key.width, key.height, key.paint), album.theme, entry.text, number)
        for number, (key, entry) in enumerate(zip(keys, album.legend, strict=True), 1)
    )
    read = partial(_resource, files("graphcomics.renderer") / "player")
    script = "\n".join(map(read, ("data.js", "paint.js", "player.js")))
    values = {
        "theme": album.theme,
        "title": _text(album.title),
        "subtitle": _text(album.subtitle),
        "chart": _svg(album.chart, album.theme, "Edges added and removed over time", 0)
        if album.chart
        else "",
        "legend": legend,
        "sections": "".join(sections),
        "style": read("page.css"),
        "data": packer.block(reels),
        "script": script,
        "hash": b64encode(sha256(script.encode()).digest()).decode(),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: values[slot[1]], read("page.html"))


def _resource(folder: Any, name: str) -> str:
    return str((folder / name).read_text(encoding="utf-8"))
