"""A Dask cluster on loopback, whose workers have a working directory of their own."""

import logging
import os
import threading
from contextlib import contextmanager

import pytest

from runtime.large_series import DEADLY


@contextmanager
def kept_alive(cluster, patience=10):
    """On a busy machine, Dask may fail to replace workers that die soon after they start.

    A cluster without workers would make its tasks wait for ever, so it gets a new one.
    """
    done = threading.Event()

    def watch():
        empty = 0
        while not done.wait(1):
            empty = 0 if cluster.scheduler.workers else empty + 1
            if empty == patience:
                empty = 0
                cluster.scale(len(cluster.worker_spec) + 1)

    (watcher := threading.Thread(target=watch)).start()
    try:
        yield
    finally:
        done.set()
        watcher.join()


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    import dask

    folder = tmp_path_factory.mktemp("cluster")
    (folder / "deadly.py").write_text(f"{DEADLY}\nos.chdir({os.fspath(folder)!r})\n")
    with dask.config.set({"distributed.scheduler.allowed-failures": 1}):
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=os.fspath(folder),
            preload=[os.fspath(folder / "deadly.py")],
            silence_logs=logging.CRITICAL,
        )
    with cluster, kept_alive(cluster), distributed.Client(cluster, set_as_default=False) as client:
        yield client
