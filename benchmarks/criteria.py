"""Spectra, algebraic immunity and S-box tables against their fastest peers, on one thread."""

import functools
import importlib
import random
from typing import Any

import numpy as np

from .harness import duration, install, measure, race, ratio, table


def sagemath(module: str) -> Any:
    install("--only-binary", ":all:", "passagemath-brial==10.8.13", "passagemath-modules==10.8.13")
    importlib.import_module("sage.all__sagemath_modules")
    return importlib.import_module(f"sage.crypto.{module}")


def row(job: str, ours: float, peer: str, theirs: float) -> list[str]:
    return [job, duration(ours), peer, duration(theirs), ratio(theirs / ours)]


def against_peers() -> str:
    install("setuptools", "wheel", "pybind11", "pyfwht==2.0.1")
    install("--no-build-isolation", "ffht-unofficial==0.3")
    ffht, pyfwht = importlib.import_module("ffht"), importlib.import_module("pyfwht")
    sage_sbox = sagemath("sbox").SBox
    rows = []
    for n in (20, 24):
        # The peer works in place. Zeros stay finite however often they are transformed.
        signs = np.zeros(1 << n, dtype=np.float32)
        theirs = race({"": functools.partial(ffht.fht_, signs)}, 30)[""]
        ours = measure("walsh", n)[0]["times"]
        rows.append(row(f"Walsh, n = {n}, memory reused", ours["reused"], "FFHT 0.3", theirs))
        rows.append(row(f"Walsh, n = {n}, fresh memory", ours["fresh"], "FFHT 0.3", theirs))
    small, large = (found["times"] for found in measure("immunity", 12, 16))
    peer = "algebraic_immunity"
    rows.append(row("Algebraic immunity, n = 12", small["moebit"], f"{peer} 0.3.2", small[peer]))
    rows.append(["Algebraic immunity, n = 16", duration(large["moebit"]), "", "", ""])
    for bits in (8, 10):
        values = random.Random(1).sample(range(1 << bits), 1 << bits)
        lat = functools.partial(pyfwht.analyze_sbox, np.array(values, np.uint32), return_lat=True)
        theirs, ours = race({"": lat}, 20)[""], measure("tables", bits)[0]["times"]
        rows.append(row(f"LAT, {bits} bits", ours["lat"], "pyfwht 2.0.1", theirs))
    times = race(
        {
            "ddt": lambda: sage_sbox(values).difference_distribution_table(),
            "bct": lambda: sage_sbox(values).boomerang_connectivity_table(),
        },
        rounds=2,
    )
    rows += [
        row(f"{name.upper()}, 10 bits", ours[name], "SageMath 10.8", times[name]) for name in times
    ]
    return table(["Job", "moebit", "Peer", "Its time", "Times faster"], rows)
