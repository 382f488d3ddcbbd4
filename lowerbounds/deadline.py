"""Interrupt Python code that runs too long, even if it never yields.

This cannot interrupt one long call into C. `isolation.isolated` can.
"""

import ctypes
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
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


class deadline:
    """Raise DeadlineExceeded inside the `with` block after `seconds`. Blocks may nest.

    A class, so that all of its clean-up runs in this file, where an alarm is ignored.
    """

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(f"timeout must be a positive number of seconds, not {seconds!r}")
        self._seconds = seconds
        self._disarm: Callable[[], None] | None = None

    def __enter__(self) -> None:
        seconds, left = self._seconds, seconds_left()
        if seconds is None or seconds > _LONGEST or (left is not None and left <= seconds):
            return
        self._outer, _ends.at = _ends.at, time.monotonic() + seconds
        if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():
            self._disarm = _arm_signal(seconds, owner=sys._getframe(1))
        else:
            self._disarm = _arm_thread(seconds)

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if self._disarm is None:
            return
        self._disarm()
        late, _ends.at = expired(), self._outer
        if late and isinstance(error, Exception):  # ctypes, for one, wraps what interrupts it
            raise DeadlineExceeded from error


def _arm_signal(seconds: float, owner: FrameType) -> Callable[[], None]:
    alarms, armed = 0, True
    tracer = sys.gettrace()

    def on_alarm(_signal: int, frame: FrameType | None) -> None:
        nonlocal alarms
        if not armed or (frame is not None and frame.f_code.co_filename == __file__):
            return  # already on the way out
        alarms += 1
        if alarms > 1 and frame is not None:
            _raise_from_handlers(frame, owner)
        raise DeadlineExceeded

    started = time.monotonic()
    old_handler = signal.signal(signal.SIGALRM, on_alarm)
    old_delay, old_interval = signal.setitimer(signal.ITIMER_REAL, seconds, _RETRY_SECONDS)

    def disarm() -> None:
        nonlocal armed
        armed = False
        signal.setitimer(signal.ITIMER_REAL, 0)
        if alarms > 1:
            sys.settrace(tracer)
        signal.signal(signal.SIGALRM, old_handler)
        if old_delay:
            remaining = max(old_delay - (time.monotonic() - started), 1e-6)
            signal.setitimer(signal.ITIMER_REAL, remaining, old_interval)

    return disarm


def _raise_from_handlers(frame: FrameType, owner: FrameType) -> None:
    """Code swallowed the first interruption: raise again from inside its `except:` clause."""

    def on_line(_frame: FrameType, event: str, _argument: Any) -> Any:
        return _interrupt() if event == "line" else on_line

    sys.settrace(lambda *_: None)
    caller: FrameType | None = frame
    while caller is not None and caller is not owner:  # the owner must reach its clean-up
        if caller.f_globals.get("__name__", "").startswith("lowerbounds."):
            break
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
