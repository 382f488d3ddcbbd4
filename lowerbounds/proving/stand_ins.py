"""Stand-ins for a few built-in functions, in place while a symbolic run lasts.

Other values and other threads see no change in what they do.
"""

import builtins
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from .number import Unknown, as_fraction, live_run
from .source import is_ours

_FRACTION_OPERATORS = {"forward", "_richcmp", "__eq__", "__pow__"}
_NUMBERS = {Unknown, int, Fraction}
_REAL: dict[str, Any] = {
    name: getattr(builtins, name) for name in ("isinstance", "print", "sorted", "min", "max")
}
_real_fraction, _real_isinstance = Fraction.__new__, isinstance


def _fraction(cls: Any, numerator: Any = 0, denominator: Any = None, **more: Any) -> Any:
    if cls is Fraction and (type(numerator) is Unknown or type(denominator) is Unknown):
        return as_fraction(numerator, denominator)
    return _real_fraction(cls, numerator, denominator, **more)


def _isinstance(value: Any, classes: Any, /) -> bool:
    if type(value) is not Unknown:
        return _real_isinstance(value, classes)
    caller = sys._getframe(1)
    if caller.f_globals.get("__name__") == "fractions":
        if caller.f_code.co_name in _FRACTION_OPERATORS:
            return False  # the operator then defers to the symbolic number
    elif len(verdicts := {_real_isinstance(x, classes) for x in value._samples()}) == 1:
        return verdicts.pop()
    live_run(value).give_up("asks for an answer's type, which may be int or Fraction")


class _Key:
    """Orders keys as Python does, but settles (cost, index) pairs with one comparison.

    Python asks == and then <, which makes a tie a third branch, though the index sends it the
    same way as one of the other two. Over a whole sort that multiplies the branches many times.
    """

    __slots__ = ("key",)

    def __init__(self, key: Any) -> None:
        self.key = key

    def __lt__(self, other: "_Key") -> Any:
        a, b = self.key, other.key
        if _is_ranked(a) and _is_ranked(b):
            return a[0] <= b[0] if a[1:] < b[1:] else a[0] < b[0]
        return a < b

    def __gt__(self, other: "_Key") -> Any:
        a, b = self.key, other.key
        return other < self if _is_ranked(a) and _is_ranked(b) else a > b


def _is_ranked(key: Any) -> bool:
    """Whether the key is a tuple of a number and then plain integers."""
    if type(key) is not tuple or not key:
        return False
    return type(key[0]) in _NUMBERS and {*map(type, key[1:])} <= {int}


def _ordering(real: Callable[..., Any]) -> Callable[..., Any]:
    def stand_in(*values: Any, key: Any = None, **more: Any) -> Any:
        caller = sys._getframe().f_back
        if caller is None or is_ours(caller.f_code.co_filename):
            return real(*values, key=key, **more)
        return real(*values, key=_Key if key is None else lambda item: _Key(key(item)), **more)

    return stand_in


_ORDERINGS = {name: _ordering(_REAL[name]) for name in ("sorted", "min", "max")}


@contextmanager
def symbolic_builtins() -> Iterator[None]:
    """`print` is silent meanwhile: each branch runs again on concrete numbers, and prints then."""
    thread, screen, write = threading.get_ident(), (sys.stdout, sys.stderr), builtins.print

    def quiet_print(*values: Any, file: Any = None, **style: Any) -> None:
        to_screen = any((sys.stdout if file is None else file) is stream for stream in screen)
        if not to_screen or threading.get_ident() != thread:
            write(*values, file=file, **style)

    try:
        Fraction.__new__ = staticmethod(_fraction)  # type: ignore[assignment]
        vars(builtins).update(_ORDERINGS, isinstance=_isinstance, print=quiet_print)
        yield
    finally:
        Fraction.__new__ = staticmethod(_real_fraction)  # type: ignore[assignment]
        vars(builtins).update(_REAL, print=write)
