"""How kernels are compiled, and how they share the cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])
_WORTH_A_THREAD = 1500  # nodes


def kernel(function: Function) -> Function:
    """Compiled at its first call, and cached on disk if any cache folder can be written."""
    options: dict[str, Any] = {"nogil": True, "fastmath": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**options)(function))


def thread_count() -> int:
    return max(int(os.environ.get("GRAPHCOMICS_THREADS") or os.cpu_count() or 1), 1)


@cache
def _pool(size: int) -> ThreadPoolExecutor:
    """Plain threads, made after the worker has forked; numba's OpenMP layer is not fork-safe."""
    return ThreadPoolExecutor(size)


def in_shares(work: Callable[[int, int], None], nodes: int) -> None:
    """Calls work(share, shares) for each share. Each node's sums are made by one thread in one
    order, so the result does not depend on the number of threads."""
    threads = thread_count() if nodes >= 2 * _WORTH_A_THREAD else 1
    shares = max(min(threads, nodes // _WORTH_A_THREAD), 1)
    others = [_pool(threads - 1).submit(work, share, shares) for share in range(1, shares)]
    work(0, shares)
    for other in others:
        other.result()
