"""Workers on a Dask cluster."""

import pickle
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from typing import Any

from .errors import InputError, Undecided, describe_exception
from .isolation import isolated
from .tasks import Workers, pack

_CONNECT_SECONDS = 10


class ClusterWorkers(Workers):
    """Dask reruns the tasks of a worker that dies, so a task must be safe to run twice."""

    def __init__(self, scheduler: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "a scheduler needs Dask: install this package with its [cluster] extra"
            ) from None
        try:
            self._client = distributed.Client(
                scheduler, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError) as error:
            why = describe_exception(error)
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {why}") from None
        try:
            self._client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            self._client.close()
            raise InputError(f"the Dask scheduler at {scheduler} has no workers") from None
        self.jobs = sum(self._client.nthreads().values())
        self._running: set[Any] = set()  # Dask drops a task when nothing refers to its future

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        local: Future[Any] = Future()

        def deliver(remote: Any) -> None:
            try:
                succeeded, value = pickle.loads(remote.result())
            except BaseException as error:
                why = describe_exception(error)
                succeeded, value = False, Undecided(f"the cluster lost a task: {why}")
            self._running.discard(remote)
            with suppress(InvalidStateError):  # cancelled meanwhile
                (local.set_result if succeeded else local.set_exception)(value)

        remote = self._client.submit(_run_on_worker, pack((fn, args, kwargs)), pure=False)
        self._running.add(remote)
        local.add_done_callback(lambda done: remote.cancel() if done.cancelled() else None)
        remote.add_done_callback(deliver)
        return local

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        self._client.close()  # the scheduler then cancels all that this client asked for


def _run_on_worker(task: bytes) -> bytes:
    """Dask cannot stop a running task, so it runs in a child that is killed on cancellation."""
    import distributed

    from . import z3_referee  # noqa: F401 (imported once here, and not again in every child)

    worker = distributed.get_worker()
    key = worker.get_current_task()

    def abandoned() -> bool:
        state = worker.state.tasks.get(key)
        return state is None or state.state == "cancelled"

    try:
        function, arguments, keywords = pickle.loads(task)
        return isolated(lambda: pack((True, function(*arguments, **keywords))), None, abandoned)
    except Exception as error:
        return pack((False, error))
