"""Seeded polynomials with the structures that the weight methods use, on shuffled variables."""

import itertools
import random
from collections.abc import Callable, Iterable, Sequence

Terms = list[Sequence[int]]


def dense(rng: random.Random, n: int, degree: int) -> Terms:
    every = (t for d in range(degree + 1) for t in itertools.combinations(range(n), d))
    return [term for term in every if rng.random() < 0.5]


def band(rng: random.Random, n: int, width: int, each: int) -> Terms:
    windows = (range(start, start + width) for start in range(n - width + 1))
    return [
        rng.sample(window, rng.randint(3, min(4, width))) for window in windows for _ in range(each)
    ]


def chain(rng: random.Random, n: int) -> Terms:
    return [range(i, i + 3) for i in range(n - 2)] + [
        (i, i + 1) for i in rng.sample(range(n - 1), n // 5)
    ]


def three_colour(rng: random.Random, size: int) -> Terms:
    triples = itertools.product(*(range(c * size, (c + 1) * size) for c in range(3)))
    return [t for t in triples if rng.random() < 0.25] + [
        rng.sample(range(3 * size), 2) for _ in range(150)
    ]


def maiorana(rng: random.Random, half: int) -> Terms:
    tail = [rng.sample(range(half, 2 * half), degree) for degree in (4, 17, 21, 30, 45, half)]
    return [(i, half + i) for i in range(half)] + list(tail)


def symmetric(n: int, degrees: Iterable[int]) -> Terms:
    return [term for degree in degrees for term in itertools.combinations(range(n), degree)]


# The name, the number of variables, and the terms.
FAMILIES: list[tuple[str, int, Callable[[random.Random], Terms]]] = [
    ("dense quadratic", 1024, lambda rng: dense(rng, 1024, 2)),
    ("chain of cubic terms", 1000, lambda rng: chain(rng, 1000)),
    ("band of width 16", 300, lambda rng: band(rng, 300, 16, 3)),
    ("40 cubic terms", 64, lambda rng: [rng.sample(range(64), 3) for _ in range(40)]),
    ("three-colour cubic", 48, lambda rng: three_colour(rng, 16)),
    ("Maiorana–McFarland", 126, lambda rng: maiorana(rng, 63)),
    (
        "1,000 terms of degree 190",
        200,
        lambda rng: [rng.sample(range(200), 190) for _ in range(1000)],
    ),
    ("dense quartic", 38, lambda rng: dense(rng, 38, 4)),
]


def text(terms: Iterable[Sequence[int]], n: int, rng: random.Random | None = None) -> str:
    names = [f"x{index}" for index in (rng.sample(range(n), n) if rng else range(n))]
    return " + ".join("*".join(names[index] for index in term) or "1" for term in terms) + "\n"
