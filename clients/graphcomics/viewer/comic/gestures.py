"""What a drag on a comic does: a lasso, a node on its way to a pin, or a panel being moved."""

from collections.abc import Callable

import numpy as np
import shapely
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from graphcomics.events import Place
from graphcomics.viewer.comic.board import Board
from graphcomics.viewer.comic.edits import Edits
from graphcomics.viewer.spot import Spot
from graphcomics.viewer.surface import Gesture
from graphcomics.viewer.theme import look


def _dashed(painter: QPainter) -> QPen:
    return QPen(QColor(look().accent), 1.5 / painter.transform().m11(), Qt.PenStyle.DashLine)


def _wash() -> QColor:
    color = QColor(look().accent)
    color.setAlpha(36)
    return color


class Lasso(Gesture):
    """It catches only `candidates`, which are numbers of the scene's nodes."""

    def __init__(
        self, spot: Spot, candidates: list[int], start: QPointF, done: Callable[[list[str]], object]
    ) -> None:
        self._spot, self._points, self._done = spot, [start], done
        numbers, centres, _ = spot.nodes(hidden_too=True)
        rows = np.isin(numbers, candidates)
        self._numbers, self._centres = numbers[rows], centres[rows]
        self._caught: list[int] = []

    @property
    def caught(self) -> list[str]:
        return [self._spot.scene.node_ids[number] for number in self._caught]

    def drag(self, point: QPointF) -> None:
        self._points.append(point)
        if len(self._points) > 2:
            # By structure, so that a loop that is drawn round twice still holds its nodes.
            ring = shapely.Polygon([(each.x(), each.y()) for each in self._points])
            loop = shapely.make_valid(ring, method="structure", keep_collapsed=False)
            self._caught = self._numbers[shapely.contains_xy(loop, self._centres)].tolist()

    def drop(self, point: QPointF) -> None:
        self.drag(point)
        self._done(self.caught)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(_dashed(painter))
        painter.setBrush(_wash())
        painter.drawPolygon(QPolygonF(self._points), Qt.FillRule.WindingFill)
        self._spot.ring(painter, self._caught, QColor(look().accent), 2.5)


class NodeDrag(Gesture):
    def __init__(self, spot: Spot, node: str, start: QPointF, edits: Edits) -> None:
        self._spot, self._node, self._edits = spot, node, edits
        self._start = self._point = start

    def drag(self, point: QPointF) -> None:
        box = self._spot.picture()
        self._point = QPointF(
            min(max(point.x(), box.left()), box.right()),
            min(max(point.y(), box.top()), box.bottom()),
        )

    def drop(self, point: QPointF) -> None:
        self.drag(point)
        self._edits.place(Place(self._node, self._spot.in_layout(self._point)))

    def click(self) -> None:
        self._edits.toggle_highlight(self._node)

    def paint(self, painter: QPainter) -> None:
        radius = 6 / painter.transform().m11()
        painter.setPen(_dashed(painter))
        painter.drawLine(self._start, self._point)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look().accent))
        painter.drawEllipse(self._point, radius, radius)


class PanelDrag(Gesture):
    def __init__(
        self, board: Board, panel_id: str, start: QPointF, edits: Edits, click: Callable[[], object]
    ) -> None:
        self._board, self._id, self._edits, self._click = board, panel_id, edits, click
        self._start = self._point = start

    def drag(self, point: QPointF) -> None:
        self._point = point

    def drop(self, point: QPointF) -> None:
        self._edits.move(self._id, self._board.gap_at(point)[0])

    def click(self) -> None:
        self._click()

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(self._board.gap_at(self._point)[1], QColor(look().accent))
        painter.setPen(_dashed(painter))
        painter.setBrush(_wash())
        painter.drawRect(self._board.homes[self._id].box.translated(self._point - self._start))
