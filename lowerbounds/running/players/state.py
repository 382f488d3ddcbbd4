"""All that a player can reach and change, recorded so that it can be put back.

Most objects are put back in place. One whose state cannot be written, such as an iterator, is
left alone, and each run finds a copy wherever the original was kept. What allows neither is
named in `assumptions`.
"""

import functools
import importlib
import io
import operator
import os
import pickle
import random
import sys
import threading
import types
import warnings
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Sequence
from typing import Any, cast

from ...protocols.problem import Problem
from . import places
from .chance import HeldGenerator, held_generator, is_generator, noted
from .origin import Origin, is_constant, is_transparent, names_in
from .unwatched import Unwatched

_CACHE = type(functools.cache(abs))
_BOUND = (types.MethodType, types.BuiltinMethodType, types.MethodWrapperType)
_REFLECTION = {"globals", "eval", "exec", "__globals__", "f_globals", "modules", "import_module"}
_ANY_ATTRIBUTE = {"getattr", "setattr", "__setattr__", "vars", "__dict__"}
_OUTSIDE = {
    *("open", "read_text", "read_bytes", "write_text", "write_bytes", "touch", "mkdir", "listdir"),
    *("loadtxt", "savetxt", "read_csv", "to_csv", "sqlite3", "subprocess", "environ", "getenv"),
}
_USE_NUMPY = {"numpy", "scipy", "networkx", "pandas"}
_ENTROPY = (os.urandom, getattr(os, "getrandom", None))

Renew = Callable[[object], object]
"""From an object to what stands for it in this run."""


class State:
    def __init__(self, player: object, problem: Problem | None = None) -> None:
        """The player is handed the problem, and so can keep state on it too."""
        self.assumptions: dict[str, None] = {}
        self.generators: list[HeldGenerator] = []
        self._player, self._origin = player, Origin(player)
        self._places: list[tuple[places.Place, Sequence[object]]] = []
        self._resets: list[Callable[[], object]] = []
        self._copiers: dict[int, Callable[[Renew], object]] = {}
        self._seen: dict[int, object] = {}
        self._names: set[str] = set()
        self._functions: list[types.FunctionType] = []
        self._globals: set[tuple[int, str]] = set()
        self._pending: deque[tuple[str, object]] = deque()
        self._wrappers: list[tuple[object, Sequence[object], Callable[..., object]]] = []
        self._foreign: list[tuple[str, object]] = []
        self._modules: list[dict[str, object]] = []
        self._sets: list[tuple[str, set[object]]] = []
        self._problems: list[object] = []
        self._reach(getattr(player, "__name__", type(player).__name__), [player])
        self._reach("problem", [problem])
        while self._pending or self._visit_problems() or self._foreign:
            if self._pending:
                self._visit(*self._pending.popleft())
            else:  # last, to know which of its parts the player also reaches by itself
                self._copy_by_pickle(*self._foreign.pop())
        self._conclude()
        self.unwatched = Unwatched(self._names, self._seen, self._functions)

    @property
    def has_users_code(self) -> bool:
        return bool(self._functions)

    def restore(self) -> None:
        """Put everything back as the user gave it."""
        for place, saved in self._places:
            now = place.read()
            if len(now) != len(saved) or not all(map(operator.is_, now, saved)):
                place.write(saved)
        for reset in self._resets:
            reset()

    def renew(self) -> Any:
        """Make ready for a run, and return the player."""
        self.restore()
        copies: dict[int, object] = {}

        def renewed(thing: object) -> object:
            if id(thing) in self._copiers and id(thing) not in copies:
                copies[id(thing)] = self._copiers[id(thing)](renewed)
            return copies.get(id(thing), thing)

        for place, saved in self._holders:
            place.write([renewed(value) for value in saved])
        return renewed(self._player)

    def forget_modules(self, names: Iterable[str]) -> None:
        """A user's module that a run imported is imported anew by the next."""
        for name in names:
            if self._origin.is_users(vars(module := sys.modules[name])):
                parent, _, child = name.rpartition(".")
                if getattr(sys.modules.get(parent), child, None) is module:
                    delattr(sys.modules[parent], child)
                del sys.modules[name]

    def _reach(self, name: str, things: Iterable[object]) -> None:
        for thing in things:
            kind: type = type(thing)
            if not is_constant(kind) and id(thing) not in self._seen:
                self._seen[id(thing)] = thing
                self._pending.append((name, thing))

    def _keep(self, name: str, place: places.Place) -> None:
        self._places.append((place, saved := place.read()))
        self._reach(name, saved)

    def _keep_members(self, place: places.Place) -> None:
        flat = place.read()
        for name, value in zip(flat[::2], flat[1::2], strict=True):
            self._reach(cast(str, name), [value])
        self._places.append((place, flat))

    def _wrap(
        self, name: str, thing: object, parts: Sequence[object], build: Callable[..., object]
    ) -> None:
        """It cannot change, but is built anew if one of its parts is copied."""
        self._wrappers.append((thing, parts, build))
        self._reach(name, parts)

    def _assume(self, text: str) -> None:
        self.assumptions[text] = None

    def _visit(self, name: str, thing: Any) -> None:
        kind, numpy = type(thing), sys.modules.get("numpy")
        if kind is types.FunctionType:
            self._visit_function(thing)
        elif issubclass(kind, types.ModuleType):
            if self._origin.is_users(vars(thing)):
                self._visit_globals(vars(thing), _public(vars(thing)))
                self._modules.append(vars(thing))
        elif issubclass(thing if issubclass(kind, type) else kind, Problem):
            self._problems.append(thing)
            self._reach(name, [kind])
        elif issubclass(kind, threading.local):
            self._keep_members(places.contents(vars(thing)))
            self._reach(name, [kind])
        elif issubclass(kind, type):
            if self._origin.defines(thing):
                self._keep_members(places.class_members(thing))
                self._reach(name, [*thing.__bases__, kind])
        elif any(thing is source for source in _ENTROPY):
            self._copiers[id(thing)] = lambda _: noted(thing)
        elif kind in _BOUND:
            self._visit_method(name, thing)
        elif kind in (staticmethod, classmethod):
            self._wrap(name, thing, [thing.__func__], kind)
        elif kind is property:
            self._wrap(name, thing, [thing.fget, thing.fset, thing.fdel], kind)
        elif kind is functools.partial:
            parts = [thing.func, thing.args, thing.keywords, vars(thing)]
            self._wrap(name, thing, parts, _partial)
        elif kind in (tuple, frozenset):
            self._wrap(name, thing, list(thing), lambda *items: kind(items))
        elif kind is set:
            self._sets.append((name, thing))
            self._reach(name, thing)
        elif kind is _CACHE:
            self._visit_cache(name, thing)
        elif numpy and issubclass(kind, numpy.ndarray | numpy.void):
            self._visit_array(name, thing)
        elif is_generator(thing):
            self._visit_generator(name, thing)
        elif not self._origin.is_setting(thing):
            if is_transparent(kind, self._origin):
                self._visit_object(name, thing)
            else:
                self._foreign.append((name, thing))
                self._reach(name, [kind])

    def _visit_function(self, function: types.FunctionType) -> None:
        code, namespace = function.__code__, function.__globals__
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            self._keep(name, places.cell(cell))
        if not self._origin.is_users(namespace):
            return self._reach(function.__name__, [vars(function).get("__wrapped__")])
        self._functions.append(function)
        own = places.attributes(function, "__defaults__", "__kwdefaults__", "__dict__")
        self._keep(function.__name__, own)
        # Code reaches a global by its name, or else by reflection.
        self._names |= (names := names_in(code))
        self._visit_globals(
            namespace, [*names, *(_public(namespace) if names & _REFLECTION else ())]
        )
        if names & _REFLECTION:
            self._places.append((added := places.additions(namespace), added.read()))
        package = namespace.get("__package__")
        for name in sorted(names):  # it may import these when it runs
            spellings = (name, name.partition(".")[0], f"{package}.{name}")
            self._reach(name, [sys.modules.get(spelling) for spelling in spellings])

    def _visit_globals(self, namespace: dict[str, object], names: Iterable[str]) -> None:
        new = sorted({name for name in names if (id(namespace), name) not in self._globals})
        self._globals.update((id(namespace), name) for name in new)
        if new:
            place = places.variables(namespace, new)
            self._places.append((place, saved := place.read()))
            for name, value in zip(new, saved, strict=True):
                self._reach(name, [value])

    def _visit_problems(self) -> bool:
        """Record what the player's code names on a problem, and say if that leads any further.

        The rest is the family's own, such as a referee's cache, and lasts from run to run.
        """
        for problem in self._problems if self.has_users_code else ():
            if isinstance(problem, type):
                for base in filter(self._origin.defines, problem.__mro__):
                    for name in sorted(self._names & vars(base).keys()):
                        self._reach(name, [vars(base)[name]])
            else:
                held = vars(problem)
                self._visit_globals(held, self._names)
                if self._names & _ANY_ATTRIBUTE:
                    self._visit_globals(held, list(held))
        return bool(self._pending)

    def _visit_method(self, name: str, method: Any) -> None:
        if type(method) is types.MethodType:
            self._wrap(name, method, [method.__func__, method.__self__], types.MethodType)
        else:
            self._wrap(name, method, [method.__self__], lambda it: getattr(it, method.__name__))

    def _visit_cache(self, name: str, cached: Any) -> None:
        self._reach(name, [cached.__wrapped__])
        if not self._origin.is_users(getattr(cached.__wrapped__, "__globals__", {})):
            return
        empty = functools.lru_cache(**cached.cache_parameters())
        self._copiers[id(cached)] = lambda renewed: empty(renewed(cached.__wrapped__))
        if cached.cache_info().currsize:
            self._assume(f"what `{name}` has cached so far is what it would compute again")

    def _visit_array(self, name: str, thing: Any) -> None:
        """An array or a record, with whatever a subclass adds, such as a mask."""
        self._visit_object(name, thing)
        for items in places.plain_arrays(thing):
            if items.dtype == object:
                self._keep(name, places.object_array(items))
            elif items.flags.writeable:
                self._resets.append(functools.partial(items.__setitem__, ..., items.copy()))

    def _visit_generator(self, name: str, generator: Any) -> None:
        if held := held_generator(name, generator):
            self.generators.append(held)
            self._resets.append(functools.partial(held.set_state, held.get_state()))
        if held and isinstance(generator, random.Random):
            self._visit_object(name, generator)

    def _visit_object(self, name: str, thing: object) -> None:
        self._reach(name, [type(thing)])
        if isinstance(thing, places.CONTAINERS):
            self._keep(name, places.contents(thing))
        if isinstance(thing, tuple | frozenset):
            build = functools.partial(_rebuilt, type(thing))
            self._wrap(name, thing, list(thing), build)
        if isinstance(thing, defaultdict):
            self._keep(name, places.attributes(thing, "default_factory"))
        for slot in places.slots(thing):
            self._keep(name, slot)
        if type(thing).__dictoffset__:
            self._keep_members(places.contents(object.__getattribute__(thing, "__dict__")))

    def _copy_by_pickle(self, name: str, thing: object) -> None:
        """The parts that are recorded in their own right stay out of the pickle."""
        shared: list[object] = []

        class Writer(pickle.Pickler):
            def persistent_id(_, part: object) -> int | None:
                is_code = isinstance(part, type | types.FunctionType | types.ModuleType)
                is_known = id(part) in self._seen or self._origin.defines(type(part))
                if part is thing or not (is_code or is_known or is_generator(part)):
                    return None
                shared.append(part)
                return len(shared) - 1

        def copy(renewed: Renew) -> object:
            class Reader(pickle.Unpickler):
                def persistent_load(_, at: int) -> object:
                    return renewed(shared[at])

            with warnings.catch_warnings(action="ignore"):
                return Reader(io.BytesIO(stream.getvalue())).load()

        try:
            with warnings.catch_warnings(action="ignore"):  # itertools warns from Python 3.12 on
                Writer(stream := io.BytesIO()).dump(thing)
            copy(lambda part: part)
        except Exception:
            kind = type(thing).__name__
            self._assume(
                f"`{name}`, a {kind} that cannot be put back, carries nothing between runs"
            )
            self._reach(name, [getattr(thing, "__wrapped__", None)])
        else:
            self._copiers[id(thing)] = copy
            self._reach(name, shared)

    def _copy_set(self, name: str, items: set[object]) -> None:
        """`pop` moves a cursor that cannot be put back, so a copy is best, if it has this order."""
        order = list(items)
        for source in items.copy(), order:
            if all(map(operator.is_, set(source), order)):
                self._copiers[id(items)] = functools.partial(_new_set, source)
                return
        self._places.append((places.contents(items), order))
        if self._names & {"pop", "add", "remove", "discard", "update", "clear"}:
            self._assume(f"the order within the set `{name}` decides nothing")

    def _conclude(self) -> None:
        for namespace in self._modules:  # a run may add a name to a module
            self._visit_globals(namespace, self._names - namespace.keys())
        spaces = list(self._modules)
        for problem in self._problems if self.has_users_code else ():
            if isinstance(problem, type):
                for base in [problem, *filter(self._origin.defines, problem.__mro__[1:])]:
                    self._places.append((members := places.class_members(base), members.read()))
            else:
                spaces.append(vars(problem))
        for namespace in spaces if self._names & _ANY_ATTRIBUTE else ():
            self._places.append((added := places.additions(namespace), added.read()))
        for name, items in self._sets:
            self._copy_set(name, items)
        if outside := self._names & _OUTSIDE:
            self._assume(f"what it reaches through `{min(outside)}` carries nothing between runs")
        if self._names and ("numpy" in sys.modules or self._names & _USE_NUMPY):
            importlib.import_module("numpy.random")  # within a run, it could not be seeded
        copiers, count = self._copiers, 0
        while count < len(copiers):
            count = len(copiers)
            for thing, parts, build in self._wrappers:
                if id(thing) not in copiers and any(id(part) in copiers for part in parts):
                    copiers[id(thing)] = functools.partial(_built, build, parts)
        self._holders = [
            (place, saved)
            for place, saved in self._places
            if copiers and not copiers.keys().isdisjoint(map(id, saved))
        ]


def _public(namespace: dict[str, object]) -> list[str]:
    return [name for name in namespace if not name.startswith(("__", "@"))]


def _built(build: Callable[..., object], parts: Sequence[object], renewed: Renew) -> object:
    return build(*map(renewed, parts))


def _new_set(source: Iterable[object], _: Renew) -> set[object]:
    return set(source)


def _rebuilt(kind: Any, *items: object) -> object:
    return (tuple if issubclass(kind, tuple) else frozenset).__new__(kind, items)


def _partial(function: Any, arguments: Any, keywords: Any, attributes: Any) -> Any:
    """It shares the two dicts, into which copies may yet be put."""
    built: Any = functools.partial(function)
    built.__setstate__((function, arguments, keywords, attributes))
    return built
