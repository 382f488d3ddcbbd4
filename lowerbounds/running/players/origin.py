"""Whose code a thing is: the user's, whose state is put back, or a library's."""

import functools
import io
import operator
import sys
import sysconfig
import threading
import types
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .places import CONTAINERS

_ROOT = Path(__file__).parents[3]
_OURS = tuple(
    str(_ROOT / package / "_")[:-1]
    for package in ("lowerbounds", "algorithms", "adversaries", "proofs_check")
)
_STANDARD = sysconfig.get_path("stdlib")
_CONSTANTS = {
    *(type(None), bool, int, float, complex, str, bytes, range, slice, object),
    *(type(...), type(NotImplemented), types.CodeType, types.GenericAlias, types.UnionType),
    *(types.GetSetDescriptorType, types.MemberDescriptorType, types.MethodDescriptorType),
    *(types.WrapperDescriptorType, types.ClassMethodDescriptorType),
}
_CONSTANT_MODULES = {
    *("fractions", "decimal", "datetime", "pathlib", "re", "typing", "operator", "dataclasses"),
    *("__future__", "_abc", "logging", "_thread"),
}
_CONSTANT_NAMES = {"_tuplegetter", "ufunc", "_ArrayFunctionDispatcher"}
_OPEN_MODULES = {"builtins", "collections", "types", "functools", "argparse", "enum", "networkx"}
_OPEN_BASES = {
    *(object, tuple, frozenset, int, float, str, defaultdict, types.SimpleNamespace),
    *CONTAINERS,
}


@functools.cache
def is_constant(kind: type) -> bool:
    """Whether its instances keep nothing that a later run could read."""
    if kind in (threading.local, operator.methodcaller):
        return False
    if kind in _CONSTANTS or _package(kind) in _CONSTANT_MODULES:
        return True
    numpy = sys.modules.get("numpy")
    is_scalar = bool(numpy and issubclass(kind, numpy.number | numpy.bool_ | numpy.dtype))
    return is_scalar or kind.__name__ in _CONSTANT_NAMES


def code_within(code: types.CodeType) -> Iterator[types.CodeType]:
    """The code itself, and that of the functions, classes and comprehensions inside it."""
    yield code
    for part in code.co_consts:
        if isinstance(part, types.CodeType):
            yield from code_within(part)


def names_in(code: types.CodeType) -> set[str]:
    """The globals, attributes and modules that the code names."""
    return {name for part in code_within(code) for name in part.co_names}


def _package(thing: object) -> str:
    return str(getattr(thing, "__module__", "")).partition(".")[0]


class Origin:
    """All code is the user's but Python's, ours, and installed packages other than the player's."""

    def __init__(self, player: object) -> None:
        while isinstance(player, functools.partial):
            player = player.func
        self._home = _package(player)

    def is_users(self, namespace: dict[str, Any]) -> bool:
        package = str(namespace.get("__name__")).partition(".")[0]
        if (file := namespace.get("__file__")) is None:  # a notebook, or code sent to a worker
            return package not in sys.stdlib_module_names and not namespace.get("__path__")
        if "site-packages" in file or "dist-packages" in file:
            return package in (self._home, "__main__") and not file.startswith(_OURS)
        return not file.startswith((*_OURS, _STANDARD))

    def defines(self, kind: type) -> bool:
        if not _is_python(kind):
            return False
        module = sys.modules.get(kind.__module__)
        if module is None or kind.__module__ == "__main__" or self.is_users(vars(module)):
            return True
        # `exec` and `make_dataclass` give a class the name of one of Python's modules.
        return kind.__module__ in ("builtins", "types") and not hasattr(module, kind.__name__)

    def is_setting(self, thing: object) -> bool:
        """A simulator and the terminal are around the player, and no part of it."""
        kind = type(thing)
        is_ours = _package(kind) == "lowerbounds"
        is_terminal = issubclass(kind, io.IOBase) and thing in (sys.stdout, sys.stderr)
        return is_ours or is_terminal


def _is_python(kind: type) -> bool:
    """Whether a `class` statement made it. A compiled class is fixed, or has its own `__new__`."""
    immutable = 1 << 8
    compiled_new = isinstance(vars(kind).get("__new__"), types.BuiltinFunctionType)
    return not kind.__flags__ & immutable and not compiled_new


def is_transparent(kind: type, origin: Origin) -> bool:
    """Whether an instance is no more than its attributes and items."""
    is_open = origin.defines(kind) or kind in _OPEN_BASES or _package(kind) in _OPEN_MODULES
    return is_open and all(base in _OPEN_BASES or _is_python(base) for base in kind.__mro__)
