"""Notice an algorithm that changes something which outlives its run.

Each branch is one more run. If runs leave traces, a fresh one might do what none of them did.
"""

import builtins
import collections
import dis
import functools
import gc
import itertools
import operator
import sys
import types
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..family import Problem
from .source import is_installed, is_ours

_MOST_OBJECTS = 20_000
_MISSING = object()
_CONTAINERS = (list, tuple, dict, set, frozenset, collections.deque, types.SimpleNamespace)
_WRAPPERS = (functools.partial, types.CellType, types.MethodType, staticmethod, classmethod)
_NAMING = ("LOAD_GLOBAL", "STORE_GLOBAL", "DELETE_GLOBAL", "LOAD_DEREF", "STORE_DEREF")


class Variable(NamedTuple):
    """How the user would know an object: by the name through which their code reaches it."""

    name: str
    location: str | None


class State:
    """A shallow picture of everything that the algorithm's functions can reach by name."""

    def __init__(self, algorithm: Any) -> None:
        self._pictures: list[tuple[Variable, Callable[[], Any], list[Any]]] = []
        self._values: list[tuple[Variable, Callable[[], Any], Any]] = []
        self._home = _home_of(algorithm)
        seen: dict[int, Any] = {}
        pending = collections.deque([(Variable("the algorithm", None), algorithm)])
        while pending and len(seen) < _MOST_OBJECTS:
            variable, thing = pending.popleft()
            if id(thing) not in seen and type(thing) not in (int, str, float, type(None)):
                seen[id(thing)] = thing
                pending += self._visit(variable, thing)

    def changed(self) -> Variable | None:
        for variable, look, before in self._pictures:
            now = look()
            if len(now) != len(before) or not all(map(operator.is_, now, before)):
                return variable
        return next((variable for variable, look, was in self._values if look() != was), None)

    def _is_users(self, filename: str | None) -> bool:
        if filename is None or is_ours(filename):
            return False
        return filename == self._home or not is_installed(filename)

    def _watch(self, variable: Variable, look: Callable[[], Any]) -> list[tuple[Variable, Any]]:
        self._pictures.append((variable, look, parts := look()))
        return [(variable, part) for part in parts]

    def _visit(self, variable: Variable, thing: Any) -> list[tuple[Variable, Any]]:
        """Watch the thing if it can change, and return what it leads to."""
        cls = type(thing)
        if cls is types.FunctionType:
            return list(self._visit_function(thing))
        if issubclass(cls, type | types.ModuleType):
            if not self._is_users(_file_of(thing)):
                return []
            bases = [
                (variable, base) for base in (thing.__bases__ if isinstance(thing, type) else ())
            ]
            return bases + self._watch(variable, lambda: _members(thing))
        if issubclass(cls, Problem):
            return []
        if issubclass(cls, dict):
            return self._watch(variable, lambda: [*dict.keys(thing), *dict.values(thing)])
        if issubclass(cls, Iterator):
            self._values.append((variable, lambda: _progress(thing), _progress(thing)))
        elif hasattr(cls, "tobytes") or cls is bytearray:
            as_bytes = getattr(cls, "tobytes", bytes)
            self._values.append((variable, lambda: as_bytes(thing), as_bytes(thing)))
            return []
        elif cls is types.BuiltinMethodType:  # such as `remember = notes.append`
            return [(variable, thing.__self__)]
        elif not issubclass(cls, _CONTAINERS + _WRAPPERS) and not self._is_users(_file_of(cls)):
            wrapped = getattr(thing, "__wrapped__", None) if callable(thing) else None
            return [(variable, wrapped)]
        getattr(thing, "__dict__", None)  # made on first use, which would look like a change
        return self._watch(variable, lambda: gc.get_referents(thing))

    def _visit_function(self, function: types.FunctionType) -> Iterator[tuple[Variable, Any]]:
        code, names = function.__code__, function.__globals__
        first = f"{code.co_filename}:{code.co_firstlineno}"
        ours = not self._is_users(code.co_filename)
        used = {} if ours else dict(reversed(list(_names_used(code))))
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            if not ours:
                yield Variable(name, used.get(name, first)), cell
            elif callable(inner := next(iter(gc.get_referents(cell)), None)):  # a decorator
                yield Variable(name, None), inner
        if ours:
            return
        own = Variable(f"an attribute or a default argument of {function.__name__}", first)
        yield from ((own, part) for part in (function.__defaults__, function.__kwdefaults__))
        yield own, vars(function)
        for name, location in used.items():
            if name not in code.co_freevars and (name in names or name not in vars(builtins)):
                look = functools.partial(_look_up, names, name)
                yield from self._watch(Variable(name, location), look)
        for name in code.co_names:  # it may import them when it runs
            yield Variable(name, first), sys.modules.get(name)


def _look_up(names: dict[str, Any], name: str) -> list[Any]:
    return [names.get(name, _MISSING)]


def _names_used(code: types.CodeType) -> Iterator[tuple[str, str]]:
    for step in dis.get_instructions(code):
        if step.opname in _NAMING and step.argval not in code.co_cellvars:
            line = (step.positions and step.positions.lineno) or code.co_firstlineno
            yield step.argval, f"{code.co_filename}:{line}"
    for constant in code.co_consts:
        if type(constant) is types.CodeType:
            yield from _names_used(constant)


def _members(owner: Any) -> list[Any]:
    """Python adds modules and dunder names by itself, on an import or a warning."""
    return [
        value
        for name, value in vars(owner).items()
        if type(value) is not types.ModuleType and (name[:2] != "__" or callable(value))
    ]


def _progress(iterator: Any) -> Any:
    if type(iterator) is itertools.count:
        return repr(iterator)
    frame = getattr(iterator, "gi_frame", None)
    return frame.f_lasti if frame else operator.length_hint(iterator)


def _file_of(owner: Any) -> str | None:
    """A class from a notebook, or one that came to a worker by value, has no file."""
    if isinstance(owner, types.ModuleType):
        return vars(owner).get("__file__")
    module = sys.modules.get(owner.__module__)
    if module is None or owner.__module__ == "__main__":
        return "<unknown>"
    return _file_of(module)


def _home_of(algorithm: Any) -> str | None:
    while isinstance(algorithm, functools.partial):
        algorithm = algorithm.func
    code = getattr(algorithm, "__code__", None)
    return code and code.co_filename
