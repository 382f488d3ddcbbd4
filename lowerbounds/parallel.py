"""One executor interface over this process, local processes and a Dask cluster."""

import multiprocessing
import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from .exact import count_argument
from .isolation import die_with_parent
from .tasks import Workers, pack

MAX_JOBS = 1024


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """Workers that are all stopped, mid-task if need be, when the block ends.

    `jobs` defaults to the number of cores. With one job, `submit` runs the task at once.
    """
    pool: Workers
    if scheduler is not None:
        from .cluster import ClusterWorkers

        pool = ClusterWorkers(scheduler)
    else:
        jobs = available_cores() if jobs is None else count_argument("jobs", jobs, most=MAX_JOBS)
        pool = _ThisProcess() if jobs == 1 else _LocalProcesses(jobs)
    try:
        yield pool
    finally:
        pool.shutdown()


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Unpacks:
    """Turns back into the packed value when an executor unpickles it."""

    def __init__(self, value: Any) -> None:
        self.packed = pack(value)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (self.packed,)


def run_packed(task: bytes) -> Any:
    function, arguments, keywords = pickle.loads(task)
    return _Unpacks(function(*arguments, **keywords))


class _ThisProcess(Workers):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def _prepare_worker(parent: int) -> None:
    die_with_parent(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means


class _LocalProcesses(Workers):
    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._pool = ProcessPoolExecutor(jobs, context, _prepare_worker, (os.getpid(),))

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._pool.submit(run_packed, pack((fn, args, kwargs)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        # The standard library offers no public way to stop a running task before 3.14.
        for process in list((self._pool._processes or {}).values()):
            process.kill()
        self._pool.shutdown(wait=wait, cancel_futures=cancel_futures)
