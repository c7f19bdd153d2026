"""The common zeros of a system."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._files import aligned
from ._function import Function, Job, job


def solve(
    system: Function | Iterable[Function],
    *,
    limit: int | None = None,
    method: str = "auto",
    shard: tuple[int, int] = (1, 1),
    force: bool = False,
) -> NDArray[np.uint8]:
    """The points where all the functions are 0, one a row, in any order; at most `limit`.

    The columns are the union of their variables. For the models of a CNF `f`, solve `~f`.

    >>> import moebit
    >>> solve(moebit.loads("a*b + c; c + 1")).tolist()
    [[1, 1, 1]]
    """
    return zeros(aligned(system), job(method, shard, force), limit)


def zeros(forms: list[_native.Form], how: Job, limit: int | None = None) -> NDArray[np.uint8]:
    words = _native.zeros(forms, how, limit)
    count = forms[0].count()
    rows = words.view(np.uint8).reshape(-1, 8 * max(1, -(-count // 64)))
    return np.ascontiguousarray(np.unpackbits(rows, axis=1, bitorder="little")[:, :count])


def count_zeros(
    system: Function | Iterable[Function],
    *,
    method: str = "auto",
    shard: tuple[int, int] = (1, 1),
    force: bool = False,
) -> int:
    """The number of points where all the functions are 0."""
    return _native.count_zeros(aligned(system), job(method, shard, force))
