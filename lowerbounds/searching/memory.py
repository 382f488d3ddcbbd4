"""What a paused adversary remembers. Histories after which it remembers the same are merged.

A generator's future depends on where it is paused, on its variables that may still be read, and
on whatever else its code can reach. `snapshot` describes all three, or gives up: then nothing is
merged. An adversary that it cannot see through may say what it remembers, with `remembers`.
"""

import builtins
import gc
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from types import (
    BuiltinFunctionType,
    CellType,
    CodeType,
    FrameType,
    FunctionType,
    GeneratorType,
    ModuleType,
)
from typing import Any, TypeVar

from ..errors import InputError
from ..family import Problem
from ..harness import answer_from
from . import bytecode

Function = TypeVar("Function", bound=Callable[..., Any])

_ATOMS = {type(None), bool, int, float, str, bytes, Fraction, range}
_MAPPINGS = {dict, defaultdict, Counter}
_CONTAINERS = {list, set, frozenset, *_MAPPINGS}
_PURE_BUILTINS = (
    "abs all any bool dict divmod enumerate filter float frozenset int isinstance len list map "
    "max min pow range reversed round set sorted str sum tuple zip"
)
_PURE = [Fraction, *_MAPPINGS, *(getattr(builtins, name) for name in _PURE_BUILTINS.split())]
_PURE_MODULES = ("collections.abc", "itertools", "math")
_BOOKKEEPING = ("__dict__", "__weakref__", "__annotations__")
_FIXED_GAME = answer_from(abs).__code__  # a Game is by contract a function of the query


class _Opaque(Exception):
    """Something here could hold state that the snapshot would miss."""


def remembers(*names: str) -> Callable[[Function], Function]:
    """Declare that an adversary's answers depend on the query and on these local variables alone.

    The order within a set or a dict does not count. With no names, it plays one fixed game.
    `search` takes the declaration on trust.
    """
    if not all(isinstance(name, str) for name in names):
        raise InputError('remembers takes names, as in @remembers("low", "high") or @remembers()')

    def mark(function: Function) -> Function:
        function.remembers = names  # type: ignore[attr-defined]
        return function

    return mark


def snapshot(generator: Any, problem: Problem, declared: tuple[str, ...] | None) -> str | None:
    """Text that is equal for two paused runs only if they will answer alike, or None."""
    try:
        if declared is None:
            return repr(_Freezer(problem, ordered=True).whole(generator))
        if not declared:
            return ""
        frame = generator.gi_frame
        code = frame.f_code
        if unknown := set(declared) - {*code.co_varnames, *code.co_cellvars, *code.co_freevars}:
            raise InputError(f"the adversary remembers {min(unknown)!r}, but has no such variable")
        return repr(_Freezer(problem, ordered=False).variables(frame, declared))
    except (_Opaque, RecursionError):
        return None


class _Freezer:
    """Turns values into plain nested lists."""

    def __init__(self, problem: Problem, ordered: bool) -> None:
        self.problem, self.ordered = problem, ordered
        self.seen: dict[int, int] = {}
        self.looked_up: list[tuple[str, Any]] = []
        """Variables through which the order of a dict or a set cannot be seen."""

    def whole(self, generator: Any) -> Any:
        frames = self.generator(generator)
        # These come last, so that one that is also reached in another way keeps its order.
        return frames, [(name, self.value(value, ordered=False)) for name, value in self.looked_up]

    def generator(self, generator: Any) -> Any:
        if type(generator) is not GeneratorType or (frame := generator.gi_frame) is None:
            raise _Opaque
        if frame.f_code is _FIXED_GAME:
            return "one fixed game"
        if not bytecode.holds_only_variables(generator):
            raise _Opaque
        code, inner, values = frame.f_code, generator.gi_yieldfrom, frame.f_locals
        live = bytecode.live_variables(code, frame.f_lasti)
        looked_up = bytecode.only_looked_up(code, "len" not in frame.f_globals)
        tables = [n for n in live if n in looked_up and type(values.get(n)) in _CONTAINERS]
        self.looked_up += [(name, values[name]) for name in tables]
        return (
            self.code(code, frame.f_globals),
            frame.f_lasti,
            self.variables(frame, [name for name in live if name not in tables]),
            [self.value(held) for held in gc.get_referents(generator) if type(held) is CellType],
            None if inner is None else self.generator(inner),
        )

    def variables(self, frame: FrameType, names: Iterable[str]) -> Any:
        values = frame.f_locals
        return [(name, self.value(values[name])) for name in names if name in values]

    def code(self, code: CodeType, namespace: dict[str, Any]) -> Any:
        """The code's name, and the value of each global that it mentions."""
        if (summary := bytecode.summary(code)) is None:
            raise _Opaque
        name, mentioned = summary
        return name, [self.value(namespace.get(n, getattr(builtins, n, None))) for n in mentioned]

    def value(self, value: Any, ordered: bool = True) -> Any:
        kind = type(value)
        if kind in _ATOMS:
            return value
        if kind is tuple:
            return tuple(map(self.value, value))
        if value is self.problem:
            return ["problem"]
        if id(value) in self.seen:  # two names for one list are not two equal lists
            return ["again", self.seen[id(value)]]
        if kind not in _CONTAINERS and _is_stateless(value):
            return ["pure", getattr(value, "__module__", None), value.__name__]
        self.seen[id(value)] = len(self.seen)
        name = self.code(value.__code__, value.__globals__) if kind is FunctionType else None
        parts = _parts(value, ordered and self.ordered)
        return [kind.__name__, name, *map(self.value, parts)]


def _parts(value: Any, ordered: bool) -> Sequence[Any]:
    """All that the value holds."""
    kind = type(value)
    if kind in _CONTAINERS:
        items = list(value.items() if kind in _MAPPINGS else value)
        if not ordered and kind is not list:
            items.sort(key=repr)
        return [getattr(value, "default_factory", None), *items]
    if kind is FunctionType:
        return value.__closure__, value.__defaults__, value.__kwdefaults__, vars(value)
    if kind is CellType:
        return gc.get_referents(value)  # its content, unless it is empty
    if _is_plain_class(value):
        return [value.__name__, *(m for m in vars(value).items() if m[0] not in _BOOKKEEPING)]
    if _is_plain_class(kind):
        return kind, vars(value)
    raise _Opaque


def _is_plain_class(value: Any) -> bool:
    """It inherits nothing. `_parts` gives up on any slots, or methods written in C."""
    return type(value) is type and value.__bases__ == (object,) and "__dict__" in vars(value)


def _is_stateless(value: Any) -> bool:
    """A module, class or function of the standard library that is known to keep nothing."""
    if any(value is pure for pure in _PURE):
        return True
    if isinstance(value, type):
        is_error = issubclass(value, Exception) and value.__module__ == "builtins"
        return is_error or value.__module__ in _PURE_MODULES
    if isinstance(value, BuiltinFunctionType):
        return value.__self__ is math
    return type(value) is ModuleType and value.__name__ in _PURE_MODULES
