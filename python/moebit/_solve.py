"""The common zeros of a system."""

import operator
import warnings
from collections.abc import Iterable
from typing import SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._files import aligned
from ._function import Function, job, zeros
from ._word import Word

Values = Word | str | Iterable[SupportsIndex]


def _bits(values: Values) -> list[int]:
    if isinstance(values, Word):
        return [int(values) >> index & 1 for index in range(len(values))]
    if not isinstance(values, Iterable):
        raise TypeError("equals takes bits, or for a number Word(value, width)")
    if isinstance(values, str):
        bits = ["01".find(digit) for digit in values]
    else:
        bits = [operator.index(bit) for bit in values]
    if not set(bits) <= {0, 1}:
        raise ValueError("each bit of equals is 0 or 1")
    return bits


def equations(system: Function | Iterable[Function], equals: Values | None) -> list[Function]:
    """The functions of a system, with a warning to the caller's caller if one is a CNF."""
    listed = [system] if isinstance(system, Function) else list(system)
    if equals is not None:
        bits = _bits(equals)
        if len(bits) != len(listed):
            raise ValueError(f"equals has {len(bits)} bits for {len(listed)} functions")
        return [f._of(f._form.negated()) if bit else f for f, bit in zip(listed, bits, strict=True)]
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
    equals: Values | None = None,
    limit: int | None = None,
    method: str = "auto",
    shard: tuple[int, int] = (1, 1),
    force: bool = False,
) -> NDArray[np.uint8]:
    """The points where all the functions are 0, one a row, in any order; at most `limit`.

    The columns are the union of their variables. A CNF `f` is 1 on its models, so it draws a
    warning: use `f.models()`, or solve `~f`. `equals` gives the functions other values than 0: one
    bit for each, as a `Word`, a string or a sequence.

    >>> import moebit
    >>> solve(moebit.loads("a*b + c; c + 1")).tolist()
    [[1, 1, 1]]
    """
    return zeros(aligned(equations(system, equals)), job(method, shard, force), limit)


def count_zeros(
    system: Function | Iterable[Function],
    *,
    equals: Values | None = None,
    limit: int | None = None,
    method: str = "auto",
    shard: tuple[int, int] = (1, 1),
    force: bool = False,
) -> int:
    """The number of points where all the functions are 0, or `limit` if less. See `solve`."""
    return _native.count_zeros(aligned(equations(system, equals)), job(method, shard, force), limit)
