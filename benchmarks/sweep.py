"""A sweep on two jobs, and on a two-worker Dask cluster, beside one job."""

import functools
import logging
import time
from collections.abc import Iterator

from lowerbounds import sweep

from .common import Row, best_seconds, duration


def measure() -> Iterator[Row]:
    from distributed import LocalCluster

    over = {"k": range(2000, 20_001, 1000)}
    run = functools.partial(
        sweep, "bimatrix", ["dmp"], ["random", "zeros"], over=over, options={"epsilon": "1/2"}
    )
    one = best_seconds(lambda: run(jobs=1), 2, time.perf_counter)
    two = best_seconds(lambda: run(jobs=2), 2, time.perf_counter)
    what, baseline = "38 `dmp` matches, k = 2,000 to 20,000", f"{duration(one)}, one job"
    ratio = f"{one / two:.2f}× faster"
    yield Row(f"{what}, two jobs", duration(two), baseline, ratio, "1.6×", one >= 1.6 * two)
    with LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address=None,
        silence_logs=logging.ERROR,
    ) as cluster:
        dask = best_seconds(lambda: run(scheduler=cluster.scheduler_address), 2, time.perf_counter)
    yield Row(f"{what}, two Dask workers", duration(dask), baseline, f"{one / dask:.2f}× faster")
