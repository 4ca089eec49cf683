"""The stored form of array data: a NumPy .npz file with one JSON member for all that is text."""

import io
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]


def dump(header: dict[str, Any], arrays: Arrays) -> bytes:
    file = io.BytesIO()
    text = np.frombuffer(json.dumps(header).encode(), np.uint8)
    np.savez(file, header=text, allow_pickle=False, **arrays)
    return file.getvalue()


def load(data: bytes) -> tuple[dict[str, Any], Arrays]:
    with np.load(io.BytesIO(data), allow_pickle=False) as members:
        arrays = dict(members)
    return json.loads(arrays.pop("header").tobytes()), arrays


def dump_fields(values: dict[str, Any]) -> bytes:
    """Stores a mix of arrays and JSON values, such as the fields of a dataclass."""
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    return dump({name: value for name, value in values.items() if name not in arrays}, arrays)


def load_fields(data: bytes) -> dict[str, Any]:
    header, arrays = load(data)
    return header | arrays
