import math
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster, get_worker
from test_api import dense_polynomial

import moebit
import moebit.distributed


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def always_ship(monkeypatch):
    # A time limit of 0 would not do: a small cube may be summed before the clock is read.
    monkeypatch.setattr(moebit.distributed, "_try_here", lambda task, system: [])


def tasks_run(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_an_easy_polynomial_is_not_shipped(client):
    before = tasks_run(client)
    assert moebit.distributed.weight(moebit.Polynomial("x0*x1 + x2*x3"), client) == 6
    assert tasks_run(client) == before


def test_zeros_are_those_found_here(client, always_ship):
    system, before = [dense_polynomial(24, 2, seed) for seed in range(20)], tasks_run(client)
    found = moebit.distributed.solve(system, client, shards=5)
    assert sorted(found.tolist()) == sorted(moebit.solve(system).tolist()) != []
    assert tasks_run(client) >= before + 5


def test_a_superpoly_is_the_one_found_here(client, always_ship):
    [f] = moebit.trace(lambda k, v: ((v + k).rotl(3) + v)[7], k=8, v=8)
    before = tasks_run(client)
    for settings in ("v0..v7=0", "v0..v7=1,k0..k7=01101001"):
        found = moebit.distributed.cube(f, "v0..v4", client, set=settings, shards=3)
        assert found == f.cube("v0..v4", set=settings)
    assert tasks_run(client) >= before + 6


def test_killing_a_worker_changes_nothing(client, always_ship):
    polynomial, before = dense_polynomial(36, 4, 1), tasks_run(client)
    victim = next(iter(client.run(os.getpid).values()))
    finished, killed_in_mid_run = threading.Event(), []

    def kill():
        while tasks_run(client) < before + 8:
            time.sleep(0.005)
        os.kill(victim, signal.SIGKILL)
        killed_in_mid_run.append(not finished.is_set())

    killer = threading.Thread(target=kill, daemon=True)
    killer.start()
    weight = moebit.distributed.weight(polynomial, client, shards=128)
    finished.set()
    killer.join(60)
    assert killed_in_mid_run == [True] and weight == polynomial.weight()


@pytest.fixture
def threaded():
    """One worker with two threads, in this process."""
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "processes": False}
    cluster = LocalCluster(n_workers=1, threads_per_worker=2, protocol="tcp", **options)
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


def wait_for_running(client, count):
    [worker] = client.cluster.workers.values()
    deadline = time.monotonic() + 60
    while len(worker.active_threads) != count:
        assert time.monotonic() < deadline
        time.sleep(0.005)


def endless(how, system):
    return moebit.distributed._weight({**how, "method": "enumeration"}, system)


def test_one_thread_calls_run_side_by_side():
    running, finished = threading.Event(), threading.Event()
    how = {"method": "auto", "shard": (1, 1), "threads": 1, "time_limit": math.inf, "poll": None}

    def poll():
        running.set()
        if finished.is_set():
            raise InterruptedError

    with ThreadPoolExecutor(2) as threads:
        long = threads.submit(endless, {**how, "poll": poll}, [dense_polynomial(60, 3, 1)])
        try:
            assert running.wait(60)
            assert threads.submit(endless, how, [moebit.Polynomial("a*b + c")]).result(60) == 4
        finally:
            finished.set()
        assert isinstance(long.exception(60), InterruptedError)


def test_ctrl_c_stops_the_running_shards(threaded, always_ship):
    def interrupt():
        wait_for_running(threaded, 2)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        moebit.distributed._run(endless, [dense_polynomial(60, 3, 1)], threaded, 4, force=True)
    wait_for_running(threaded, 0)


def second_fails(how, system):
    if how["shard"][0] == 2:
        while len(get_worker().active_threads) < 2:
            time.sleep(0.005)
        raise ZeroDivisionError
    return endless(how, system)


def test_an_error_stops_the_other_shards(threaded, always_ship):
    with pytest.raises(ZeroDivisionError):
        moebit.distributed._run(second_fails, [dense_polynomial(60, 3, 1)], threaded, 2, force=True)
    wait_for_running(threaded, 0)


def test_a_cluster_with_no_workers_yet_gets_many_shards(client):
    cluster = LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster, set_as_default=False) as empty:
        assert moebit.distributed._shard_count(empty) == 1024
    assert moebit.distributed._shard_count(client) <= 32


def test_too_many_zeros_are_not_shipped():
    with pytest.raises(moebit.LimitError, match="pass limit="):
        moebit.distributed.solve(moebit.Polynomial("x0*x1", 4096), client=None)


def test_a_limit_on_zeros(client, always_ship):
    f = dense_polynomial(20, 3, 1)
    found = moebit.distributed.solve(f, client, limit=5).tolist()
    assert len(set(map(tuple, found))) == 5 and not any(f(*point) for point in found)


def test_a_cnf_draws_a_warning(client):
    with pytest.warns(UserWarning, match="models"):
        assert moebit.distributed.solve(moebit.loads("p cnf 1 1\n1 0"), client).tolist() == [[0]]
