"""Weights and zeros on a Dask cluster: `pip install moebit[distributed]`.

Each task is one shard on one thread. Dask runs a lost task again, so the answer stays exact when a
worker dies. What the planner can finish at once is computed here, and not shipped out.
"""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._files import aligned
from ._function import Function, Job, time_limit
from ._native import LimitError
from ._solve import zeros

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["solve", "weight"]

_T = TypeVar("_T")

# Predicted seconds up to which a job is done on the spot.
_AT_ONCE = 0.5
# With many shards for each thread, none waits long for the last, and a lost one costs little.
_SHARDS_PER_THREAD = 16


def weight(
    polynomial: Function, client: "Client", *, shards: int | None = None, force: bool = False
) -> int:
    """The exact weight, as the sum over `shards` tasks.

    A shard predicted to take over ten minutes raises `LimitError`: ask for more shards, or `force`.
    """
    if not isinstance(polynomial, Function):
        raise TypeError(f"expected a Polynomial, not {type(polynomial).__name__}")
    return sum(_run(_weight, [polynomial], client, shards, force))


def solve(
    polynomials: Function | Iterable[Function],
    client: "Client",
    *,
    shards: int | None = None,
    force: bool = False,
) -> NDArray[np.uint8]:
    """The common zeros, as `moebit.solve` gives them. The keywords are those of `weight`."""
    system = [polynomials] if isinstance(polynomials, Function) else list(polynomials)
    return np.concatenate(_run(_zeros, system, client, shards, force))


def _weight(job: Job, system: list[Function]) -> int:
    return system[0]._form.weight(job)[0]


def _zeros(job: Job, system: list[Function]) -> NDArray[np.uint8]:
    return zeros(aligned(system), job)


class _Box:
    """Keeps Dask from looking for tasks inside the list of functions."""

    def __init__(self, system: list[Function]) -> None:
        self.system = system


def _identity(box: _Box) -> _Box:
    return box


def _shard(
    number: int, box: _Box, task: Callable[[Job, list[Function]], _T], count: int, force: bool
) -> _T:
    return task(
        Job(method="auto", shard=(number, count), threads=1, time_limit=time_limit(force)),
        box.system,
    )


def _run(
    task: Callable[[Job, list[Function]], _T],
    system: list[Function],
    client: "Client",
    shards: int | None,
    force: bool,
) -> list[_T]:
    if shards is not None and shards < 1:
        raise ValueError("shards is at least 1")
    try:
        return [task(Job(method="auto", shard=(1, 1), threads=None, time_limit=_AT_ONCE), system)]
    except LimitError:
        pass
    threads = max(1, sum(client.nthreads().values()))
    count = shards or 1 << (_SHARDS_PER_THREAD * threads - 1).bit_length()
    # A task's result can be made again after a worker is lost; scattered data cannot.
    box = client.submit(_identity, _Box(system), pure=False)
    parts = client.map(
        _shard, range(1, count + 1), box=box, task=task, count=count, force=force, pure=False
    )
    try:
        return list(client.gather(parts))
    finally:
        client.cancel([*parts, box])
