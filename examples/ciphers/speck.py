"""Speck32/64, by Beaulieu, Shors, Smith, Treatman-Clark, Weeks and Wingers (2013)."""

from functools import partial

import moebit
from moebit import Word


def step(x: Word, y: Word, key: Word | int) -> tuple[Word, Word]:
    x = (x.rotr(7) + y) ^ key
    return x, y.rotl(2) ^ x


def speck(k: Word, p: Word, rounds: int = 22) -> Word:
    """The ciphertext of 32 bits `p` under 64 bits `k`. The left word is the high one."""
    key, *later = (k[start : start + 16] for start in range(0, 64, 16))
    y, x = p[:16], p[16:]
    for i in range(rounds):
        x, y = step(x, y, key)
        last, key = step(later[i], key, i)
        later.append(last)
    return Word([y, x])


if __name__ == "__main__":
    outputs = moebit.trace(partial(speck, rounds=1), k=Word(0x1918111009080100, 64), p=32)
    print("degrees after 1 round:", [f.degree() for f in outputs[16:20]])
