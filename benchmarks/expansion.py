"""Multiplying a cipher out, against BRiAl."""

import functools
import importlib
import multiprocessing
import runpy
import time
from collections.abc import Callable, Sequence
from typing import Any

from .criteria import sagemath
from .harness import MOEBIT, ROOT, command, duration, race, ratio, scratch, table
from .python import package

SIMON_KEY = 0x1918111009080100
CUT_OFF = 40


def trivium(x: Sequence[Any], one: Any, rounds: int) -> Any:
    """The first bit of key stream in any ring. Only the bits that it needs are computed."""
    zero = one + one
    start = [zero, *x[:80], *[zero] * 13, *x[80:], *[zero] * 112, one, one, one]
    taps = {1: (243, 288, 69, 286), 94: (66, 93, 171, 91), 178: (162, 177, 264, 175)}

    @functools.cache
    def bit(clock: int, index: int) -> Any:
        head = max(first for first in taps if first <= index)
        if clock <= index - head:
            return start[index - clock]
        if index > head:
            return bit(clock - (index - head), head)
        a, b, c, d = taps[head]
        before = functools.partial(bit, clock - 1)
        return before(a) + before(b) + before(c) + before(d) * before(d + 1)

    result = sum((bit(rounds, index) for index in (66, 93, 162, 177, 243, 288)), zero)
    bit.cache_clear()
    return result


def simon(x: Sequence[Any], one: Any, rounds: int, keys: Sequence[int]) -> Any:
    """The lowest bit of the left word, likewise."""

    @functools.cache
    def bit(step: int, index: int) -> Any:
        if step <= 0:
            return x[16 * (step + 1) + index]
        a, b, c = (bit(step - 1, (index - shift) % 16) for shift in (1, 8, 2))
        linear = bit(step - 2, index) + c
        return (linear + one if keys[step - 1] >> index & 1 else linear) + a * b

    result = bit(rounds, 0)
    bit.cache_clear()
    return result


def simon_keys(rounds: int, constants: str) -> list[int]:
    def rotr(word: int, by: int) -> int:
        return (word >> by | word << 16 - by) & 0xFFFF

    keys = [SIMON_KEY >> shift & 0xFFFF for shift in range(0, 64, 16)]
    for i in range(rounds - 4):
        t = rotr(keys[i + 3], 3) ^ keys[i + 1]
        keys.append(keys[i] ^ 0xFFFC ^ t ^ rotr(t, 1) ^ int(constants[i]))
    return keys


def brial(variables: int, cipher: Callable[[Sequence[Any], Any], Any]) -> tuple[float, int] | None:
    """The seconds and the terms, unless it is cut off. A new process has no products cached."""
    pbori = importlib.import_module("sage.rings.polynomial.pbori.pbori")
    results, sender = multiprocessing.Pipe(duplex=False)

    def work() -> None:
        ring, start = pbori.BooleanPolynomialRing(variables, "x"), time.perf_counter()
        terms = len(cipher(ring.gens(), ring.one()))
        sender.send((time.perf_counter() - start, terms))

    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    found: tuple[float, int] | None = results.recv() if results.poll(CUT_OFF) else None
    assert found or child.is_alive(), "BRiAl crashed"
    child.kill()
    child.join()
    return found


def row(name: str, formula: Any, cipher: Callable[[Sequence[Any], Any], Any]) -> list[str]:
    moebit, names = package(), list(formula.variables)
    own = [moebit.Polynomial(text, variables=names) for text in ("1", *names)]
    peers: list[tuple[float, int] | None] = []
    counts: set[int] = set()
    with scratch() as folder:
        moebit.dump(formula, folder / "cipher.aig")
        rivals = {
            "peer": lambda: peers.append(brial(len(names), cipher)),
            "formula": lambda: counts.add(len(moebit.Polynomial(formula))),
            "operators": lambda: counts.add(len(cipher(own[1:], own[0]))),
            "command": command(MOEBIT, "anf", folder / "cipher.aig", "--threads", 1),
        }
        times = race(rivals)
    # BRiAl takes its turns with the others, but times itself, without its process's start.
    del times["peer"]
    peer = min(filter(None, peers), default=None)
    counts.update(terms for _, terms in filter(None, peers))
    [terms], (over, theirs) = counts, ("", peer[0]) if peer else ("over ", CUT_OFF)
    ours = (f"{duration(took)} ({over}{ratio(theirs / took)})" for took in times.values())
    return [name, f"{terms:,}", over + duration(theirs), *ours]


def against_brial() -> str:
    moebit = package()
    sagemath("boolean_function")
    stream, block = (
        runpy.run_path(str(ROOT / "examples" / "ciphers" / f"{name}.py"))
        for name in ("trivium", "simon")
    )
    moebit.configure(threads=1)
    [z] = moebit.trace(functools.partial(stream["trivium"], rounds=430), k=80, v=80)
    rows = [row("Trivium, 430 rounds", z, functools.partial(trivium, rounds=430))]
    for rounds in (5, 6):
        traced = functools.partial(block["simon"], rounds=rounds)
        outputs = moebit.trace(traced, k=moebit.Word(SIMON_KEY, 64), p=32)
        cipher = functools.partial(simon, rounds=rounds, keys=simon_keys(rounds, block["Z0"]))
        rows.append(row(f"Simon32, {rounds} rounds", outputs[16], cipher))
    moebit.configure()
    header = ["Output", "Terms", "BRiAl", "`Polynomial(formula)`", "`*` and `+`", "`moebit anf`"]
    return table(header, rows)
