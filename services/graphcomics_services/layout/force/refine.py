"""Refinement: nodes of high energy move, and the rest stay (section 3.2 of the paper)."""

from dataclasses import replace

import numpy as np

from graphcomics_services.arrays import Bools
from graphcomics_services.layout.force.drawing import Drawing
from graphcomics_services.layout.parameters import Parameters

_UNSEEN = 0.03  # in usual edge lengths; a shorter move is not made
_WORTHWHILE = 0.02  # a round must save this share of a node's mean energy for each node it moves


def high_energy(drawing: Drawing, parameters: Parameters) -> Bools:
    """|En − μ| / μ > K, with the mean of the node's own system."""
    high = np.zeros(len(drawing.points), bool)
    for part in drawing.shape.parts:
        energies = part.system.energies(drawing.points[part.nodes])
        high[part.nodes] = (
            np.abs(energies - energies.mean()) > parameters.threshold * energies.mean()
        )
    return high


def refine(
    drawing: Drawing, parameters: Parameters, held: Bools, reach: float = 1.0
) -> Drawing | None:
    """One round, in which nodes go `reach` of the way. None once the drawing has settled."""
    points, free = drawing.points.copy(), high_energy(drawing, parameters) & ~held
    for part in drawing.shape.parts:
        if not free[part.nodes].any():
            continue
        start, system = points[part.nodes], part.system
        length = system.usual_length(start)
        heat = parameters.temperature * length
        moves = reach * (
            system.relax(start, free[part.nodes], parameters.refinement_iterations, heat) - start
        )
        end = start + moves * (np.linalg.norm(moves, axis=1, keepdims=True) > _UNSEEN * length)
        before, moved = system.energies(start), (end != start).any(axis=1).sum()
        if (
            moved
            and before.sum() - system.energies(end).sum() > _WORTHWHILE * moved * before.mean()
        ):
            points[part.nodes] = end
    return None if (points == drawing.points).all() else replace(drawing, points=points)
