"""The packed arrays in scenes and frames."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

FLOAT, INDEX, COLOR, FLAG = "<f4", "<u4", "<u4", "u1"


def pack(values: ArrayLike, kind: str) -> bytes:
    return np.asarray(values).astype(kind).tobytes()


def unpack(data: bytes, kind: str) -> NDArray[Any]:
    return np.frombuffer(data, kind)


def unpack_pairs(data: bytes, kind: str = FLOAT) -> NDArray[Any]:
    return unpack(data, kind).reshape(-1, 2)
