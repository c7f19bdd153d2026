"""Finds linear superpolys of Trivium after 672 rounds, among the sub-cubes of one cube of 20."""

from functools import partial

from ciphers.trivium import trivium

import moebit

# A cube of Dinur and Shamir's (Eurocrypt 2009), whose superpoly is k1 + k25 + 1, and eight more bits.
PUBLISHED = (3, 13, 18, 26, 38, 40, 47, 49, 55, 57, 66, 79)
CUBE = [f"v{index}" for index in sorted((*PUBLISHED, 0, 7, 21, 31, 44, 61, 70, 74))]

[z] = moebit.trace(partial(trivium, rounds=672), k=80, v=80)
estimates = moebit.estimate_superpolys(z, CUBE, set="v0..v79=0", sub_cubes=12, degree=1)
linear = [found for found in estimates if found.guess is not None and found.guess.degree() == 1]
print(f"{len(linear)} of {len(estimates)} sub-cubes seem to have a linear superpoly")

smallest = {found.guess: found.cube for found in sorted(linear, key=lambda f: -len(f.cube))}
for guess, cube in smallest.items():
    print(f"{','.join(cube)}: estimate: {guess}")

# An estimate proves nothing, so a cube that is kept is summed exactly.
kept = [f"v{index}" for index in PUBLISHED]
print(f"{','.join(kept)}: exact: {z.cube(kept, set='v0..v79=0')}")
