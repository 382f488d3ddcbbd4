"""What a player may consult with no run showing it, as told by the names in its code."""

import dis
import os
import random
import re
import threading
import time
from collections.abc import Container, Iterator
from types import CodeType, FunctionType

from .origin import code_within

CLOCK = "the time, which the {} may read, decides nothing"
_TIMER = re.compile(r"(\w*time|monotonic|perf_counter)(_ns)?")
_CALENDAR = {"now", "utcnow", "today", "datetime64", "uuid1"}
_THREADS = {"Thread", "Process", "Pool", "ThreadPool", "ThreadPoolExecutor", "ProcessPoolExecutor"}
_OF_THE_PROCESS = {"id": id, "hash": hash, "getpid": os.getpid, "get_ident": threading.get_ident}
_RESETS = {"setstate", "set_state"}


class Unwatched:
    """`names` are those in the player's code, and `held` the ids of all that it reaches."""

    def __init__(self, names: set[str], held: Container[int], functions: list[FunctionType]):
        self._names, self._held, self._functions = names, held, functions

    def assumptions(self, role: str, was_seen_to_draw: bool) -> Iterator[str]:
        if not self._functions:
            return
        if self._may_read_the_time():
            yield CLOCK.format(role)
        if self._names & _THREADS:
            yield f"the {role}'s own threads and processes draw no random numbers"
        for name in filter(self._may_call, _OF_THE_PROCESS):
            yield f"the {role} would play alike in another process, though it may call `{name}`"
        if not was_seen_to_draw and self._may_reset_a_generator():
            yield f"the {role} hides no draw by resetting a random generator"

    def _may_read_the_time(self) -> bool:
        timers = {name: timer for name, timer in vars(time).items() if _TIMER.fullmatch(name)}
        holds_a_timer = any(id(timer) in self._held for timer in timers.values())
        names_a_timer = id(time) in self._held and self._names & timers.keys()
        return bool(holds_a_timer or names_a_timer or self._names & _CALENDAR)

    def _may_call(self, name: str) -> bool:
        if id(_OF_THE_PROCESS[name]) in self._held:
            return True
        if name not in ("id", "hash"):
            return name in self._names
        # These two are common as attributes too, and a `__hash__` only serves sets and dicts.
        return any(
            _loads_global(function.__code__, name)
            for function in self._functions
            if name not in function.__globals__ and function.__name__ != "__hash__"
        )

    def _may_reset_a_generator(self) -> bool:
        holds_a_reset = id(random.seed) in self._held or id(random.setstate) in self._held
        return bool(holds_a_reset or self._names & _RESETS or {"random", "seed"} <= self._names)


def _loads_global(code: CodeType, name: str) -> bool:
    return any(
        step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and step.argval == name
        for part in code_within(code)
        if name in part.co_names
        for step in dis.get_instructions(part)
    )
