"""How a service loads its libraries."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def loading_libraries() -> Iterator[None]:
    """Surrounds a service's first import of NumPy and the other large libraries."""
    # One BLAS thread: a sum's rounding, and so a layout, must not depend on the number of cores.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[name] = "1"
    # Modules live for good. Searching them for garbage takes a tenth of the start, and in a fork
    # it copies their pages.
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
