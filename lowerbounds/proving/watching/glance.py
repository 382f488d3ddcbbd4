"""A glance at the names that an algorithm uses, for a proof that plays it and follows nothing.

It can only add an assumption. It needs no source, and sees the functions that watched plays enter.
"""

import datetime
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import CodeType, FrameType, ModuleType

from ...running.players.unwatched import CLOCK
from .compiled import DATES, TIMER_IDS, home_of, is_numpy_date, unseen_library
from .profiling import profiled
from .source import is_algorithms
from .watch import COMPILED


class Glance:
    def __init__(self) -> None:
        self.assumptions: set[str] = set()
        self._seen: set[CodeType] = set()

    @contextmanager
    def watching(self) -> Iterator[None]:
        def on_event(frame: FrameType, event: str, _argument: object) -> None:
            if event == "call" and frame.f_code not in self._seen:
                self._seen.add(frame.f_code)
                if is_algorithms(frame):
                    self._look_at(frame)

        with profiled(on_event):
            yield

    def _look_at(self, frame: FrameType) -> None:
        code = frame.f_code
        values = [*frame.f_locals.values(), *code.co_consts]
        values += [frame.f_globals.get(name, sys.modules.get(name)) for name in code.co_names]
        modules = [value for value in values if issubclass(type(value), ModuleType)]
        values += [vars(module).get(name) for module in modules for name in code.co_names]
        for value in values:
            is_calendar = issubclass(type(value), type) and issubclass(value, datetime.date)
            asks_the_date = is_calendar and not set(DATES).isdisjoint(code.co_names)
            if id(value) in TIMER_IDS or asks_the_date or is_numpy_date(value):
                self.assumptions.add(CLOCK.format("algorithm"))
            elif library := unseen_library(home_of(value)):
                self.assumptions.add(COMPILED.format(library))
