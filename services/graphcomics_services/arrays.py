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


def keys_of(edges: Ints) -> Ints:
    """One number for each edge, which sorts as the edges do."""
    return np.asarray(edges[:, 0] << 32 | edges[:, 1])


def edges_of(keys: Ints) -> Ints:
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF])


def find(values: Ints, ordered: Ints) -> tuple[Bools, Ints]:
    """Which values are among the ordered ones, and where those are."""
    places = ordered.searchsorted(values)
    found = places < len(ordered)
    found[found] = ordered[places[found]] == values[found]
    return found, places[found]


def renumbered(values: Ints, ordered: Ints) -> Ints:
    """The place of each value among the ordered ones. A table beats a search on many values."""
    table = np.zeros(ordered[-1] + 1 if len(ordered) else 0, np.int64)
    table[ordered] = np.arange(len(ordered))
    return table[values]
