"""The common zeros of a system."""

import warnings
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._files import aligned
from ._function import Function, job, zeros


def equations(system: Function | Iterable[Function]) -> list[Function]:
    """The functions of a system, with a warning to the caller's caller if one is a CNF."""
    listed = [system] if isinstance(system, Function) else list(system)
    if any(isinstance(function, Function) and function._is_cnf for function in listed):
        warnings.warn(
            "the zeros of a CNF are the points that do not satisfy it: for its models, use "
            "f.models() or f.count_models(), or put ~f in the system",
            stacklevel=3,
        )
    return listed


def solve(
    system: Function | Iterable[Function],
    *,
    limit: int | None = None,
    method: str = "auto",
    shard: tuple[int, int] = (1, 1),
    force: bool = False,
) -> NDArray[np.uint8]:
    """The points where all the functions are 0, one a row, in any order; at most `limit`.

    The columns are the union of their variables. A CNF `f` is 1 on its models, so it draws a
    warning: use `f.models()`, or solve `~f`.

    >>> import moebit
    >>> solve(moebit.loads("a*b + c; c + 1")).tolist()
    [[1, 1, 1]]
    """
    return zeros(aligned(equations(system)), job(method, shard, force), limit)


def count_zeros(
    system: Function | Iterable[Function],
    *,
    method: str = "auto",
    shard: tuple[int, int] = (1, 1),
    force: bool = False,
) -> int:
    """The number of points where all the functions are 0. For a CNF, see `solve`."""
    return _native.count_zeros(aligned(equations(system)), job(method, shard, force))
