"""A digest of a player or a problem as it is now, which says when a stored result is stale.

It covers the user's functions and classes, and every value that they hold or name. Compiled code
is hashed whole, and never interpreted. A library counts by its name and its file.
"""

import functools
import hashlib
import importlib.machinery
import marshal
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

from .origin import names_in

_PROJECT = Path(__file__).parents[3]
_LIBRARY_FOLDERS = (
    Path(os.__file__).parent,
    *(_PROJECT / package for package in ("lowerbounds", "algorithms", "adversaries")),
)
_REACH_ANYTHING = {
    *("globals", "eval", "exec", "__import__", "import_module", "modules"),
    *("__globals__", "f_globals", "get_ipython", "__main__"),
}
_BOOKKEEPING = {"__dict__", "__weakref__", "__slotnames__", "_abc_impl"}
_HEAP_TYPE = 1 << 9


class _CannotTell(Exception):
    pass


def fingerprint(thing: Any) -> str | None:
    """None if the thing may depend on something that a digest cannot cover.

    >>> fingerprint(lambda x: x + 1) == fingerprint(lambda x: x + 2)
    False
    """
    digest = _Digest()
    try:
        digest.add(thing)
    except Exception:  # a lock, an open file, or whatever a user's __reduce__ raises
        return None
    return digest.hash.hexdigest()


class _Digest:
    def __init__(self) -> None:
        self.hash = hashlib.sha256()
        self._places: dict[int, int] = {}
        self._kept: list[object] = []  # so that no id is used twice

    def add(self, thing: Any) -> None:
        kind = type(thing)
        if thing is None or thing is ... or kind in (bool, int, float, complex, str, bytes):
            # Version 2 writes equal values alike, however they are shared.
            self.hash.update(marshal.dumps(thing, 2))
        elif id(thing) in self._places:
            self.hash.update(b"again %d;" % self._places[id(thing)])
        else:
            if kind is not tuple:
                self._places[id(thing)] = len(self._kept)
                self._kept.append(thing)
            self.hash.update(f"<{kind.__name__} ".encode())
            for part in _parts(thing):
                self.add(part)
            self.hash.update(b">")


def _parts(thing: Any) -> Iterable[object]:
    kind = type(thing)
    if kind in (tuple, list):
        return list(thing)
    if kind in (dict, MappingProxyType):
        return list(thing.items())
    if kind in (set, frozenset):
        return sorted(thing, key=repr)
    if isinstance(thing, CodeType):
        placeless = thing.replace(co_filename="", co_firstlineno=1, co_consts=())
        return marshal.dumps(placeless, 2), thing.co_consts
    if isinstance(thing, FunctionType):
        return _function_parts(thing)
    if isinstance(thing, ModuleType):
        if _is_library(vars(thing)):
            return thing.__name__, _file_digest(vars(thing))
        return [item for item in vars(thing).items() if not item[0].startswith("__")]
    if isinstance(thing, type):
        return _class_parts(thing)
    if isinstance(thing, property):
        return thing.fget, thing.fset
    if isinstance(thing, functools.cached_property):
        return (thing.func,)
    if kind in (staticmethod, classmethod) or kind.__name__ == "_lru_cache_wrapper":
        return (thing.__wrapped__,)
    reduced = thing.__reduce_ex__(4)
    if isinstance(reduced, str):  # a constant that goes by its name
        return kind, reduced
    bound_to = getattr(thing, "__func__", None)
    return kind, bound_to, *(list(p) if isinstance(p, Iterator) else p for p in reduced)


def _function_parts(function: FunctionType) -> Iterator[object]:
    namespace = function.__globals__
    if in_library := _is_library(namespace):
        yield function.__module__, function.__qualname__, _file_digest(namespace)
        if namespace.get(function.__name__) is function:
            return
    yield function.__code__, function.__defaults__, function.__kwdefaults__, vars(function)
    yield [cell.cell_contents for cell in function.__closure__ or ()]
    for name in () if in_library else sorted(names_in(function.__code__)):
        if name in namespace and name not in _REACH_ANYTHING:
            yield name, namespace[name]
        elif name in _REACH_ANYTHING or _may_import_own_module(name):
            raise _CannotTell


def _class_parts(kind: type) -> Iterable[object]:
    home = getattr(sys.modules.get(kind.__module__), "__dict__", {})
    is_there = home.get(kind.__name__) is kind and _is_library(home)
    if is_there or not kind.__flags__ & _HEAP_TYPE:
        return kind.__module__, kind.__qualname__, _file_digest(home)
    members = [item for item in vars(kind).items() if item[0] not in _BOOKKEEPING]
    return kind.__qualname__, type(kind), kind.__bases__, members


def _may_import_own_module(name: str) -> bool:
    top = name.partition(".")[0]
    spec = importlib.machinery.PathFinder.find_spec(top)
    if spec is None or (spec.origin is None and top == name):  # a bare folder holds no code
        return top in sys.modules and not _is_library(vars(sys.modules[top]))
    return not _is_library({"__file__": spec.origin})


def _is_library(namespace: dict[str, Any]) -> bool:
    if (file := namespace.get("__file__")) is None:
        return str(namespace.get("__name__")).partition(".")[0] in sys.stdlib_module_names
    path = Path(file)
    installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return installed or any(map(path.is_relative_to, _LIBRARY_FOLDERS))


def _file_digest(namespace: dict[str, Any]) -> bytes:
    return _read_digest(namespace.get("__file__") or "")


@functools.cache
def _read_digest(file: str) -> bytes:
    """Once for each process, which also runs the code that it first loaded."""
    return hashlib.sha256(Path(file).read_bytes()).digest() if Path(file).is_file() else b""
