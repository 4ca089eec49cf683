"""Paints the marks of one frame."""

from collections.abc import Iterator
from contextlib import nullcontext
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcomics.drawing.canvas import HALO, WHITE, Canvas, Font, Pen, Points, Window, with_opacity
from graphcomics.drawing.density import Shading
from graphcomics.drawing.free_marks import paint_backgrounds, paint_strokes, paint_texts
from graphcomics_api.arrays import COLOR, FLAG, FLOAT, INDEX, unpack, unpack_pairs
from graphcomics_api.v1.scene_pb2 import Frame, HaloMarks, OutlineMark, Scene

Array = NDArray[Any]
_CASING_OPACITY = 0.75
_MANY_NODES, _MANY_EDGES = 5000, 6000  # with more, each crowd of like marks is shaded
_CROWD = 600
_WINGS = np.array([0, -1 + 0.36j, -1 - 0.36j])  # of an arrowhead
# In pixels on a screen. Marks stop growing, so that zooming in uncovers what they hide.
_LARGEST_LABEL, _LARGEST_NODE = 26, 13


def _plane(points: Points) -> Array:
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def _points(plane: Array) -> Points:
    return np.stack([plane.real, plane.imag], axis=-1)


def _alike(*columns: Array) -> Iterator[Array]:
    """The rows that agree in every column, for each such group in the order of its first row."""
    if len(columns[0]):
        order = np.lexsort(columns)
        changes = np.any([np.diff(column[order]) != 0 for column in columns], axis=0)
        yield from sorted(np.split(order, np.flatnonzero(changes) + 1), key=lambda rows: rows[0])


def mark_share(radii: Array, scale: float) -> float:
    """By how much the marks shrink, at so many pixels for each point."""
    return min(_LARGEST_NODE / max(scale * float(radii.max(initial=0)), 1e-9), 1)


def paint_frame(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    with canvas.clipped(scene.width, scene.height) if frame.framing else nullcontext():
        _paint_marks(canvas, scene, frame)
    paint_backgrounds(canvas, frame.inset)
    paint_strokes(canvas, frame.inset)


def _paint_marks(canvas: Canvas, scene: Scene, frame: Frame) -> None:
    positions = unpack_pairs(frame.nodes.positions).astype(float)
    radii = unpack(frame.nodes.radii, FLOAT).astype(float)
    window = canvas.window()
    share = mark_share(radii, window.scale / window.ratio) if window else 1
    radii *= share
    paint_backgrounds(canvas, frame)
    for outline in frame.outlines:
        paint_outline(canvas, outline, share)
    for halo in frame.halos:
        _paint_halo(canvas, scene, halo, positions, radii, share)
    _paint_edges(canvas, scene, frame, _plane(positions), radii, share)
    paint_strokes(canvas, frame)
    pins = frame.pins
    starts, ends = positions[unpack(pins.nodes, INDEX)], unpack_pairs(pins.destinations)
    for rows in _alike(colors := unpack(pins.colors, COLOR)):
        paint_pins(
            canvas,
            starts[rows],
            ends[rows].astype(float),
            share * pins.radius,
            int(colors[rows[0]]),
        )
    fills, rings = unpack(frame.nodes.colors, COLOR), unpack(frame.nodes.ring_colors, COLOR)
    seen = (fills | rings) & 0xFF > 0
    if window:
        seen &= window.holds(positions, 2 * radii.max(initial=0))
    nodes = np.flatnonzero(seen)
    groups = [nodes[rows] for rows in _alike(radii[nodes], fills[nodes], rings[nodes])]
    groups.sort(key=lambda rows: -len(rows))
    if len(nodes) > _MANY_NODES and not (window and window.scale * radii.max() > 2):
        shading = Shading(scene.width, scene.height, window)
        while groups and len(groups[0]) > _CROWD:
            rows = groups.pop(0)
            shading.dots(positions[rows], radii[rows[0]], int(fills[rows[0]]))
        shading.paint(canvas)
    for rows in sorted(groups, key=lambda rows: radii[rows[0]]):
        paint_nodes(
            canvas, positions[rows], radii[rows[0]], int(fills[rows[0]]), int(rings[rows[0]])
        )
    _paint_labels(canvas, scene, frame, positions, radii)
    paint_texts(canvas, frame)


def _paint_halo(
    canvas: Canvas, scene: Scene, halo: HaloMarks, positions: Points, radii: Array, share: float
) -> None:
    segments = positions[unpack_pairs(scene.edge_ends, INDEX)[unpack(halo.edges, INDEX)]]
    if len(segments) > _MANY_EDGES:
        shading = Shading(scene.width, scene.height, canvas.window())
        shading.lines(
            segments, halo.color | 0xFF if halo.color & 0xFF > 60 else with_opacity(halo.color, 4)
        )
        shading.paint(canvas)
    elif len(segments):
        canvas.lines(segments, Pen(halo.color, share * halo.reach))
    nodes = unpack(halo.nodes, INDEX)
    for rows in _alike(radii[nodes]):
        canvas.circles(
            positions[nodes[rows]], radii[nodes[rows[0]]] + share * halo.reach, halo.color
        )


def _paint_labels(
    canvas: Canvas, scene: Scene, frame: Frame, positions: Points, radii: Array
) -> None:
    labels, size, window = frame.labels, scene.label_size, canvas.window()
    nodes, centres = unpack(labels.nodes, INDEX), unpack_pairs(labels.positions)
    if window and size and (share := _LARGEST_LABEL * window.ratio / (size * window.scale)) < 1:
        offsets, size = _plane(centres - positions[nodes]), size * share
        ahead, full = np.exp(1j * np.angle(offsets)), unpack(frame.nodes.radii, FLOAT)[nodes]
        centres = positions[nodes] + _points(
            radii[nodes] * ahead + (offsets - full * ahead) * share
        )
    colors = unpack(labels.colors, COLOR).tolist()
    for node, (x, y), color in zip(nodes.tolist(), centres.tolist(), colors, strict=True):
        canvas.text(x, y, scene.node_labels[node], Font(size, color, halo=HALO), "middle")


def paint_outline(canvas: Canvas, outline: OutlineMark, share: float = 1) -> None:
    if outline.rings:
        pen = Pen(outline.stroke, share * (0.6 if outline.dashed else 0.8), outline.dashed)
        canvas.shape([*map(unpack_pairs, outline.rings)], outline.fill, pen)


def paint_nodes(canvas: Canvas, centres: Points, radius: float, fill: int, ring: int = 0) -> None:
    if ring & 0xFF:
        width = min(0.4 + 0.25 * radius, 1.5, 0.6 * radius)
        canvas.circles(centres, radius + 1.1 * width, 0, Pen(ring, width))
    if fill & 0xFF:
        rim = Pen(with_opacity(WHITE, (fill & 0xFF) / 255), 0.18 * radius) if radius > 1.5 else None
        canvas.circles(centres, radius, fill, rim)


def paint_pins(canvas: Canvas, starts: Points, ends: Points, radius: float, color: int) -> None:
    """Thin and faint at the start, widening to a circle at the destination (Krause 2014, 3.2)."""
    tails, heads = _plane(starts), _plane(ends)
    long = np.abs(heads - tails) > radius
    tails, ahead = tails[long], np.exp(1j * np.angle(heads - tails))[long]
    necks, across = heads[long] - 0.8 * radius * ahead, 1j * ahead * radius
    corners = [
        tails + 0.05 * across,
        necks + 0.5 * across,
        necks - 0.5 * across,
        tails - 0.05 * across,
    ]
    colors = with_opacity(color, 0.12), with_opacity(color, 0.62)
    rings, axes = _points(np.column_stack(corners)), _points(np.column_stack([tails, necks]))
    for ring, axis in zip(rings, axes, strict=True):
        canvas.gradient(ring, axis, colors)
    pen = Pen(with_opacity(color, 0.85), 0.28 * radius)
    canvas.circles(ends, 0.86 * radius, with_opacity(WHITE, 0.8), pen)


def _paint_edges(
    canvas: Canvas, scene: Scene, frame: Frame, plane: Array, radii: Array, share: float
) -> None:
    marks = frame.edges
    source, target = unpack_pairs(scene.edge_ends, INDEX)[unpack(marks.edges, INDEX)].T.astype(
        np.int64
    )
    widths = np.maximum(np.rint(unpack(marks.widths, FLOAT).astype(float) * 20), 1) * share / 20
    colors, dashed = unpack(marks.colors, COLOR), unpack(marks.dashed, FLAG)
    start, end = plane[source], plane[target]
    length = np.abs(end - start)
    ahead = (end - start) / np.maximum(length, 1e-9)
    if scene.directed:  # two opposite edges each keep to their own side
        opposed = _opposed(scene.edge_ends)[unpack(marks.edges, INDEX)]
        aside = 1j * ahead * opposed * (0.5 * widths + 0.45 * share)
        start, end = start + aside, end + aside
    # Edges stop at the rims, or they would show through translucent nodes.
    room = np.maximum(length - radii[source] - radii[target], 0)
    start = start + ahead * np.minimum(0.9 * radii[source], length)
    tip = start + ahead * (room + 0.1 * radii[source])
    head = np.minimum(1.6 * widths + 0.7 * radii.max(initial=0), 0.6 * room) * scene.directed
    end = tip - ahead * head * 0.9 + ahead * 0.1 * radii[target] * (not scene.directed)
    segments = _points(np.column_stack([start, end]))
    loop, seen, window = source == target, np.ones(len(source), bool), canvas.window()
    if frame.framing:
        segments, seen = _clipped(
            segments, Window(np.zeros(2), np.array([scene.width, scene.height]), 1, 1), 2
        )
    if window and ((window.low > 0).any() or (window.high < (scene.width, scene.height)).any()):
        segments, near = _clipped(segments, window, 3 * radii.max(initial=0) + 2)
        seen &= near
    pens = [*map(_pen, colors.tolist(), widths.tolist(), dashed.tolist())] if scene.casing else []
    shaded = ~seen
    shaded[seen] = _shade_crowds(canvas, scene, segments[seen], colors[seen])
    for row in np.flatnonzero(loop & ~shaded):
        size = 0.75 * radii.max() + 0.5 * share
        centre = plane[source[row]] + (radii[source[row]] + 0.55 * size) * np.exp(-2.2j)
        pen = _pen(int(colors[row]), float(widths[row]), int(dashed[row]))
        canvas.circles(_points(np.array([centre])), size, 0, pen)
    straight = np.flatnonzero(~loop & ~shaded)
    # A casing must cover the edges painted before it, so cased edges go one at a time.
    batches: list[tuple[Pen, slice | Array]]
    if scene.casing:
        batches = [(pens[row], slice(row, row + 1)) for row in straight.tolist()]
    else:
        groups = (
            straight[rows] for rows in _alike(*(c[straight] for c in (widths, colors, dashed)))
        )
        batches = [
            (_pen(int(colors[g[0]]), float(widths[g[0]]), int(dashed[g[0]])), g) for g in groups
        ]
    arrowed = scene.directed and radii.max(initial=0) > 1.5
    for pen, rows in batches:
        if scene.casing:
            canvas.lines(segments[rows], _casing(pen, share * scene.casing))
        canvas.lines(segments[rows], pen)
        if not arrowed:
            continue
        for arrow in _points(tip[rows, None] + (ahead[rows] * head[rows])[:, None] * _WINGS):
            canvas.shape([arrow], pen.color)


@lru_cache(4)
def _opposed(edge_ends: bytes) -> Array:
    source, target = unpack_pairs(edge_ends, INDEX).T.astype(np.int64)
    return np.isin(target << 32 | source, source << 32 | target)


def _clipped(segments: Points, window: Window, margin: float) -> tuple[Points, Array]:
    """The parts of the segments near the window, and which segments have one (Liang and Barsky)."""
    start, along = segments[:, 0], segments[:, 1] - segments[:, 0]
    along = np.where(np.abs(along) < 1e-9, 1e-9, along)
    first, second = (
        (corner - start) / along for corner in (window.low - margin, window.high + margin)
    )
    enters, leaves = np.minimum(first, second), np.maximum(first, second)
    enter = np.maximum(np.maximum(enters[:, 0], enters[:, 1]), 0)
    leave = np.minimum(np.minimum(leaves[:, 0], leaves[:, 1]), 1)
    shares = np.column_stack([enter, leave])[..., None]
    return start[:, None] + shares * along[:, None], enter <= leave


def _shade_crowds(canvas: Canvas, scene: Scene, segments: Points, colors: Array) -> Array:
    """Shades the edges of each colour that has too many to tell apart. Says which those are."""
    shaded = np.zeros(len(colors), bool)
    if len(colors) > _MANY_EDGES:
        shading = Shading(scene.width, scene.height, canvas.window())
        for rows in _alike(colors):
            if len(rows) > _CROWD:
                # The service has thinned a crowd's colour for drawing line by line.
                color = int(colors[rows[0]])
                shading.lines(segments[rows], color & ~0xFF | min(int(2.5 * (color & 0xFF)), 0xFF))
                shaded[rows] = True
        shading.paint(canvas)
    return shaded


@lru_cache(4096)
def _pen(color: int, width: float, dashed: int) -> Pen:
    return Pen(color, width, bool(dashed))


@lru_cache(4096)
def _casing(pen: Pen, reach: float) -> Pen:
    opacity = _CASING_OPACITY * (pen.color & 0xFF) / 255
    return Pen(with_opacity(WHITE, opacity), pen.width + 2 * reach)
