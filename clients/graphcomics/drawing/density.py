"""Shades very many marks as one image, which is both easier to read and far smaller."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcomics.drawing.canvas import Canvas, Points, Window

_PIXELS_PER_POINT = 1.6
_SCREEN_PIXELS = 1_000_000
_CHUNK = 2_000_000  # samples


class Shading:
    """Layers of one colour each, over a picture of the given size, or the part in a window."""

    def __init__(self, width: float, height: float, window: Window | None) -> None:
        self._corner, size, self._scale = np.zeros(2), np.array([width, height]), _PIXELS_PER_POINT
        if window:
            self._corner = np.clip(window.low, 0, size - 1)
            size = np.maximum(np.minimum(window.high, size) - self._corner, 1)
            self._scale = min(window.scale, (_SCREEN_PIXELS / size.prod()) ** 0.5)
        self._size, (columns, rows) = (
            size.tolist(),
            np.ceil(size * self._scale).astype(int).tolist(),
        )
        self._shape = rows, columns
        self._image = np.zeros((*self._shape, 4), np.float32)  # premultiplied
        self._used = False

    def _plane(self, points: Points) -> NDArray[Any]:
        x, y = np.moveaxis((points - self._corner) * self._scale, -1, 0)
        return np.asarray(x + 1j * y, np.complex64)

    def _counts(self, plane: NDArray[Any]) -> NDArray[Any]:
        rows, columns = self._shape
        x, y = (
            np.clip(axis.astype(np.int32), 0, size - 1)
            for axis, size in ((plane.real, columns), (plane.imag, rows))
        )
        return (
            np.bincount(y * columns + x, minlength=rows * columns)
            .reshape(rows, columns)
            .astype(np.float32)
        )

    def lines(self, segments: Points, color: int) -> None:
        plane = self._plane(segments)
        lengths = np.abs(plane[:, 1] - plane[:, 0])
        # Lines of like length take the same number of samples, about one for each pixel.
        samples = np.ceil(1.3 ** np.ceil(np.log(np.maximum(lengths, 1)) / np.log(1.3))).astype(int)
        density = np.zeros(self._shape, np.float32)
        for count in np.unique(samples).tolist():
            alike, shares = (
                plane[samples == count],
                (np.arange(count, dtype=np.float32) + 0.5) / count,
            )
            for chunk in np.array_split(alike, len(alike) * count // _CHUNK + 1):
                density += self._counts(
                    (chunk[:, :1] + (chunk[:, 1:] - chunk[:, :1]) * shares).ravel()
                )
        # On a logarithmic scale, a lone edge still shows beside a core of thousands.
        density = _blurred(density)
        self._add(0.85 * np.log1p(2 * density) / np.log1p(2 * max(float(density.max()), 20)), color)

    def dots(self, centres: Points, radius: float, color: int) -> None:
        counts = _blurred(self._counts(self._plane(centres)))
        self._add(1 - np.exp(-counts * 0.6 * np.pi * (radius * self._scale) ** 2), color)

    def _add(self, cover: NDArray[Any], color: int) -> None:
        red, green, blue, opacity = color.to_bytes(4)
        cover = (cover * (opacity / 255)).astype(np.float32)[..., None]
        self._image += cover * (np.array([red, green, blue, 255], np.float32) - self._image)
        self._used = True

    def paint(self, canvas: Canvas) -> None:
        if self._used:
            alpha = self._image[..., 3:]
            colors = self._image[..., :3] * (255 / np.maximum(alpha, 1e-3))
            # Fewer levels look the same, and compress to half the size.
            pixels = np.concatenate([colors, alpha], axis=2).round().astype(np.uint8) & 0xF8
            with canvas.shifted(*self._corner.tolist()):
                canvas.image(self._size[0], self._size[1], pixels)


def _blurred(counts: NDArray[Any]) -> NDArray[Any]:
    for axis in (0, 1):
        counts = 0.6 * counts + 0.2 * (np.roll(counts, 1, axis) + np.roll(counts, -1, axis))
    return counts
