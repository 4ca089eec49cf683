"""What every page has: a title above its pictures, and a legend below them."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from graphcomics.drawing.canvas import MUTED, WHITE, Canvas, Font
from graphcomics.drawing.card import BOLD_WIDENING, wrap
from graphcomics.drawing.dark import themed
from graphcomics.drawing.legend import Legend
from graphcomics_api.v1.scene_pb2 import LegendEntry

_MARGIN = 18
_TITLE, _SUBTITLE = Font(18, bold=True), Font(12, MUTED)


@dataclass(frozen=True)
class Block:
    """Anything that can be painted, with its top left corner at the origin."""

    width: float
    height: float
    paint: Callable[[Canvas], None]


def poster(
    body: Block, title: str, subtitle: str, legend: Iterable[LegendEntry], theme: str
) -> Block:
    heading = [(line, _TITLE) for line in wrap(title, _TITLE.size * BOLD_WIDENING, body.width)]
    heading += [(line, _SUBTITLE) for line in wrap(subtitle, _SUBTITLE.size, body.width)]
    top, key = _MARGIN + sum(1.3 * font.size for _, font in heading) + 8, Legend(legend, body.width)
    top = math.ceil(top)  # so that the pixels of an image stay sharp
    width, height = (
        body.width + 2 * _MARGIN,
        math.ceil(top + body.height + key.height + _MARGIN + 4),
    )

    def paint(canvas: Canvas) -> None:
        canvas, y = themed(canvas, theme), _MARGIN - 2.0
        canvas.rectangle(0, 0, width + 8, height + 8, WHITE)  # pixels may reach further
        for line, font in heading:
            canvas.text(_MARGIN, y + 0.65 * font.size, line, font)
            y += 1.3 * font.size
        with canvas.shifted(_MARGIN, top):
            body.paint(canvas)
        with canvas.shifted(_MARGIN, top + body.height + 10):
            key.paint(canvas)

    return Block(width, height, paint)


def placed(blocks: Iterable[tuple[float, float, Block]]) -> Block:
    """Each block with its left and its top."""
    blocks = list(blocks)

    def paint(canvas: Canvas) -> None:
        for x, y, block in blocks:
            with canvas.shifted(x, y):
                block.paint(canvas)

    return Block(
        max(x + b.width for x, _, b in blocks), max(y + b.height for _, y, b in blocks), paint
    )


def flowed(blocks: Iterable[Block], columns: int, gap: float) -> Block:
    """In rows, like words on a page."""
    found, x, y, height = [], 0.0, 0.0, 0.0
    for number, block in enumerate(blocks):
        if number and not number % columns:
            x, y, height = 0, y + height + gap, 0
        found.append((x, y, block))
        x, height = x + block.width + gap, max(height, block.height)
    return placed(found)


def heading(text: str, width: float) -> Block:
    return Block(width, 12, lambda canvas: canvas.text(0, 8, text, Font(11, MUTED, bold=True)))
