"""Weights, zeros and cubes on a Dask cluster: `pip install moebit[distributed]`.

Each task is one shard on one thread. Dask runs a lost task again, so the answer stays exact when a
worker dies. What the planner can finish at once is computed here, and not shipped out.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._files import aligned
from ._function import (
    Function,
    Job,
    Names,
    Settings,
    TooManyZeros,
    cubes,
    job,
    joined,
    settings_text,
    zeros,
)
from ._native import LimitError
from ._polynomial import Polynomial
from ._solve import Values, equations

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["cube", "solve", "weight"]

_T = TypeVar("_T")

# Predicted seconds up to which a job is done on the spot.
_AT_ONCE = 0.5
# With many shards for each thread, none waits long for the last, and a lost one costs little.
_SHARDS_PER_THREAD = 16
# A cluster with no workers is waiting for a queue, or grows with the tasks that it is given.
_EXPECTED_THREADS = 64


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
    equals: Values | None = None,
    limit: int | None = None,
    shards: int | None = None,
    force: bool = False,
) -> NDArray[np.uint8]:
    """The common zeros, as `moebit.solve` gives them with `equals` and `limit`. The other keywords
    are those of `weight`."""

    def is_enough(found: list[NDArray[np.uint8]]) -> bool:
        return limit is not None and sum(map(len, found)) >= limit

    task = partial(_zeros, limit=limit)
    found = _run(task, equations(polynomials, equals), client, shards, force, is_enough)
    return np.concatenate(found)[:limit]


def cube(
    function: Function,
    over: Names,
    client: "Client",
    *,
    set: Settings | None = None,
    shards: int | None = None,
    force: bool = False,
) -> Polynomial:
    """The exact superpoly, as `function.cube` gives it. The last keywords are those of `weight`."""
    if not isinstance(function, Function):
        raise TypeError(f"expected a Formula or a Polynomial, not {type(function).__name__}")
    task = partial(_superpoly, over=joined(over), set=settings_text(set or ""))
    first, *others = _run(task, [function], client, shards, force)
    return sum(others, first)


def _superpoly(how: Job, system: list[Function], over: str, set: str) -> Polynomial:
    [(_, _, form)], _ = _native.superpolys(cubes([system[0]._form], over, set), how)
    return Polynomial._of(form)


def _weight(how: Job, system: list[Function]) -> int:
    return system[0]._form.weight(how)[0]


def _zeros(how: Job, system: list[Function], limit: int | None) -> NDArray[np.uint8]:
    return zeros(aligned(system), how, limit)


class _Box:
    """Keeps Dask from looking for tasks inside the list of functions."""

    def __init__(self, system: list[Function]) -> None:
        self.system = system


def _identity(box: _Box) -> _Box:
    return box


def _shard(
    number: int, box: _Box, task: Callable[[Job, list[Function]], _T], count: int, force: bool
) -> _T:
    from distributed import Reschedule, get_worker

    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]

    def stop_if_cancelled() -> None:
        # Dask only marks a running task. If it wants it again meanwhile, an error would be final.
        if state.state == "cancelled":
            raise Reschedule

    how = job("auto", (number, count), force)
    how["threads"], how["poll"] = 1, stop_if_cancelled
    return task(how, box.system)


def _shard_count(client: "Client") -> int:
    threads: int = sum(client.nthreads().values()) or _EXPECTED_THREADS
    return 1 << (_SHARDS_PER_THREAD * threads - 1).bit_length()


def _try_here(task: Callable[[Job, list[Function]], _T], system: list[Function]) -> list[_T]:
    """The whole result, or nothing if it would take long."""
    here = job("auto", (1, 1), force=False)
    here["time_limit"] = _AT_ONCE
    try:
        return [task(here, system)]
    except TooManyZeros:
        raise
    except LimitError:
        return []


def _run(
    task: Callable[[Job, list[Function]], _T],
    system: list[Function],
    client: "Client",
    shards: int | None,
    force: bool,
    is_enough: Callable[[list[_T]], bool] = lambda _: False,
) -> list[_T]:
    from distributed import as_completed

    if shards is not None and shards < 1:
        raise ValueError("shards is at least 1")
    if whole := _try_here(task, system):
        return whole
    count = shards or _shard_count(client)
    # A task's result can be made again after a worker is lost; scattered data cannot.
    box = client.submit(_identity, _Box(system), pure=False)
    parts, found = [], []
    try:
        parts = client.map(
            _shard, range(1, count + 1), box=box, task=task, count=count, force=force, pure=False
        )
        for batch in as_completed(parts, loop=client.loop).batches():
            found += client.gather(batch)
            if is_enough(found):
                break
        return found
    finally:
        client.cancel([*parts, box])
