"""Run a function in a child process that can always be stopped."""

import ctypes
import os
import pickle
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import NoReturn, TypeVar
from warnings import catch_warnings, simplefilter

from .errors import Undecided

Result = TypeVar("Result")

GRACE_SECONDS = 3
"""Work with a deadline stops itself. This much later, it is killed."""

_PR_SET_PDEATHSIG = 1
_POLL_SECONDS = 0.2
_CLEANUP_SECONDS = 1.0


class Killed(Undecided):
    """The child overran its hard deadline, or died without a result."""


def die_with_parent(parent: int) -> None:
    """On Linux, have the kernel kill this process when its parent dies, however that happens."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)


def isolated(
    work: Callable[[], Result],
    seconds: float | None,
    abandoned: Callable[[], bool] = lambda: False,
) -> Result:
    """`work()` in a forked child, killed after `seconds` or once `abandoned()` is true.

    The result or exception must pickle. Where there is no fork, `work` runs in this process.
    """
    if not hasattr(os, "fork"):
        return work()
    receiver, sender = Pipe(duplex=False)
    sys.stdout.flush()
    sys.stderr.flush()
    parent = os.getpid()
    with catch_warnings():
        simplefilter("ignore", DeprecationWarning)  # about threads, which the child does not use
        child = os.fork()
    if child == 0:
        _serve(work, sender, parent)
    sender.close()
    ends = None if seconds is None else time.monotonic() + seconds
    try:
        while not receiver.poll(_POLL_SECONDS):
            if abandoned():
                raise Killed("the work was abandoned")
            if ends is not None and time.monotonic() > ends:
                raise Killed("the deadline passed inside a call that cannot be interrupted")
        succeeded, value = pickle.loads(receiver.recv_bytes())
    except EOFError:
        raise Killed("the process ended without a result: it crashed or exited by itself") from None
    except KeyboardInterrupt:
        os.kill(child, signal.SIGINT)  # let it stop whatever it started
        receiver.poll(_CLEANUP_SECONDS)
        raise
    finally:
        receiver.close()
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    if succeeded:
        return value  # type: ignore[no-any-return]
    raise value


def _serve(work: Callable[[], object], sender: Connection, parent: int) -> NoReturn:
    try:
        die_with_parent(parent)
        try:
            message = pickle.dumps((True, work()))
        except BaseException as error:
            error.add_note("In the child process:\n" + traceback.format_exc())
            message = pickle.dumps((False, error))
        sys.stdout.flush()
        sys.stderr.flush()
        sender.send_bytes(message)
    finally:
        os._exit(0)
