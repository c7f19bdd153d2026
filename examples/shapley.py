"""From a cooperative game to its Shapley values, through the Harsanyi dividends."""

import numpy as np
from numpy.typing import NDArray

import moebit


def shapley(worth: NDArray[np.float64]) -> NDArray[np.float64]:
    """`worth[k]` belongs to the coalition of the players whose bits are set in k."""
    players = len(worth).bit_length() - 1
    singles = 1 << np.arange(players)
    sizes = np.zeros(len(worth))
    sizes[singles] = 1
    moebit.zeta(sizes, out=sizes)
    # Each coalition's dividend is shared equally, and a player collects from all that have them.
    shares = moebit.mobius(worth) / np.maximum(sizes, 1)
    values: NDArray[np.float64] = moebit.zeta(shares, supersets=True)[singles]
    return values


if __name__ == "__main__":
    # The UN Security Council: nine of the fifteen members, the five permanent ones among them.
    wins = np.array([k & 31 == 31 and k.bit_count() >= 9 for k in range(1 << 15)], dtype=float)
    power = shapley(wins)
    print(f"a permanent member: {power[0]:.4f}; any other: {power[5]:.4f}")
