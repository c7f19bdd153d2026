"""The Python package: its overhead, one script on it and on SageMath, and Dask."""

import functools
import importlib
import random
import time
import timeit
from typing import Any

import numpy as np

from . import families
from .criteria import sagemath
from .harness import ROOT, duration, install, measure, race, ratio, table


@functools.cache
def package() -> Any:
    install(f"{ROOT}[distributed]")
    return importlib.import_module("moebit")


def overhead() -> str:
    moebit, rows = package(), []
    for n in (20, 24, 28):
        own = np.zeros((1 << n - 6) + 8, np.uint64)
        start = (16 - own.ctypes.data) % 64 // 8
        arrays = (moebit.packed_zeros(n), own[start : start + (1 << n - 6)])
        rust, calls = [], 1 << max(0, 26 - n)
        times: tuple[list[float], ...] = ([], [])
        # The two are different processes, so many turns are needed to share the quiet spells.
        for _ in range(20):
            rust.append(measure("call", n)[0]["times"]["call"])
            for found, words in zip(times, arrays, strict=True):
                call = functools.partial(moebit.transform_packed, words)
                found.append(min(timeit.repeat(call, number=calls, repeat=40)) / calls)
        rows.append([n, duration(min(rust)), *(f"{min(t) / min(rust):.2f}" for t in times)])
    return table(["n", "Rust call", "Python, on `packed_zeros`", "on unaligned words"], rows)


def script(function: Any, sbox: Any) -> dict[str, float]:
    """The same calls, whichever library the two classes come from."""
    rng = random.Random(1)
    digits = {n: rng.randbytes(1 << n - 3).hex() for n in (9, 16, 20)}
    values = rng.sample(range(256), 256)
    jobs = {
        "ANF as text, n = 20": lambda: str(function(digits[20]).algebraic_normal_form()),
        "Nonlinearity, n = 20": lambda: function(digits[20]).nonlinearity(),
        "Absolute indicator, n = 16": lambda: function(digits[16]).absolute_indicator(),
        "Algebraic immunity, n = 9": lambda: function(digits[9]).algebraic_immunity(),
        "Linearity, 8-bit S-box": lambda: sbox(values).linearity(),
        "Boomerang uniformity, 8-bit S-box": lambda: sbox(values).boomerang_uniformity(),
    }
    return race(jobs, rounds=3)


SMALL_CALLS = {
    "`BooleanFunction(list of 16).nonlinearity()`": "function(bits).nonlinearity()",
    "The same from a hex string": "function('6ac0').nonlinearity()",
    "`f(3)`": "f(3)",
    "`S(3)`": "S(3)",
    "`p + q`, two terms each": "p + q",
    "`p * q`, two terms each": "p * q",
}


def small_calls(function: Any, sbox: Any, x: Any) -> dict[str, timeit.Timer]:
    rng = random.Random(1)
    bits = rng.choices((0, 1), k=16)
    names = {"function": function, "bits": bits, "f": function(bits)}
    names |= {"S": sbox(rng.sample(range(16), 16)), "p": x[0] * x[1] + x[2], "q": x[1] + x[3]}
    return {job: timeit.Timer(call, globals=names) for job, call in SMALL_CALLS.items()}


def against_sagemath() -> str:
    package().configure(threads=1)
    ours = script(package().BooleanFunction, package().SBox)
    package().configure()
    classes = sagemath("boolean_function").BooleanFunction, sagemath("sbox").SBox
    theirs = script(*classes)
    ring = importlib.import_module("sage.rings.polynomial.pbori.pbori").BooleanPolynomialRing
    our_calls = small_calls(package().BooleanFunction, package().SBox, package().variables(4))
    their_calls, calls = small_calls(*classes, ring(4, "x").gens()), 10_000
    for job in SMALL_CALLS:
        turns = [(our_calls[job].timeit(calls), their_calls[job].timeit(calls)) for _ in range(15)]
        ours[job], theirs[job] = (min(times) / calls for times in zip(*turns, strict=True))
    rows = [
        [job, duration(ours[job]), duration(theirs[job]), ratio(theirs[job] / ours[job])]
        for job in ours
    ]
    return table(["Job", "moebit", "SageMath 10.8", "Times faster"], rows)


def cluster() -> str:
    n, shards, moebit = 42, 64, package()
    dask, remote = map(importlib.import_module, ("distributed", "moebit.distributed"))
    polynomial = moebit.Polynomial(families.text(families.dense(random.Random(1), n, 4), n))
    times, weights = [], set()
    for workers, threads in ((1, 1), (2, 1), (1, 2)):
        options = {"threads_per_worker": threads, "host": "127.0.0.1", "dashboard_address": None}
        with dask.LocalCluster(n_workers=workers, **options) as local, dask.Client(local) as client:
            start = time.perf_counter()
            weights.add(remote.weight(polynomial, client, shards=shards))
            times.append(time.perf_counter() - start)
    assert len(weights) == 1
    per_shard = times[0] / shards
    projected = [
        f"{size} variables in {per_shard * shards * 2 ** (size - n) / 1000 / 3600:.2g} hours"
        for size in (56, 60)
    ]
    return (
        f"The weight of a dense quartic in {n} variables, in {shards} shards, takes "
        f"{duration(times[0])} on one single-threaded worker and {duration(times[1])} on two: "
        f"{times[0] / times[1]:.2f} times as fast. One worker with two threads is "
        f"{times[0] / times[2]:.2f} times as fast. A shard of 2^{n - 6} points costs "
        f"{duration(per_shard)}, shipping and planning included.\n\n"
        f"**A projection, not a measurement:** at that cost per point, 1,000 such cores would "
        f"count {' and '.join(projected)}."
    )
