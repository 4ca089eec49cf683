"""Array types, and the array idioms that several packages use."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# Long computations call this with the share done. It raises if the job is cancelled.
Report = Callable[[float], None]


def ignore_progress(share: float) -> None:
    """A `Report` for callers that do not follow the work."""


def part_of(report: Report, start: float, end: float) -> Report:
    """A `Report` for a step that takes the share from `start` to `end` of the whole."""
    return lambda share: report(start + share * (end - start))


def groups_of(labels: Ints) -> list[Ints]:
    """The places of each distinct label, in label order."""
    if not len(labels):
        return []
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def ranges(starts: Ints, counts: Ints) -> Ints:
    """The concatenation of range(start, start + count) for each pair."""
    before = np.cumsum(counts) - counts
    places: Ints = np.repeat(starts - before, counts) + np.arange(counts.sum())
    return places


def distinct(values: Ints) -> Ints:
    """The sorted distinct values. On integers, sorting beats the hash table in np.unique."""
    ordered = np.sort(values, axis=None)
    keep = np.ones(len(ordered), dtype=bool)
    keep[1:] = ordered[1:] != ordered[:-1]
    return ordered[keep]
