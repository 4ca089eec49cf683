"""A sheet as pixels, PNG or vector PDF, painted by Qt."""

import math
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import (
    QColor,
    QImage,
    QImageWriter,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTransform,
)

from graphcomics.drawing.poster import Block
from graphcomics.drawing.qt import QtCanvas, start_qt

_MOST_PIXELS, _LONGEST_SIDE = 80e6, 32_000
_LONGEST_PDF_SIDE = 14_400  # points; PDF readers accept no more


def image_of(sheet: Block, scale: float) -> QImage:
    """Its sides are even, as video codecs demand."""
    start_qt()
    width, height = (2 * math.ceil(side * scale / 2) for side in (sheet.width, sheet.height))
    image = QImage(width, height, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.fillRect(image.rect(), QColor("white"))
        painter.scale(scale, scale)
        sheet.paint(QtCanvas(painter))
    return image


def _in_memory() -> QBuffer:
    """Qt does not report a failed write to a file, so Python writes what Qt has made."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def write_png(sheet: Block, scale: float, path: Path) -> list[str]:
    by_area = math.sqrt(_MOST_PIXELS / (sheet.width * sheet.height))
    fitting = min(scale, by_area, _LONGEST_SIDE / max(sheet.width, sheet.height))
    buffer = _in_memory()
    QImageWriter(buffer, b"png").write(image_of(sheet, fitting))
    path.write_bytes(buffer.data().data())
    shrunk = (
        f"The page is so large that the PNG has scale {fitting:.2g}. SVG and PDF keep all detail."
    )
    return [shrunk] if fitting < scale else []


def write_pdf(sheets: Iterable[Block], title: str, path: Path) -> None:
    start_qt()
    buffer = _in_memory()
    writer, painter = QPdfWriter(buffer), QPainter()
    writer.setTitle(title)
    writer.setCreator("Graph Comics")
    writer.setResolution(720)
    try:
        for sheet in sheets:
            fitting = min(1, _LONGEST_PDF_SIDE / max(sheet.width, sheet.height))
            size = QSizeF(sheet.width * fitting, sheet.height * fitting)
            writer.setPageSize(
                QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
            )
            writer.setPageMargins(QMarginsF())
            if painter.isActive():
                writer.newPage()
            else:
                painter.begin(writer)
            painter.setTransform(QTransform.fromScale(10 * fitting, 10 * fitting))
            sheet.paint(QtCanvas(painter))
    finally:
        if painter.isActive():
            painter.end()
    path.write_bytes(buffer.data().data())
