"""A page: the title, panels in a strip or a grid, and the legend."""

import math
from collections.abc import Iterable, Sequence

from graphcomics.drawing.canvas import MUTED, WHITE, Canvas, Font
from graphcomics.drawing.card import (
    BOLD_WIDENING,
    caption_height,
    card_height,
    paint_caption,
    paint_card,
    wrap,
)
from graphcomics.drawing.dark import themed
from graphcomics.drawing.legend import Legend
from graphcomics_api.v1.scene_pb2 import Frame, Scene

_MARGIN, _GUTTER = 18, 12
_TITLE, _SUBTITLE = Font(18, bold=True), Font(12, MUTED)
_LONGEST_STRIP = 4
_PAGE_ASPECT = 1.4


def rows_of(count: int, columns: int) -> list[range]:
    """Each row starts with the panel that ended the row before, so any two neighbours stand
    side by side (Krause 2014, 3.5)."""
    step = max(columns - 1, 1)
    return [
        range(first, min(first + columns, count)) for first in range(0, max(count - 1, 1), step)
    ]


def choose_columns(scene: Scene, count: int, arrangement: str) -> int:
    """For a grid: the fewest repeats and gaps that still give the shape of a page."""
    if arrangement == "strip" or count < 3 or (arrangement == "auto" and count <= _LONGEST_STRIP):
        return count

    def cost(columns: int) -> float:
        rows = len(rows_of(count, columns))
        aspect = columns * scene.width / (rows * card_height(scene))
        return abs(math.log(aspect / _PAGE_ASPECT)) + 2.5 * (rows * columns - count) / count

    return min(range(min(3, count - 1), count), key=cost)


class Sheet:
    """Each cell has room for the longest caption of the panels that may appear in it."""

    def __init__(
        self, scene: Scene, title: str, cells: Sequence[Sequence[str]], columns: int, theme: str
    ) -> None:
        self._theme = theme
        self._scene, self._cards = scene, {card.id: card for card in scene.panels}
        self._rows = rows_of(len(cells), columns)
        inner = len(self._rows[0]) * (scene.width + _GUTTER) - _GUTTER
        self._heading = [(line, _TITLE) for line in wrap(title, _TITLE.size * BOLD_WIDENING, inner)]
        self._heading += [(line, _SUBTITLE) for line in wrap(scene.subtitle, _SUBTITLE.size, inner)]
        y = _MARGIN + sum(1.3 * font.size for _, font in self._heading) + 8
        self._tops = []
        for number, row in enumerate(self._rows):
            self._tops.append(y)
            shown = [self._cards[name] for cell in row[number > 0 :] for name in cells[cell]]
            y += card_height(scene) + max(caption_height(scene, card) for card in shown) + _GUTTER
        self._legend, self._legend_top = Legend(scene, inner), y - 2
        self.width: float = inner + 2 * _MARGIN
        self.height: float = math.ceil(y + self._legend.height + _MARGIN - 8)

    def paint(self, canvas: Canvas, frames: Iterable[Frame]) -> None:
        """`frames` has one frame for each cell. They are painted as they come."""
        canvas = themed(canvas, self._theme)
        canvas.rectangle(0, 0, self.width + 8, self.height + 8, WHITE)  # pixels may reach further
        y = _MARGIN - 2.0
        for line, font in self._heading:
            canvas.text(_MARGIN, y + 0.65 * font.size, line, font)
            y += 1.3 * font.size
        coming, frame = iter(frames), Frame()
        for number, (row, top) in enumerate(zip(self._rows, self._tops, strict=True)):
            for column in range(len(row)):
                repeated = number > 0 and column == 0
                frame = frame if repeated else next(coming)
                with canvas.shifted(_MARGIN + column * (self._scene.width + _GUTTER), top):
                    card = self._cards[frame.panel_id]
                    paint_card(canvas, self._scene, card, frame, repeated)
                    if not repeated:
                        paint_caption(canvas, self._scene, card.caption, card_height(self._scene))
        with canvas.shifted(_MARGIN, self._legend_top):
            self._legend.paint(canvas)
