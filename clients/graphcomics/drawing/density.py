"""Shades very many marks as one image, which is both easier to read and far smaller."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcomics.drawing.canvas import Canvas, Points

_PIXELS_PER_POINT = 1.6
_CHUNK = 2_000_000  # samples


class Shading:
    """Layers of one colour each, over a picture of the given size."""

    def __init__(self, width: float, height: float) -> None:
        self._size = width, height
        self._shape = round(height * _PIXELS_PER_POINT), round(width * _PIXELS_PER_POINT)
        self._image = np.zeros((*self._shape, 4), np.float32)  # premultiplied
        self._used = False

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
        plane = (_PIXELS_PER_POINT * (segments[..., 0] + 1j * segments[..., 1])).astype(
            np.complex64
        )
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
        counts = _blurred(self._counts(_PIXELS_PER_POINT * (centres[:, 0] + 1j * centres[:, 1])))
        self._add(1 - np.exp(-counts * 0.6 * np.pi * (radius * _PIXELS_PER_POINT) ** 2), color)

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
            canvas.image(*self._size, pixels)


def _blurred(counts: NDArray[Any]) -> NDArray[Any]:
    for axis in (0, 1):
        counts = 0.6 * counts + 0.2 * (np.roll(counts, 1, axis) + np.roll(counts, -1, axis))
    return counts
