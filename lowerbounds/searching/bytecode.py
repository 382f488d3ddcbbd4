"""What a paused generator can still read, as far as its bytecode shows."""

import dis
import functools
import gc
import hashlib
from collections import Counter
from collections.abc import Iterator
from types import CellType, CodeType, FrameType, FunctionType
from typing import Any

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
_CACHED = 256


def holds_only_variables(generator: Any) -> bool:
    """False if it is paused within a `for`, a `with`, a handler or a half-computed expression."""
    code, values = generator.gi_code, generator.gi_frame.f_locals
    expected = [generator.__name__, generator.__qualname__, generator.gi_yieldfrom]
    expected += [values[n] for n in code.co_varnames if n in values and n not in code.co_cellvars]
    left = Counter(map(id, expected))
    left[id(None)] += 1  # the slot for the exception being handled
    for item in gc.get_referents(generator):
        if left[id(item)]:
            left[id(item)] -= 1
        elif type(item) is FunctionType and item.__code__ is code:
            continue
        elif item is not values and type(item) not in (CodeType, FrameType, CellType):
            return False
    return True


@functools.lru_cache(_CACHED)
def summary(code: CodeType) -> tuple[str, list[str]] | None:
    """A name for the code, and the globals that it reads. None if it writes outside itself."""
    instructions = list(_all_instructions(code))
    if any(instruction.opname in _REACHES_OUTSIDE for instruction in instructions):
        return None
    listing = [(i.opname, i.arg, None if _is_code(i) else i.argrepr) for i in instructions]
    names = {i.argval for i in instructions if i.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    return hashlib.sha256(repr((code.co_qualname, listing)).encode()).hexdigest(), sorted(names)


def _is_code(instruction: dis.Instruction) -> bool:
    return isinstance(instruction.argval, CodeType)


def _all_instructions(code: CodeType) -> Iterator[dis.Instruction]:
    for instruction in dis.get_instructions(code):
        yield instruction
        if _is_code(instruction):
            yield from _all_instructions(instruction.argval)


@functools.lru_cache(_CACHED)
def live_variables(code: CodeType, paused_at: int) -> list[str]:
    """The variables that some path from here reads before it assigns them."""
    listing: Any = dis.Bytecode(code)
    instructions = list(listing)
    index = {instruction.offset: at for at, instruction in enumerate(instructions)}
    resume = max(at for offset, at in index.items() if offset <= paused_at)

    def is_read(name: str) -> bool:
        pending, reached = [resume], {resume}
        while pending:
            here = instructions[at := pending.pop()]
            if (use := _first_use(here, name)) not in (None, "STORE"):
                return True
            following = [
                index[handler.target]
                for handler in listing.exception_entries
                if handler.start <= here.offset < handler.end
            ]
            if not use and here.opname not in _NEVER_FALLS_THROUGH and at + 1 < len(instructions):
                following.append(at + 1)
            if here.opcode in dis.hasjrel:
                following.append(index[here.argval])
            pending += set(following) - reached
            reached.update(following)
        return False

    return sorted({*filter(is_read, code.co_varnames), *code.co_cellvars, *code.co_freevars})


def _first_use(instruction: dis.Instruction, name: str) -> str | None:
    """From Python 3.13 on, one instruction such as STORE_FAST_LOAD_FAST may touch two variables."""
    if "FAST" not in instruction.opname:
        return None
    named = instruction.argval if isinstance(instruction.argval, tuple) else (instruction.argval,)
    verbs = [word for word in instruction.opname.split("_") if word in ("LOAD", "STORE", "DELETE")]
    return next((verb for verb, n in zip(verbs, named, strict=True) if n == name), None)
