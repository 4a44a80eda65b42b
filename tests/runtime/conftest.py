"""A Dask cluster on loopback, whose workers have a working directory of their own."""

import logging
import os

import pytest

from runtime.large_series import DEADLY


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
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client
