"""A search by a family's own engine: report its progress, and keep its checkpoint."""

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait

from ..core.errors import InputError
from ..protocols.search.arena import Arena
from ..protocols.search.climbing import Climb, Searcher
from ..protocols.search.engine import Engine
from ..protocols.search.resources import Resources, Share
from ..running.collector import rare_collections
from ..running.workers.pool import workers
from ..running.workers.tasks import Workers
from .checkpoint import Checkpoint
from .footprint import Footprint
from .result import SearchResult
from .solver import Table
from .task import Task

Progress = Callable[[int, int | None, int], None]
"""Told the lower bound, the upper bound if there is one, and the positions seen."""

INTERRUPTED = "it was interrupted"
"""The reason that a search gives after Ctrl-C."""

TICK_SECONDS = 0.2
_SAVE_SECONDS = 1.0
_ALONE_SECONDS = 1.0
_SLICE_SECONDS, _SLICE_SECONDS_PER_POSITION = 3.0, 3e-4


def next_save(started: float) -> float:
    """After a save that began then. Saving stays a small share of the time."""
    return time.monotonic() + _SAVE_SECONDS + 20 * (time.monotonic() - started)


class Drive:
    def __init__(
        self, arena: Arena, engine: Engine, footprint: Footprint, progress: Progress | None
    ) -> None:
        self.arena, self.engine, self.footprint, self.progress = arena, engine, footprint, progress
        self._tick_at = self._save_at = 0.0
        self.checkpoint: Checkpoint | None = None

    def resume(self, checkpoint: Checkpoint) -> None:
        table = checkpoint.load()
        try:
            self.engine.learn(table.needs, table.suffices)
        except (ValueError, TypeError, OverflowError):
            raise InputError(f"{checkpoint.path} is damaged. Remove it to start over") from None
        self.checkpoint = checkpoint  # only now, or a deadline could save half of it

    def solve(self, task: Task, scheduler: str | None) -> None:
        if scheduler is not None and isinstance(self.engine, Climb):
            with workers(scheduler=scheduler) as cluster:
                self._solve_here(time.monotonic() + _ALONE_SECONDS)
                self._solve_on(cluster, task, self.engine)
        self._solve_here(math.inf)

    def _solve_here(self, until: float) -> None:
        with rare_collections():
            while self._goes_on() and time.monotonic() < until:
                self.engine.advance()

    def _solve_on(self, cluster: Workers, task: Task, engine: Climb[Searcher]) -> None:
        """Each machine has its share of the branches, and starts each slice with all that is known.

        A slice is a new process, which must load the table. So slices grow with the table.
        """
        running: dict[Future[Table], Share] = {}
        idle = [Share(number, cluster.jobs) for number in range(cluster.jobs)]
        while self._goes_on():
            if idle:
                table = Table(*engine.proven())
                seconds = _SLICE_SECONDS + engine.positions() * _SLICE_SECONDS_PER_POSITION
                for share in idle:
                    running[cluster.submit(_slice, task, table, share, seconds)] = share
            finished, _ = wait(running, TICK_SECONDS, FIRST_COMPLETED)
            for news in map(Future.result, finished):
                engine.learn(news.needs, news.suffices)
                engine.settled()
            idle = [running.pop(future) for future in finished]

    def _goes_on(self) -> bool:
        """Also reports, saves and checks the memory, when each is due."""
        lower, upper = self.engine.bounds()
        now, is_open = time.monotonic(), upper is None or lower < upper
        if now > self._tick_at:
            if self.progress:
                self.progress(lower, self._for_the_class(upper), self.engine.positions())
            self._tick_at = now + TICK_SECONDS
        if is_open:
            self.footprint.require_room()
            if now > self._save_at:
                self.save()
                self._save_at = next_save(now)
        return is_open

    def _for_the_class(self, upper: int | None) -> int | None:
        """What suffices against a menu of answers may not suffice against the others."""
        return upper if self.arena.space.complete else None

    def save(self) -> None:
        if self.checkpoint:
            self.checkpoint.save(Table(*self.engine.proven()))

    def result(self, stopped: str | None) -> SearchResult:
        lower, upper = self.engine.bounds()
        return SearchResult(
            problem=self.arena.space.problem,
            verdict="finished" if lower == upper else "undecided",
            reason=None if lower == upper else stopped or "the checkpoint contradicts itself",
            lower=lower,
            upper=self._for_the_class(upper),
            answers=self.arena.space.menu,
            positions=self.engine.positions(),
            _arena=self.arena,
            _engine=self.engine,
        )


def _slice(task: Task, table: Table, share: Share, seconds: float) -> Table:
    """On a cluster's worker: what more can be proven in this much time."""
    footprint = Footprint(task.memory)
    engine = task.setup().arena.engine(Resources(jobs=1, memory=footprint.left()))
    assert isinstance(engine, Climb)
    engine.learn(table.needs, table.suffices)
    engine.take_part(share)
    engine.settled()
    # By the CPU's clock, or a busy machine would spend every slice on getting started.
    until = time.process_time() + seconds
    while time.process_time() < until and engine.lower != engine.bounds()[1]:
        footprint.require_room()
        engine.advance()
    return Table(*engine.proven()).since(table)
