"""Compile an inner loop with numba. Importing this takes a while, so small runs avoid it.

A compiled function works on numbers, arrays and named tuples of them, and may not allocate.
"""

import functools
import hashlib
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime, no array is reference-counted as it passes between functions.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


def compiled(function: Function) -> Function:
    """Called from Python. It is compiled on first use and kept on disk, and frees the GIL."""
    # numba would miss a change to an `inner` function in another file, so rename the cache.
    function.__qualname__ += "_" + _digest_of_sources(Path(inspect.getfile(function)).parent)
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder can be written to
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))


def inner(function: Function) -> Function:
    """Called only by compiled functions of the same folder, so it needs no wrapper for Python."""
    unwrapped = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)
    return cast(Function, unwrapped(function))


@functools.cache
def _digest_of_sources(folder: Path) -> str:
    sources = (path.read_bytes() for path in sorted(folder.glob("*.py")))
    return hashlib.sha256(b"".join(sources)).hexdigest()[:12]


def _popcount(typing: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.uint64), generate


popcount: Callable[[Any], int] = intrinsic(_popcount)
"""How many bits of an unsigned 64-bit word are set."""


def _word_at(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


def _fetch_add(typing: Any, words: Any, at: Any, amount: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word = _word_at(context, builder, signature, arguments)
        return builder.atomic_rmw("add", word, arguments[2], "seq_cst")

    return numba.int64(numba.int64[::1], numba.int64, numba.int64), generate


def _release(typing: Any, words: Any, at: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word = _word_at(context, builder, signature, arguments)
        builder.store_atomic(arguments[2], word, "release", 8)

    return numba.void(numba.int64[::1], numba.int64, numba.int64), generate


def _acquire(typing: Any, words: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(_word_at(context, builder, signature, arguments), "acquire", 8)

    return numba.int64(numba.int64[::1], numba.int64), generate


# For threads that share an array of 64-bit whole numbers.

fetch_add: Callable[[Any, int, int], int] = intrinsic(_fetch_add)
"""Add to `words[at]` in one step, and return what it was."""
release: Callable[[Any, int, int], None] = intrinsic(_release)
"""Set `words[at]`. Whoever acquires that value also sees all that this thread wrote before."""
acquire: Callable[[Any, int], int] = intrinsic(_acquire)
"""Read `words[at]`, which another thread may release."""


class NotCached(Exception):
    """A function would have to be compiled first."""


class _Refusal(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        raise NotCached

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def cached_only() -> Iterator[None]:
    """Within this block, a call that would start the compiler raises NotCached instead."""
    # Before it loads anything, numba readies its whole compiler, which doubles the wait.
    # Finished code can link only to the runtime.
    context = cpu_target.target_context
    context.refresh = lambda: rtsys.initialize(context)
    try:
        with event.install_listener("numba:compile", _Refusal()):
            yield
    finally:
        del context.refresh
