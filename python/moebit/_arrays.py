"""Many functions in one call, as NumPy arrays whose last axis is a table of 0 and 1."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native


def _aligned_words(count: int) -> NDArray[np.uint64]:
    spare = np.zeros(count + 8, dtype=np.uint64)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + count]


def packed_zeros(variables: int) -> NDArray[np.uint64]:
    """The packed words of a zero table. They start on a cache line, which NumPy's own need not,
    and so `transform_packed` is faster on them."""
    if not 0 <= variables <= 48:
        raise ValueError("a table has from 0 to 48 variables")
    return _aligned_words(1 << max(variables - 6, 0))


def pack(tables: NDArray[Any]) -> tuple[NDArray[np.uint64], int]:
    """The tables end to end as words, and their number of variables."""
    length = tables.shape[-1] if tables.ndim else 0
    if length.bit_count() != 1:
        raise ValueError(f"the length of a table is a power of two, not {length}")
    if tables.dtype.kind not in "biufO":
        raise TypeError(f"a table holds numbers, not {tables.dtype}")
    bits = tables.astype(bool, copy=False)
    if bits is not tables and not np.array_equal(bits, tables):
        raise ValueError("a table holds only 0 and 1")
    packed = np.packbits(bits.reshape(-1), bitorder="little")
    words = _aligned_words(-(-len(packed) // 8))
    words.view(np.uint8)[: len(packed)] = packed
    return words, length.bit_length() - 1


def unpack(words: NDArray[np.uint64], count: int) -> NDArray[np.uint8]:
    return np.unpackbits(words.view(np.uint8), count=count, bitorder="little")


def transform(a: ArrayLike) -> NDArray[Any]:
    """The Möbius transform along the last axis, as a new array of the same shape and type.

    >>> transform([[0, 1, 0, 0], [1, 0, 0, 0]]).tolist()
    [[0, 1, 0, 1], [1, 1, 1, 1]]
    """
    tables = np.asarray(a)
    words, variables = pack(tables)
    _native.transform_packed(words, variables)
    return unpack(words, tables.size).reshape(tables.shape).astype(tables.dtype, copy=False)


def walsh(a: ArrayLike) -> NDArray[np.int32]:
    """The Walsh spectra along the last axis.

    >>> walsh([0, 0, 0, 1]).tolist()
    [2, 2, 2, -2]
    """
    tables = np.asarray(a)
    words, variables = pack(tables)
    return _native.batch_walsh(words, variables, tables.size >> variables).reshape(tables.shape)


def analyze(a: ArrayLike) -> dict[str, NDArray[np.int64]]:
    """The `weight`, `degree`, `nonlinearity` and `correlation_immunity` of each table.

    >>> analyze([[0, 0, 0, 1], [0, 1, 1, 0]])["degree"].tolist()
    [2, 1]
    """
    tables = np.asarray(a)
    words, variables = pack(tables)
    keys = ["weight", "degree", "nonlinearity", "correlation_immunity"]
    found = _native.batch_criteria(words, variables, tables.size >> variables)
    return {key: found[at :: len(keys)].reshape(tables.shape[:-1]) for at, key in enumerate(keys)}
