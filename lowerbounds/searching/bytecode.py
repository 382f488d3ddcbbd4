"""What a paused generator can still read, as far as its bytecode shows."""

import dis
import functools
import gc
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from types import CellType, CodeType, FrameType, FunctionType
from typing import Any

_NEVER_FALLS_THROUGH = {
    "JUMP_FORWARD",
    "JUMP_BACKWARD",
    "JUMP_BACKWARD_NO_INTERRUPT",
    "RETURN_VALUE",
    "RETURN_CONST",
    "RAISE_VARARGS",
    "RERAISE",
}
_LOOK_UPS = {"get", "setdefault", "add", "discard", "remove"}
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
    """A name for the code, and the globals that it reads. None if it imports anything."""
    instructions = list(_all_instructions(code))
    if any(instruction.opname == "IMPORT_NAME" for instruction in instructions):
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
            if (use := _first_use(here, name)) not in (None, "STORE_FAST"):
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
    uses = (verb for verb, what in _steps(instruction) if "FAST" in verb and what == name)
    return next(uses, None)


def _steps(instruction: dis.Instruction) -> list[tuple[str, Any]]:
    """From Python 3.13 on, one instruction such as STORE_FAST_LOAD_FAST may do two things."""
    if "FAST" not in instruction.opname:
        return [(instruction.opname, instruction.argval)]
    named = instruction.argval if isinstance(instruction.argval, tuple) else (instruction.argval,)
    verbs = re.findall("[A-Z]+_FAST", instruction.opname)
    return list(zip(verbs, named, strict=True))


@functools.lru_cache(_CACHED)
def only_looked_up(code: CodeType, plain_len: bool) -> set[str]:
    """The variables v that occur only as `k in v`, `v[k]`, `len(v)`, or in calls like `v.get(k)`.

    Nothing can then tell in which order a dict or a set was filled.
    """
    instructions = [i for i in dis.get_instructions(code) if i.opname != "EXTENDED_ARG"]
    steps = [(*step, i.is_jump_target) for i in instructions for step in _steps(i)]

    def is_look_up(at: int) -> bool:
        verb, what, _ = steps[at + 1]
        if verb == "CONTAINS_OP" or (verb in ("LOAD_METHOD", "LOAD_ATTR") and what in _LOOK_UPS):
            return True
        if verb in ("PRECALL", "CALL") and what == 1:
            is_len = steps[at - 1][:2] == ("LOAD_GLOBAL", "len")
            return plain_len and is_len and not steps[at][2]
        above = 0  # how many values lie on top of the variable's
        for verb, what, _ in steps[at + 1 :]:
            if verb in ("LOAD_FAST", "LOAD_CONST", "LOAD_DEREF"):
                above += 1
            elif verb == "BUILD_TUPLE" and what <= above:
                above -= what - 1
            elif verb == "BINARY_SUBSCR" and above > 1:
                above -= 1
            else:
                return above == 1 and verb in ("BINARY_SUBSCR", "STORE_SUBSCR", "DELETE_SUBSCR")
        return False

    loads = (at for at, step in enumerate(steps) if step[0] == "LOAD_FAST")
    seen_whole = {steps[at][1] for at in loads if not is_look_up(at)}
    return set(code.co_varnames) - set(code.co_cellvars) - seen_whole
