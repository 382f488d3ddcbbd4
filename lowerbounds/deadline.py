"""Interrupt Python code that runs too long, even if it never yields.

This cannot interrupt one long call into C. `isolation.isolated` can.
"""

import ctypes
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, NoReturn

from .errors import InputError

_RETRY_SECONDS = 0.2
_LONGEST = 10**8  # interval timers overflow not far beyond


class DeadlineExceeded(BaseException):
    """Time is up. Not an `Exception`, so that a user's `except Exception` lets it through."""


class _Ends(threading.local):
    at: float | None = None


_ends = _Ends()

if hasattr(os, "register_at_fork"):  # a child inherits no timer, so it has no deadline either
    os.register_at_fork(after_in_child=lambda: setattr(_ends, "at", None))


def seconds_left() -> float | None:
    """Time until the nearest enclosing deadline, for solvers that keep their own clock."""
    return None if _ends.at is None else max(0.0, _ends.at - time.monotonic())


def expired() -> bool:
    return seconds_left() == 0


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    """Raise DeadlineExceeded inside the block after `seconds`. Blocks may nest."""
    if seconds is not None and not seconds > 0:
        raise InputError(f"timeout must be a positive number of seconds, not {seconds}")
    outer, left = _ends.at, seconds_left()
    if seconds is None or seconds > _LONGEST or (left is not None and left <= seconds):
        yield
        return
    has_signals = hasattr(signal, "setitimer") and (
        threading.current_thread() is threading.main_thread()
    )
    _ends.at = time.monotonic() + seconds
    disarm = (_arm_signal if has_signals else _arm_thread)(seconds)
    try:
        yield
    except Exception as error:
        if expired():  # libraries such as ctypes wrap whatever interrupts them
            raise DeadlineExceeded from error
        raise
    finally:
        disarm()
        _ends.at = outer


def _arm_signal(seconds: float) -> Callable[[], None]:
    alarms = 0
    tracer = sys.gettrace()

    def on_alarm(_signal: int, frame: FrameType | None) -> None:
        nonlocal alarms
        if frame is not None and frame.f_code.co_filename == __file__:
            return  # already on the way out
        alarms += 1
        if alarms > 1 and frame is not None:
            _raise_from_handlers(frame)
        raise DeadlineExceeded

    started = time.monotonic()
    old_handler = signal.signal(signal.SIGALRM, on_alarm)
    old_delay, old_interval = signal.setitimer(signal.ITIMER_REAL, seconds, _RETRY_SECONDS)

    def disarm() -> None:
        signal.setitimer(signal.ITIMER_REAL, 0)
        if alarms > 1:
            sys.settrace(tracer)
        signal.signal(signal.SIGALRM, old_handler)
        if old_delay:
            remaining = max(old_delay - (time.monotonic() - started), 1e-6)
            signal.setitimer(signal.ITIMER_REAL, remaining, old_interval)

    return disarm


def _raise_from_handlers(frame: FrameType) -> None:
    """Code swallowed the first interruption: raise again from inside its `except:` clause."""

    def on_line(_frame: FrameType, event: str, _argument: Any) -> Any:
        return _interrupt() if event == "line" else on_line

    sys.settrace(lambda *_: None)
    caller: FrameType | None = frame
    while caller is not None and not caller.f_globals.get("__name__", "").startswith(
        "lowerbounds."
    ):
        caller.f_trace = on_line
        caller = caller.f_back


def _interrupt() -> NoReturn:
    raise DeadlineExceeded


def _arm_thread(seconds: float) -> Callable[[], None]:
    target = ctypes.c_ulong(threading.get_ident())
    done = threading.Event()

    def watch() -> None:
        delay = seconds
        while not done.wait(delay):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(target, ctypes.py_object(DeadlineExceeded))
            delay = _RETRY_SECONDS

    threading.Thread(target=watch, daemon=True).start()
    return done.set
