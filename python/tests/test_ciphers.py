"""The example ciphers give their designers' test vectors, on known words and as circuits."""

import runpy
from pathlib import Path

import pytest

import moebit
from moebit import Word

CIPHERS = Path(__file__).parents[2] / "examples" / "ciphers"


def cipher(name):
    return runpy.run_path(str(CIPHERS / f"{name}.py"))[name]


def check(function, expected, **words):
    assert function(**words) == expected
    outputs = moebit.trace(function, **{name: len(word) for name, word in words.items()})
    point = [int(bit) for word in words.values() for bit in word]
    assert Word(f(*point) for f in outputs) == expected
    first, *others = words
    outputs = moebit.trace(function, **words | {name: len(words[name]) for name in others})
    assert Word(f(*point[len(words[first]) :]) for f in outputs) == expected


@pytest.mark.parametrize(
    ("name", "key", "plain", "expected"),
    [
        # Beaulieu et al., "The Simon and Speck families of lightweight block ciphers".
        ("simon", Word(0x1918111009080100, 64), Word(0x65656877, 32), 0xC69BE9BB),
        ("speck", Word(0x1918111009080100, 64), Word(0x6574694C, 32), 0xA86842F2),
        # Bogdanov et al., "PRESENT: an ultra-lightweight block cipher".
        ("present", Word(0, 80), Word(0, 64), 0x5579C1387B228445),
        ("present", Word(-1, 80), Word(0, 64), 0xE72C46C0F5945049),
        ("present", Word(0, 80), Word(-1, 64), 0xA112FFC72F68417B),
    ],
)
def test_block_ciphers(name, key, plain, expected):
    check(cipher(name), expected, k=key, p=plain)


@pytest.mark.parametrize(
    ("key", "iv", "stream"),
    [
        # eSTREAM's vectors, which load the key and the IV from their last bits.
        ("00000000000000000000", "00000000000000000000", "FBE0BF265859051B"),
        ("80000000000000000000", "00000000000000000000", "38EB86FF730D7A9C"),
        ("0053A6F94C9FF24598EB", "0D74DB42A91077DE45AC", "F4CD954A717F26A7"),
    ],
)
def test_trivium(key, iv, stream):
    def number(text):
        return int.from_bytes(bytes.fromhex(text), "little")

    trivium = cipher("trivium")
    k, v = (Word(number(text), 80)[::-1] for text in (key, iv))
    check(lambda k, v: trivium(k, v, bits=64), number(stream), k=k, v=v)


@pytest.mark.parametrize("name", ["trivium", "simon", "speck", "present"])
def test_examples_run(name, capsys):
    runpy.run_path(str(CIPHERS / f"{name}.py"), run_name="__main__")
    assert "degree" in capsys.readouterr().out
