"""Trivium, by De Cannière and Preneel (eSTREAM, 2005)."""

from functools import partial

import moebit
from moebit import Bit, Word


def trivium(k: Word, v: Word, rounds: int = 1152, bits: int = 1) -> Word:
    """The first `bits` of key stream after `rounds` clocks. k[i] is s(i+1), v[i] is s(94+i)."""
    # With a spare s[0], the indices are the specification's.
    s = list(Word([0, k, [0] * 13, v, [0] * 112, 1, 1, 1]))
    stream: list[Bit] = []
    for clock in range(rounds + bits):
        t1, t2, t3 = s[66] ^ s[93], s[162] ^ s[177], s[243] ^ s[288]
        if clock >= rounds:
            stream.append(t1 ^ t2 ^ t3)
        t1 ^= s[91] & s[92] ^ s[171]
        t2 ^= s[175] & s[176] ^ s[264]
        t3 ^= s[286] & s[287] ^ s[69]
        s.insert(0, s.pop())
        s[1], s[94], s[178] = t3, t1, t2
    return Word(stream)


if __name__ == "__main__":
    [z] = moebit.trace(partial(trivium, rounds=200), k=80, v=80)
    print("degree after 200 rounds:", z.degree())
