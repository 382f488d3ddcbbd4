"""What a paused adversary remembers. Histories after which it remembers the same are merged.

A generator's future depends on where it is paused, on its variables that may still be read, and
on whatever else its code can reach. `snapshot` describes all three, or gives up: then nothing is
merged. An adversary that it cannot see through may say what it remembers, with `remembers`.
"""

import builtins
import dis
import functools
import gc
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from types import BuiltinFunctionType, CellType, CodeType, FrameType, FunctionType, GeneratorType
from typing import Any, TypeVar

from ..errors import InputError
from ..family import Problem
from ..harness import answer_from

Function = TypeVar("Function", bound=Callable[..., Any])

_ATOMS = (type(None), bool, int, float, str, bytes, Fraction, range)
_PURE_BUILTINS = (
    "abs all any bool dict divmod enumerate filter float frozenset int isinstance len list map "
    "max min pow range reversed round set sorted str sum tuple zip"
)
_PURE = [math, Fraction, *(getattr(builtins, name) for name in _PURE_BUILTINS.split())]
_PURE_MODULES = ("collections.abc", "itertools")
_REACHES_OUTSIDE = {"STORE_GLOBAL", "DELETE_GLOBAL", "STORE_ATTR", "DELETE_ATTR", "IMPORT_NAME"}
_NEVER_FALLS_THROUGH = {
    "JUMP_FORWARD",
    "JUMP_BACKWARD",
    "JUMP_BACKWARD_NO_INTERRUPT",
    "RETURN_VALUE",
    "RETURN_CONST",
    "RAISE_VARARGS",
    "RERAISE",
}
_FIXED_GAME = answer_from(abs).__code__  # a Game is by contract a function of the query


class _Opaque(Exception):
    """Something here could hold state that the snapshot would miss."""


def remembers(*names: str) -> Callable[[Function], Function]:
    """Declare that an adversary's answers depend on the query and on these local variables alone.

    With no names, it plays one fixed game. `search` takes the declaration on trust.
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
            return repr(_Freezer(problem).generator(generator))
        if not declared:
            return ""
        frame = generator.gi_frame
        if unknown := set(declared) - {*frame.f_code.co_varnames, *frame.f_code.co_cellvars}:
            raise InputError(f"the adversary remembers {min(unknown)!r}, but has no such variable")
        return repr(_Freezer(problem).variables(frame, declared))
    except (_Opaque, RecursionError):
        return None


class _Freezer:
    """Turns values into plain nested tuples."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.seen: dict[int, int] = {}

    def generator(self, generator: Any) -> Any:
        if type(generator) is not GeneratorType or (frame := generator.gi_frame) is None:
            raise _Opaque
        if frame.f_code is _FIXED_GAME:
            return "one fixed game"
        place = (frame.f_code, frame.f_lasti)
        if place not in _stack_is_empty:
            _stack_is_empty[place] = _holds_only_variables(generator)
        if not _stack_is_empty[place]:
            raise _Opaque
        inner = generator.gi_yieldfrom
        return (
            self.code(frame.f_code, frame.f_globals),
            frame.f_lasti,
            self.variables(frame, _live_variables(*place)),
            None if inner is None else self.generator(inner),
        )

    def variables(self, frame: FrameType, names: Iterable[str]) -> Any:
        values = frame.f_locals
        return [(name, self.value(values[name])) for name in names if name in values]

    def code(self, code: CodeType, namespace: dict[str, Any]) -> Any:
        """The code's name, and the value of each global that it mentions."""
        values = (namespace.get(n, getattr(builtins, n, None)) for n in _globals_read(code))
        return code.co_qualname, code.co_firstlineno, [self.value(value) for value in values]

    def value(self, value: Any) -> Any:
        kind = type(value)
        if kind in _ATOMS:
            return value
        if kind is tuple:
            return tuple(map(self.value, value))
        if value is self.problem:
            return ["problem"]
        if kind in (list, dict, set, frozenset, FunctionType):
            if id(value) in self.seen:  # two names for one list are not two equal lists
                return ["again", self.seen[id(value)]]
            self.seen[id(value)] = len(self.seen)
            parts = self.function(value) if kind is FunctionType else self.items(value)
            return [kind.__name__, *parts]
        if any(value is pure for pure in _PURE) or _is_harmless(value):
            return ["pure", value.__name__]
        raise _Opaque

    def items(self, container: Any) -> Iterable[Any]:
        return map(self.value, container.items() if type(container) is dict else container)

    def function(self, function: FunctionType) -> Iterable[Any]:
        if function.__closure__:  # closures may share a cell, which contents would not show
            raise _Opaque
        extras = (function.__defaults__, function.__kwdefaults__, vars(function))
        return self.code(function.__code__, function.__globals__), self.value(extras)


def _is_harmless(value: Any) -> bool:
    """A class or function of the standard library, or an exception, that has no state."""
    if isinstance(value, type):
        return issubclass(value, Exception) or value.__module__ in _PURE_MODULES
    if isinstance(value, BuiltinFunctionType):
        return value.__self__ is math
    return type(value) is type(math) and value.__name__ in _PURE_MODULES


_stack_is_empty: dict[tuple[CodeType, int], bool] = {}


def _holds_only_variables(generator: Any) -> bool:
    """False if it is paused within a `for`, a `with`, a handler or a half-computed expression."""
    frame, code = generator.gi_frame, generator.gi_code
    values = frame.f_locals
    held = gc.get_referents(generator)
    expected = Counter(
        id(values[n]) for n in code.co_varnames if n in values and n not in code.co_cellvars
    )
    expected.update(map(id, (generator.__name__, generator.__qualname__)))
    if generator.gi_yieldfrom is not None:
        expected[id(generator.gi_yieldfrom)] += 1
    machinery = (CodeType, FrameType, CellType)
    rest = Counter(
        id(item)
        for item in held
        if not isinstance(item, machinery)
        and item is not values
        and not (isinstance(item, FunctionType) and item.__code__ is code)
    )
    rest -= expected
    rest[id(None)] -= 1  # the slot for the exception being handled
    return not +rest


@functools.cache
def _globals_read(code: CodeType) -> list[str]:
    names = set()
    for instruction in _all_instructions(code):
        if instruction.opname in _REACHES_OUTSIDE:
            raise _Opaque
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            names.add(instruction.argval)
    return sorted(names)


def _all_instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _all_instructions(constant)


@functools.cache
def _live_variables(code: CodeType, paused_at: int) -> list[str]:
    """The variables that some path from here reads before it assigns them."""
    listing: Any = dis.Bytecode(code)
    instructions = list(listing)
    index = {instruction.offset: at for at, instruction in enumerate(instructions)}
    resume = max(at for offset, at in index.items() if offset <= paused_at)

    def is_read(name: str) -> bool:
        pending, reached = [resume], {resume}
        while pending:
            here = instructions[at := pending.pop()]
            named = here.argval if isinstance(here.argval, tuple) else (here.argval,)
            verbs = [word for word in here.opname.split("_") if word in ("LOAD", "STORE", "DELETE")]
            uses = [
                v for v, n in zip(verbs, named, strict=False) if "FAST" in here.opname and n == name
            ]
            if uses and uses[0] != "STORE":
                return True
            following = [
                index[handler.target]
                for handler in listing.exception_entries
                if handler.start <= here.offset < handler.end
            ]
            if not uses and here.opname not in _NEVER_FALLS_THROUGH and at + 1 < len(instructions):
                following.append(at + 1)
            if here.opcode in dis.hasjrel:
                following.append(index[here.argval])
            pending += set(following) - reached
            reached.update(following)
        return False

    return sorted({*filter(is_read, code.co_varnames), *code.co_cellvars, *code.co_freevars})
