"""Positions for the nodes of several slices."""

from dataclasses import dataclass

import numpy as np

from graphcomics_services import archive
from graphcomics_services.arrays import Floats


@dataclass(frozen=True)
class Placement:
    positions: list[Floats]  # for each slice, in the order of its nodes

    def to_bytes(self) -> bytes:
        sizes = np.array([len(points) for points in self.positions])
        return archive.dump_fields({"sizes": sizes, "points": np.concatenate(self.positions)})

    @classmethod
    def from_bytes(cls, data: bytes) -> "Placement":
        values = archive.load_fields(data)
        return cls(np.split(values["points"], np.cumsum(values["sizes"])[:-1]))
