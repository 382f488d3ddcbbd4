"""Notice whatever an algorithm does that a proof cannot follow, even if it catches exceptions."""

import inspect
import os
import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from types import CodeType, FrameType
from typing import Any, NoReturn

from ..exact import Number
from .number import Current
from .polynomial import Polynomial
from .source import RANDOMNESS, is_ours, running_line, unseen_use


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

    def decide(self, difference: Polynomial, signs: int) -> bool:
        raise NotImplementedError

    def doubt(self, what: str, location: str | None = None) -> None:
        if self.first_doubt is None:
            self.first_doubt = Doubt(f"the algorithm {what}", location or self.line())

    def give_up(self, what: str) -> NoReturn:
        self.doubt(what)
        self.abandoned = True
        raise CannotFollow


@contextmanager
def reading_code(watch: Watch, harmless: set[CodeType]) -> Iterator[None]:
    """Read each function that the block enters, and notice each random draw."""

    def on_event(frame: FrameType, event: str, called: Any) -> None:
        if event == "call":
            if (code := frame.f_code) in harmless:
                return
            if not is_ours(code.co_filename) and (found := unseen_use(frame)):
                watch.doubt(*found)
            else:
                harmless.add(code)
        elif event == "c_call":
            draws = called is os.urandom or issubclass(type(called.__self__), random.Random)
            if draws and (place := running_line()):
                watch.doubt(RANDOMNESS, place)

    before = sys.getprofile()
    sys.setprofile(on_event)
    try:
        yield
    finally:
        sys.setprofile(before if inspect.isroutine(before) else None)
