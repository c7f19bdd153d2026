"""Simon32/64, by Beaulieu, Shors, Smith, Treatman-Clark, Weeks and Wingers (2013)."""

from functools import partial

import moebit
from moebit import Word

Z0 = "11111010001001010110000111001101111101000100101011000011100110"


def simon(k: Word, p: Word, rounds: int = 32) -> Word:
    """The ciphertext of 32 bits `p` under 64 bits `k`. The left word is the high one."""
    keys = [k[start : start + 16] for start in range(0, 64, 16)]
    y, x = p[:16], p[16:]
    for i in range(rounds):
        x, y = y ^ (x.rotl(1) & x.rotl(8)) ^ x.rotl(2) ^ keys[i], x
        t = keys[i + 3].rotr(3) ^ keys[i + 1]
        keys.append(~keys[i] ^ t ^ t.rotr(1) ^ int(Z0[i % 62]) ^ 3)
    return Word([y, x])


if __name__ == "__main__":
    outputs = moebit.trace(partial(simon, rounds=4), k=Word(0x1918111009080100, 64), p=32)
    print("degree after 4 rounds:", outputs[16].degree())
