"""Notice whatever an algorithm does that a proof cannot follow, even if it catches exceptions."""

import builtins
import inspect
import os
import random
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from types import CodeType, FrameType
from typing import Any, NoReturn

from ..exact import Number
from .number import Current, Unknown, as_fraction, live_run
from .polynomial import Polynomial
from .source import RANDOMNESS, is_ours, running_line, unseen_use

_FRACTION_OPERATORS = {"forward", "_richcmp", "__eq__", "__pow__"}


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
        elif event == "c_call" and (
            called is os.urandom or issubclass(type(called.__self__), random.Random)
        ):
            if place := running_line():
                watch.doubt(RANDOMNESS, place)

    before = sys.getprofile()
    sys.setprofile(on_event)
    try:
        yield
    finally:
        sys.setprofile(before if inspect.isroutine(before) else None)


@contextmanager
def symbolic_builtins() -> Iterator[None]:
    """Teach `Fraction` and `isinstance` about symbolic numbers, and silence `print`.

    Other threads and other values see no change. Each branch is run again on concrete numbers,
    and that run prints.
    """
    new, is_instance, write = Fraction.__new__, builtins.isinstance, builtins.print
    thread, screen = threading.get_ident(), (sys.stdout, sys.stderr)

    def new_fraction(cls: Any, numerator: Any = 0, denominator: Any = None, **more: Any) -> Any:
        if cls is Fraction and (type(numerator) is Unknown or type(denominator) is Unknown):
            return as_fraction(numerator, denominator)
        return new(cls, numerator, denominator, **more)

    def instance_of(value: Any, classes: Any, /) -> bool:
        if type(value) is not Unknown or classes is Unknown:
            return is_instance(value, classes)
        caller = sys._getframe(1)
        if caller.f_globals.get("__name__") == "fractions":
            if caller.f_code.co_name in _FRACTION_OPERATORS:
                return False  # the operator then defers to the symbolic number
        elif len(verdicts := {is_instance(x, classes) for x in value._samples()}) == 1:
            return verdicts.pop()
        live_run(value).give_up("asks for an answer's type, which may be int or Fraction")

    def quiet_print(*values: Any, file: Any = None, **style: Any) -> None:
        to_screen = any((sys.stdout if file is None else file) is stream for stream in screen)
        if not to_screen or threading.get_ident() != thread:
            write(*values, file=file, **style)

    def install(fraction: Callable[..., Any], instance: Any, printer: Any) -> None:
        Fraction.__new__ = staticmethod(fraction)  # type: ignore[assignment]
        builtins.isinstance, builtins.print = instance, printer

    try:
        install(new_fraction, instance_of, quiet_print)
        yield
    finally:
        install(new, is_instance, write)
