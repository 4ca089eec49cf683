"""A sheet as pixels, PNG or vector PDF, painted by Qt."""

import math
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter

from graphcomics.drawing.qt import QtCanvas, start_qt
from graphcomics.drawing.sheet import Sheet
from graphcomics_api.v1.scene_pb2 import Frame

_MOST_PIXELS, _LONGEST_SIDE = 80e6, 32_000
_LONGEST_PDF_SIDE = 14_400  # points; PDF readers accept no more


def _paint(device: QPaintDevice, sheet: Sheet, frames: Iterable[Frame], scale: float) -> None:
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        sheet.paint(QtCanvas(painter), frames)


def image_of(sheet: Sheet, frames: Iterable[Frame], scale: float) -> QImage:
    """Its sides are even, as video codecs demand."""
    start_qt()
    width, height = (2 * math.ceil(side * scale / 2) for side in (sheet.width, sheet.height))
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(0xFFFFFFFF)
    _paint(image, sheet, frames, scale)
    return image


def _in_memory() -> QBuffer:
    """Qt does not report a failed write to a file, so Python writes what Qt has made."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def write_png(sheet: Sheet, frames: Iterable[Frame], scale: float, path: Path) -> list[str]:
    by_area = math.sqrt(_MOST_PIXELS / (sheet.width * sheet.height))
    fitting = min(scale, by_area, _LONGEST_SIDE / max(sheet.width, sheet.height))
    buffer = _in_memory()
    QImageWriter(buffer, b"png").write(image_of(sheet, frames, fitting))
    path.write_bytes(buffer.data().data())
    shrunk = (
        f"The page is so large that the PNG has scale {fitting:.2g}. SVG and PDF keep all detail."
    )
    return [shrunk] if fitting < scale else []


def write_pdf(sheet: Sheet, frames: Iterable[Frame], title: str, path: Path) -> None:
    start_qt()
    fitting, buffer = min(1, _LONGEST_PDF_SIDE / max(sheet.width, sheet.height)), _in_memory()
    size = QSizeF(sheet.width * fitting, sheet.height * fitting)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("Graph Comics")
    writer.setResolution(720)
    writer.setPageSize(
        QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF())
    _paint(writer, sheet, frames, 10 * fitting)
    path.write_bytes(buffer.data().data())
