import os
import signal
import threading
import time

import pytest
from distributed import Client, LocalCluster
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
    monkeypatch.setattr(moebit.distributed, "_AT_ONCE", 0.0)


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
