"""What a paused adversary remembers. Histories after which it remembers the same are merged.

A generator's future depends on where it is paused, on its variables that may still be read, and
on whatever else its code can reach. `snapshot` describes all three, or gives up: then nothing is
merged. An adversary that it cannot see through may say what it remembers, with `remembers`.
"""

import builtins
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from types import BuiltinFunctionType, CodeType, FrameType, FunctionType, GeneratorType, ModuleType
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
            return repr(_Freezer(problem, ordered=True).generator(generator))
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

    def generator(self, generator: Any) -> Any:
        if type(generator) is not GeneratorType or (frame := generator.gi_frame) is None:
            raise _Opaque
        if frame.f_code is _FIXED_GAME:
            return "one fixed game"
        if not bytecode.holds_only_variables(generator):
            raise _Opaque
        inner = generator.gi_yieldfrom
        return (
            self.code(frame.f_code, frame.f_globals),
            frame.f_lasti,
            self.variables(frame, bytecode.live_variables(frame.f_code, frame.f_lasti)),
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

    def value(self, value: Any) -> Any:
        kind = type(value)
        if kind in _ATOMS:
            return value
        if kind is tuple:
            return tuple(map(self.value, value))
        if value is self.problem:
            return ["problem"]
        if kind in _CONTAINERS or kind is FunctionType:
            if id(value) in self.seen:  # two names for one list are not two equal lists
                return ["again", self.seen[id(value)]]
            self.seen[id(value)] = len(self.seen)
            parts = self.function(value) if kind is FunctionType else self.items(value)
            return [kind.__name__, *parts]
        if _is_stateless(value):
            return ["pure", getattr(value, "__module__", None), value.__name__]
        raise _Opaque

    def items(self, container: Any) -> list[Any]:
        items = list(container.items() if type(container) in _MAPPINGS else container)
        if not self.ordered and type(container) is not list:
            items.sort(key=repr)
        return list(map(self.value, [getattr(container, "default_factory", None), *items]))

    def function(self, function: FunctionType) -> Iterable[Any]:
        if function.__closure__:  # closures may share a cell, which contents would not show
            raise _Opaque
        extras = (function.__defaults__, function.__kwdefaults__, vars(function))
        return self.code(function.__code__, function.__globals__), self.value(extras)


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
