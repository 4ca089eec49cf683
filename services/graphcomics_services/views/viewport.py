"""One picture size and scale for all panels of a comic."""

from dataclasses import dataclass, replace

import numpy as np

from graphcomics_services.comic.transition import Transition


@dataclass(frozen=True)
class Viewport:
    """Lengths are points."""

    width: float
    height: float
    node_radius: float
    edge_width: float
    outline_radius: float
    label_size: float
    transition: Transition  # with its positions in the picture

    @classmethod
    def of(cls, transition: Transition) -> "Viewport":
        points = transition.positions.reshape(-1, 2) if transition.ids else np.zeros((1, 2))
        low, high = points.min(axis=0), points.max(axis=0)
        # A tiny graph stays in the middle instead of being stretched to the borders.
        ends = transition.positions[0][transition.edges]
        lengths = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)
        usual = np.median(lengths[lengths > 0]) if lengths.any() else (high - low).max() / 4 or 1
        extent = np.maximum(high - low, 2 * usual)
        count = max(len(transition.ids), 1)
        letters = min(sum(map(len, transition.labels)) / count, 16)  # long labels need room too
        side = float(np.clip(140 + 31 * np.sqrt(count * max(0.85 + letters / 20, 1)), 230, 620))
        aspect = float(np.clip(extent[0] / extent[1], 0.85, 2.1))
        size = np.rint([side * aspect**0.5, side / aspect**0.5])
        radius = float(np.clip(0.08 * side / np.sqrt(count), 0.7, 5.0))
        outline = 1.7 * radius + 4
        margin = outline + 7
        scale = ((size - 2 * margin) / extent).min()
        positions = (transition.positions - (low + high) / 2) * (
            scale,
            -scale,
        ) + size / 2  # y goes down
        crowd = len(transition.edges) / side
        return cls(
            width=size[0],
            height=size[1],
            node_radius=radius,
            edge_width=float(np.clip(0.85 / max(crowd, 0.01) ** 0.35, 0.2, 1.3)),
            outline_radius=outline,
            label_size=9.0 + (side - 230) / 195,
            transition=replace(transition, positions=positions),
        )
