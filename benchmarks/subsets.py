"""Sums over subsets beside NumPy."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .harness import duration, race, ratio, table
from .python import package


def by_levels(a: NDArray[Any]) -> None:
    for level in range(a.shape[-1].bit_length() - 1):
        pairs = a.reshape(-1, 2, 1 << level)
        pairs[:, 1] += pairs[:, 0]


def against_numpy() -> str:
    moebit, rows = package(), []
    moebit.configure(threads=1)
    for shape, dtype in (
        ((1 << 24,), "float64"),
        ((1 << 24,), "float32"),
        ((1 << 24,), "int64"),
        ((1 << 16,), "float64"),
        ((1 << 16, 256), "float64"),
    ):
        # Zeros stay zeros, so no round overflows or meets an infinity.
        a = np.full(shape, 0, dtype)
        ours, sweep = partial(moebit.zeta, a, out=a), partial(np.negative, a, out=a)
        t = race({"ours": ours, "sweep": sweep, "loop": partial(by_levels, a)})
        size = " × ".join(f"2^{length.bit_length() - 1}" for length in shape)
        sweeps = [ratio(t[name] / t["sweep"]) for name in ("ours", "loop")]
        rows.append([f"{size} {dtype}", duration(t["ours"]), *sweeps])
    moebit.configure()
    return table(["Array", "moebit", "in sweeps", "NumPy's loop, in sweeps"], rows)
