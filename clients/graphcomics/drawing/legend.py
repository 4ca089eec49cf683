"""The key to a scene's marks, in as many lines as it needs."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from graphcomics.drawing.canvas import MUTED, Canvas, Font, Pen, with_opacity
from graphcomics.drawing.marks import paint_nodes, paint_outline, paint_pins
from graphcomics_api.arrays import FLOAT, pack
from graphcomics_api.text import shorten, text_width
from graphcomics_api.v1 import scene_pb2 as marks

_FONT, _LINE, _GAP = Font(10.5, MUTED), 17, 16
_DOTS = (marks.SYMBOL_NODE, marks.SYMBOL_SMALL_NODE, marks.SYMBOL_RING, marks.SYMBOL_BOX)
_RAMP = 90


class Legend:
    def __init__(self, entries: Iterable[marks.LegendEntry], width: float) -> None:
        self._items: list[tuple[float, float, marks.LegendEntry, str]] = []
        x, y = 0.0, _LINE / 2
        for entry in entries:
            text = shorten(entry.text, _FONT.size, 400 if entry.ramp else 180)
            length = _sample_width(entry) + text_width(text, _FONT.size)
            if x and x + length > width:
                x, y = 0, y + _LINE
            self._items.append((x, y, entry, text))
            x += length + _GAP
        self.width = x - _GAP  # of the last line
        self.height = y + _LINE / 2 if self._items else 0

    def paint(self, canvas: Canvas) -> None:
        for x, y, entry, text in self._items:
            with canvas.shifted(x, y):
                _paint_sample(canvas, entry)
                canvas.text(_sample_width(entry), 0, text, _FONT)


def _sample_width(entry: marks.LegendEntry) -> float:
    return _RAMP + 5 if entry.ramp else 15 if entry.symbol in _DOTS else 27


def _paint_sample(canvas: Canvas, entry: marks.LegendEntry) -> None:
    symbol, color = entry.symbol, entry.color
    ends, centre = np.array([[0.0, 0.0], [22.0, 0.0]]), np.array([[5.5, 0.0]])
    if symbol in (marks.SYMBOL_LINE, marks.SYMBOL_DASHED_LINE):
        canvas.lines(ends[None], Pen(color, 1.8, symbol == marks.SYMBOL_DASHED_LINE))
    elif symbol == marks.SYMBOL_RAMP:
        step = _RAMP / (len(entry.ramp) - 1)
        for place, pair in enumerate(pairwise(entry.ramp)):
            left, right = place * step, min((place + 1) * step + 0.5, _RAMP)
            ring = np.array([(left, -4.5), (right, -4.5), (right, 4.5), (left, 4.5)])
            canvas.gradient(ring, ring[:2], pair)
    elif symbol == marks.SYMBOL_BOX:
        canvas.rectangle(0.5, -5, 10, 10, color)
    elif symbol == marks.SYMBOL_HALO:
        canvas.lines(ends[None], Pen(with_opacity(color, 0.5), 6))
        canvas.lines(ends[None], Pen(MUTED, 1))
    elif symbol == marks.SYMBOL_PIN:
        paint_pins(canvas, ends[:1], ends[1:] - (3.5, 0), 3.5, color)
    elif symbol == marks.SYMBOL_NODE:
        paint_nodes(canvas, centre, 4.5, color)
    elif symbol == marks.SYMBOL_SMALL_NODE:
        paint_nodes(canvas, centre, 2.8, with_opacity(color, 0.55))
    elif symbol == marks.SYMBOL_RING:
        paint_nodes(canvas, centre, 3.4, with_opacity(MUTED, 0.6), color)
    elif symbol in (marks.SYMBOL_OUTLINE, marks.SYMBOL_ECHO):
        turn, echo = (
            np.linspace(0, 2 * np.pi, 32, endpoint=False) + 0.1,
            symbol == marks.SYMBOL_ECHO,
        )
        x, y = 11 + 5.5 * np.sign(np.cos(turn)) + 5.5 * np.cos(turn), 5.5 * np.sin(turn)
        fill, stroke = with_opacity(color, 0.09 if echo else 0.2), with_opacity(color, 0.85)
        rings = [pack(np.column_stack([x, y]), FLOAT)]
        paint_outline(canvas, marks.OutlineMark(rings=rings, fill=fill, stroke=stroke, dashed=echo))
