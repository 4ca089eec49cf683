"""Refinement: nodes of high energy move, and the rest stay (section 3.2 of the paper)."""

from dataclasses import replace

import numpy as np

from graphcomics_services.arrays import Bools, Floats
from graphcomics_services.layout.force.drawing import Drawing
from graphcomics_services.layout.force.system import System
from graphcomics_services.layout.parameters import Parameters

_UNSEEN = 0.03  # in usual edge lengths; a shorter move is not made
_WORTHWHILE = 0.02  # a round must save this share of a node's mean energy for each node it moves


def _above(energies: Floats, mean: float, parameters: Parameters) -> Bools:
    return np.asarray(np.abs(energies - mean) > parameters.threshold * mean)


def high_energy(drawing: Drawing, parameters: Parameters) -> Bools:
    """|En − μ| / μ > K, with the mean of the node's own system."""
    high = np.zeros(len(drawing.points), bool)
    for part in drawing.shape.parts:
        energies = part.system.energies(drawing.points[part.nodes])
        high[part.nodes] = _above(energies, energies.mean(), parameters)
    return high


def refine(
    drawing: Drawing, parameters: Parameters, held: Bools, reach: float = 1.0
) -> Drawing | None:
    """One round, in which nodes go `reach` of the way. None once the drawing has settled."""
    points = drawing.points.copy()
    for part in drawing.shape.parts:
        points[part.nodes] = _refined(
            part.system, points[part.nodes], parameters, held[part.nodes], reach
        )
    return None if (points == drawing.points).all() else replace(drawing, points=points)


def _refined(
    system: System, start: Floats, parameters: Parameters, held: Bools, reach: float
) -> Floats:
    """A few very long edges raise the mean so far that the nodes which hold them taut stay below
    the bar. If the paper's test gains nothing, it is repeated with the mean of the calm nodes."""
    energies, length = system.energies(start), system.usual_length(start)
    high = _above(energies, energies.mean(), parameters)
    tries = [high]
    if not high.all() and (calm := energies[~high].mean()) < energies.mean() / 2:
        tries.append(high | (energies > (1 + parameters.threshold) * calm))
    for free in (flags & ~held for flags in tries):
        heat = parameters.temperature * length
        moves = reach * (system.relax(start, free, parameters.refinement_iterations, heat) - start)
        seen = np.linalg.norm(moves, axis=1, keepdims=True) > _UNSEEN * length
        end = start + moves * seen
        if (
            seen.any()
            and (energies - system.energies(end)).sum() > _WORTHWHILE * seen.sum() * energies.mean()
        ):
            return np.asarray(end)
    return start
