"""Notice whatever an algorithm does that a proof cannot follow, even if it catches exceptions."""

import datetime
import gc
import inspect
import os
import random
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from types import CodeType, FrameType
from typing import Any, NoReturn

from ..exact import Number
from .number import Comparison, Current
from .polynomial import Polynomial
from .source import RANDOMNESS, catches_exceptions, is_ours, running_line, unseen_use

_TIMERS = ("time", "monotonic", "perf_counter", "process_time", "thread_time", "clock_gettime")
_CLOCKS = {*_TIMERS, *(f"{name}_ns" for name in _TIMERS), "now", "utcnow", "today"}
_CHANCY = {"random", "getrandbits", "urandom", *_CLOCKS}
_CLOCK = "reads a clock, so another run might go another way"


@dataclass(frozen=True)
class Doubt:
    """Why a branch confirms nothing."""

    reason: str
    location: str | None = None


class CannotFollow(BaseException):
    """Ends a run. The doubt is recorded first, so catching this changes nothing."""


class Watch:
    """The live run. As it stands it is a concrete one, in which no number is symbolic."""

    largest: Number | None = None

    def __init__(self) -> None:
        self.first_doubt: Doubt | None = None
        self.abandoned = False

    def __enter__(self) -> None:
        Current.run = self

    def __exit__(self, *_: object) -> None:
        Current.run = None

    def line(self) -> str | None:
        return running_line()

    def decide(self, polynomial: Polynomial, signs: int) -> bool:
        return self.decide_all([(polynomial, signs)])

    def decide_all(self, comparisons: Sequence[Comparison]) -> bool:
        raise NotImplementedError

    def doubt(self, what: str, location: str | None = None) -> None:
        if self.first_doubt is None:
            self.first_doubt = Doubt(f"the algorithm {what}", location or self.line())

    def give_up(self, what: str) -> NoReturn:
        self.doubt(what)
        self.abandoned = True
        raise CannotFollow


class Reader:
    """Reads each function that the algorithm enters, once."""

    def __init__(self) -> None:
        self._harmless: set[CodeType] = set()
        self.catches = False
        """Whether any of them could catch an exception."""

    @contextmanager
    def reading(self, watch: Watch) -> Iterator[None]:
        """It also notices each random draw, and each look at a clock."""
        harmless = self._harmless

        def on_event(frame: FrameType, event: str, called: Any) -> None:
            if event == "c_call":
                if called.__name__ in _CHANCY and (what := _chance(frame, called)):
                    watch.doubt(what)
            elif event == "call" and frame.f_code not in harmless:
                self._read(frame, watch)

        before, collecting = sys.getprofile(), gc.isenabled()
        gc.disable()  # it would run other people's callbacks and finalisers
        sys.setprofile(on_event)
        try:
            yield
        finally:
            sys.setprofile(before if inspect.isroutine(before) else None)
            if collecting:
                gc.enable()

    def _read(self, frame: FrameType, watch: Watch) -> None:
        if not is_ours(frame.f_code.co_filename):
            if found := unseen_use(frame):
                watch.doubt(*found)
                return
            self.catches |= catches_exceptions(frame.f_code)
        self._harmless.add(frame.f_code)


def _chance(caller: FrameType, called: Any) -> str | None:
    if called is os.urandom or issubclass(type(called.__self__), random.Random):
        return RANDOMNESS if running_line() else None
    if is_ours(caller.f_code.co_filename) or called.__name__ not in _CLOCKS:
        return None  # logging reads the clock too
    is_a_date = isinstance(called.__self__, type) and issubclass(called.__self__, datetime.date)
    return _CLOCK if is_a_date or called.__self__ is time else None


@contextmanager
def noticing_type_errors(watch: Watch) -> Iterator[None]:
    """Code written in C may reject a symbolic answer without asking it anything."""

    def on_call(frame: FrameType, _event: str, _argument: Any) -> Any:
        frame.f_trace_lines = False
        return None if is_ours(frame.f_code.co_filename) else on_event

    def on_event(_frame: FrameType, event: str, raised: Any) -> Any:
        if event == "exception" and issubclass(raised[0], TypeError):
            watch.doubt("catches a TypeError, which only a symbolic answer may have caused")
        return on_event

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
