"""The transform over numbers, along the last axis. Entry k belongs to the set of the bits of k."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._function import Function

_TYPES = tuple(map(np.dtype, (np.int32, np.int64, np.float32, np.float64)))


def zeta(a: ArrayLike, supersets: bool = False, out: NDArray[Any] | None = None) -> NDArray[Any]:
    """Each entry's sum over its subsets, or over its supersets. `out` may be `a`.

    int32, int64, float32 and float64 keep their type. Other integers become int64, and float16
    becomes float32. A sum that does not fit raises `OverflowError`, and leaves `a` as it was.

    >>> zeta([1, 2, 3, 4]).tolist(), zeta([1, 2, 3, 4], supersets=True).tolist()
    ([1, 3, 4, 10], [10, 6, 7, 4])
    """
    return _transformed(a, out, supersets=supersets, inverse=False)


def mobius(a: ArrayLike, supersets: bool = False, out: NDArray[Any] | None = None) -> NDArray[Any]:
    """The inverse of `zeta`: a game's Harsanyi dividends, or a belief function's masses.

    >>> mobius([0.0, 1.0, 1.0, 5.0]).tolist()
    [0.0, 1.0, 1.0, 3.0]
    """
    return _transformed(a, out, supersets=supersets, inverse=True)


def nnf(function: Function) -> NDArray[np.int32]:
    """The numerical normal form: the 2^n coefficients of the function over the integers, read-only.

    >>> from moebit import Polynomial
    >>> nnf(Polynomial("a + b")).tolist()
    [0, 1, 1, -2]
    """
    if not isinstance(function, Function):
        raise TypeError(
            "expected a Polynomial, BooleanFunction or Formula; for an array, use mobius"
        )
    return np.asarray(_native.numerical_normal_form(function._form))


def _numbers(a: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(a):
        raise TypeError("a masked entry has no value: fill it first")
    values = np.asarray(a)
    if values.dtype.kind == "u" and values.size and int(values.max()) >> 63:
        raise OverflowError("an entry does not fit int64")
    # NumPy rounds a list of integers to floats if some do not fit int64.
    if values.dtype.kind in "fO" and isinstance(a, list | tuple) and values.size:
        if all(isinstance(item, int) for item in np.array(a, dtype=object).flat):
            raise OverflowError("an entry does not fit int64")
    if values.dtype.kind not in "biuf" or values.dtype.itemsize > 8:
        raise TypeError(f"expected integers or floats of up to 64 bits, not {values.dtype}")
    return values


def _transformed(
    a: ArrayLike, out: NDArray[Any] | None, *, supersets: bool, inverse: bool
) -> NDArray[Any]:
    values = _numbers(a)
    length = values.shape[-1] if values.ndim else 0
    if length.bit_count() != 1:
        raise ValueError(f"the length of the last axis is a power of two, not {length}")
    if out is not None:
        if not isinstance(out, np.ndarray) or out.shape != values.shape or not out.flags.writeable:
            raise ValueError(f"out must be a writable array of shape {values.shape}")
        if out.dtype.newbyteorder("=") not in _TYPES:
            raise TypeError(f"out must be of int32, int64, float32 or float64, not {out.dtype}")
        if not np.can_cast(values.dtype, out.dtype):
            raise TypeError(f"out, of {out.dtype}, cannot hold every {values.dtype}")
    dtype = (values if out is None else out).dtype.newbyteorder("=")
    if dtype not in _TYPES:
        dtype = np.dtype(np.float32 if dtype.kind == "f" else np.int64)
    if out is not None and out is a and out.flags.carray and out.dtype == dtype:
        work = values
    else:
        work = np.array(values, dtype=dtype, order="C")
    variables = length.bit_length() - 1
    _native.subset_sums(work.reshape(-1), variables, supersets=supersets, inverse=inverse)
    if out is None:
        return work
    if work is not values:
        out[...] = work
    return out
